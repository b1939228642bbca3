import path from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { HoconSyntaxError, parse, printPath } from "../../hocon/syntax.js";
import { Config, ConfigError } from "../../runtime/releases/2.1/config.js";
import { temporaryFolder } from "../support/files.js";

const read = (text) => Config.parseString(text).toObject();
const readFiles = (files) => Config.parseFile(path.join(temporaryFolder(files), "main.conf"));
const seeded = { seed: 7, numRuns: 300 };

test.each([
  ["a { b = 1 } // note\n# note\na.c: [1\n2,]", { a: { b: 1, c: [1, 2] } }],
  ["a { b = 1 }, a = null, a { c = 2 }", { a: { c: 2 } }],
  ["x.a.b = 1, x { a = 0, a.c = 2 }", { x: { a: { c: 2 } } }],
  [
    "a =  one  2.50 true , b = 1e3, c = truely, d = /x/y",
    { a: "one  2.50 true", b: 1000, c: "truely", d: "/x/y" },
  ],
  ['a = """x\n"y"""", b = "\\u0041#"', { a: 'x\n"y"', b: "A#" }],
  [
    '1.5 = a, b c."d.e"."" = f, no include = include',
    { 1: { 5: "a" }, "b c": { "d.e": { "": "f" } }, "no include": "include" },
  ],
  ["a = [1] [2], b = { x = 1 } { y = 2 }, c = [1 2]", { a: [1, 2], b: { x: 1, y: 2 }, c: ["1 2"] }],
  ["a = ${b}s, b = 1, b = 2", { a: "2s", b: 2 }],
  ["a = 1, a = ${?no}, b = ${?no}${?none}, c = [${?no}], d = ${?d}x", { a: 1, c: [], d: "x" }],
  ["a = x, a = ${a}y, a = ${a}z, b += 1, b += 2", { a: "xyz", b: [1, 2] }],
  ["a { b { c = 1 } }, a = ${a.b}, a { b = 2 }", { a: { b: 2, c: 1 } }],
  ["a = ${missing}, a = 1", { a: 1 }],
  [
    "a { x = ${b.y}, z = 1 }, a.z = 2, b { w = ${a.z}, y = 3 }",
    { a: { x: 3, z: 2 }, b: { w: 2, y: 3 } },
  ],
  ["b = ${a}, a = 1, a = ${b}", { a: 1, b: 1 }],
  [
    "d.x = [0], d = ${b} { x += 3 }, b.x = [1], b.x += 2",
    { b: { x: [1, 2] }, d: { x: [1, 2, 3] } },
  ],
  ["\ufeffa\u00a0=\u20031\r\n", { a: 1 }],
])("%j reads as the format says", (text, expected) => expect(read(text)).toEqual(expected));

test.each([
  ["a = [1,,2]", "expected a value"],
  [",a = 1", "expected a key"],
  ["a = 1 }", "expected the end"],
  ["a..b = 1", "expected a key"],
  ['a = 1\nb = "x', ":2: this string is not closed"],
  ["a {\nb = 1", ":1: this { is never closed"],
  ["a = b:c", "in quotes"],
  ["include other", "quoted file name"],
  ['include url("file:///x")', "only files"],
  ['include required("none")', "does not exist"],
  ["a = ${b}, b = ${a}", "cycle"],
  ["a { b = ${a} }", "cycle"],
  ["a = ${a}, a { b = 1 }", "cycle"],
  ["a = ${constructor}", "is defined neither"],
  ["a = x [1]", "cannot be joined"],
  ["a = 1, a += 2", "cannot be joined"],
  ["[1]", "must be an object"],
])("%j is refused: %s", (text, reason) => expect(() => read(text)).toThrow(reason));

test("nesting and expansion are refused past their limits", () => {
  const doubling = (join) =>
    Array.from({ length: 40 }, (_, n) => `k${n + 1} = ${join(`\${k${n}}`)}`).join("\n");
  const chain = Array.from({ length: 5000 }, (_, n) => `k${n} = \${k${n + 1}}`).join("\n");
  const texts = [
    `a = ${"[".repeat(1e5)}`,
    `${"a.".repeat(1e5)}a = 1`,
    chain,
    "a += 1\n".repeat(5000),
    `k0 = x\n${doubling((k) => k + k)}`,
    `k0 = x\n${doubling((k) => `[${k}, ${k}]`)}`,
  ];
  for (const text of texts) expect(() => read(text)).toThrow("limit");
});

