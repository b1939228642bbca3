import path from "node:path";
import { expect, test } from "vitest";
import { prefixed, ROOT } from "../../support/files.js";
import { outputOf, rowsOf } from "../support/guides.js";
import { compile, fixture, projectWith } from "../support/project.js";

const recorded = (name: string) => path.join(ROOT, "fixtures", name, "output.txt");

test.each(["1.3-to-2.0", "2.0-to-2.1", "2.1-to-2.2"])(
  "each row of the guide %s compiles on the old release and prints what is recorded",
  async (guide) => {
    const rows = rowsOf(guide);
    const files = rows.map((row) => prefixed(`${row}/`, fixture(`guides/${guide}/${row}/before`)));
    const folder = projectWith(guide.slice(0, 3), Object.assign({}, ...files));
    expect(await compile(folder)).toEqual([]);
    const drain = async () => {
      for (let row = rows.shift(); row; row = rows.shift()) {
        const output = await outputOf(path.join(folder, row), `../out/${row}/main.js`);
        await expect.soft(output, row).toMatchFileSnapshot(recorded(`guides/${guide}/${row}`));
      }
    };
    await Promise.all([drain(), drain()]);
  },
);

test.each(["pi", "device-manager", "warehouse"])(
  "the application %s compiles under strict and runs on 1.3",
  async (name) => {
    const folder = projectWith("1.3", fixture(`actors/1.3/${name}`));
    expect(await compile(folder)).toEqual([]);
    const output = await outputOf(folder, "out/main.js");
    await expect(output).toMatchFileSnapshot(recorded(`actors/1.3/${name}`));
  },
);

test("Pi runs on 1.3 as plain JavaScript", async () => {
  const folder = projectWith("1.3", fixture("actors/1.3/pi-javascript"));
  const output = await outputOf(folder, "main.js");
  await expect(output).toMatchFileSnapshot(recorded("actors/1.3/pi-javascript"));
});