test("__proto__ is a key like any other", () => {
  expect(Object.entries(read("__proto__.polluted = 1"))).toEqual([["__proto__", { polluted: 1 }]]);
  expect({}.polluted).toBeUndefined();
});

test("includes merge in place, look up substitutions twice, and may be missing or UTF-16", () => {
  const config = readFiles({
    "main.conf": 'top = 9\na { include "sub/part" }\na.x = 2\ninclude "none"',
    "sub/part.json": '{ "x": 0, "json": true }',
    "sub/part.conf": Buffer.from("\ufeffx = 1\r\ny = ${x}\r\nz = ${top}\r\n", "utf16le"),
  });
  expect(config.get("a")).toEqual({ x: 2, y: 2, z: 9, json: true });
  expect(() => config.getBoolean("a.json.b")).toThrow("a.json.b is not set");
  expect(() => readFiles({ "main.conf": 'include "b"', "b.conf": 'include "main"' })).toThrow(
    "main.conf -> b.conf -> main.conf",
  );
});

test("a wrong value names its file, line and key, and units are read", () => {
  const config = readFiles({
    "main.conf": "a {\n  size = 2K\n  wait = soon\n  time = 1.5 minutes }",
  });
  expect(() => config.getConfig("a").getDuration("wait")).toThrow(
    /main\.conf:3: a\.wait must be a duration.*"soon"/,
  );
  expect([config.getBytes("a.size"), config.getDuration("a.time").toSeconds()]).toEqual([2048, 90]);
});

test("the file overrides the defaults, code the file, and the environment code", () => {
  const folder = temporaryFolder({
    "my.conf":
      "a = file, b = file, c-d = file, e = ${b}, f = ${FROM_OUTSIDE}, actors.loglevel = off",
  });
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("CONFIG_FILE", path.join(folder, "my.conf"))
    .stubEnv("CONFIG_FORCE_c__d", "env")
    .stubEnv("FROM_OUTSIDE", "x");
  expect(Config.load({ b: "code", "c-d": "code" }).toObject()).toMatchObject({
    a: "file",
    b: "code",
    "c-d": "env",
    e: "code",
    f: "x",
    actors: { loglevel: "off", loggers: ["console"] },
  });
});

test("any JSON object reads as JSON.parse reads it", () => {
  fc.assert(
    fc.property(
      fc.dictionary(fc.string({ unit: "binary" }), fc.jsonValue({ maxDepth: 4 })),
      fc.nat(2),
      (data, indent) => {
        const text = JSON.stringify(data, null, indent);
        expect(JSON.stringify(read(text))).toBe(JSON.stringify(JSON.parse(text)));
      },
    ),
    seeded,
  );
});

test("a fallback is the same as earlier lines, and each span can be replaced in place", () => {
  const field = fc.tuple(
    fc.array(fc.constantFrom("a", "b", "c.d", "include"), { minLength: 1, maxLength: 3 }),
    fc.constantFrom("1", "null", "{ a = 2 }", "[3]", "x y"),
  );
  const lines = fc
    .array(field, { minLength: 1 })
    .map((fields) =>
      fields.map(([keys, value]) => `${printPath(keys)} = ${value} # c`).join("\r\n"),
    );
  fc.assert(
    fc.property(lines, lines, (early, late) => {
      expect(Config.parseString(late).withFallback(Config.parseString(early)).toObject()).toEqual(
        read(`${early}\n${late}`),
      );
      const { key, value } = parse(late).root.members.at(-1);
      const edited = Config.parseString(`${late.slice(0, value.start)}new${late.slice(value.end)}`);
      expect(
        edited.get(key.segments.map(({ start, end }) => late.slice(start, end)).join(".")),
      ).toBe("new");
    }),
    seeded,
  );
});

test("any soup of tokens is read or refused with an error of the config's own", () => {
  const tokens = [
    "a",
    "b",
    "=",
    "a=",
    "b=",
    "+=",
    "{",
    "}",
    "[",
    "]",
    "\n",
    ",",
    ".",
    '"',
    "${a}",
    "${?b}",
    "${a.b}",
    " ",
    "1",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...tokens), { maxLength: 14 }), (soup) => {
      try {
        read(soup.join(""));
      } catch (error) {
        expect(error).toBeInstanceOf(ConfigError);
      }
    }),
    { ...seeded, numRuns: 3000 },
  );
  expect(() => parse("a")).toThrow(HoconSyntaxError);
});
