import { ts } from "../../base/compiler/typescript.js";
import type { Direction } from "../3-surface/direction.js";
import { isOptionsName } from "../3-surface/options.js";
import { typeParametersOf } from "../3-surface/signatures.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { type Pair, mapPair } from "../pair.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { probeOpenType } from "./generic-consumer.js";
import { giveInside } from "./give.js";
import { probeHeritage } from "./heritage.js";
import {
  type Site,
  type ConsumerKind,
  blame,
  contrive,
  instantiated,
  sourceOf,
} from "./prover/site.js";
import { type TypeArguments, typeArgumentsFor, written } from "./prover/type-arguments.js";
import { readInside } from "./read.js";
import { probeSubclass } from "./subclass.js";
import { probeVariance } from "./variance.js";

const BOTH: Direction = { out: true, isEcho: false, in: true, built: true };
const PARTS: Direction = { ...BOTH, built: false };

/** Probes an exported class, interface or alias as a type, in the directions that it travels. */
export function probeNamedType(site: Site, symbols: Pair<ts.Symbol>): void {
  const { prover } = site;
  const { equality, checkers } = prover;
  const isClass = symbols.old.flags & ts.SymbolFlags.Class;
  if (symbols.old.flags & ts.SymbolFlags.TypeAlias && prover.isExplained(site)) return;
  const parameters = mapPair(symbols, typeParametersOf);
  const sameParameters = equality.sameTypeParameters(parameters);
  const declared = mapPair(symbols, (symbol, age) => checkers[age].getDeclaredTypeOfSymbol(symbol));
  const sameBody = isOwn(declared.old, symbols.old)
    ? equality.sameInside(declared)
    : equality.same(declared);
  const isInterface = isClass || symbols.old.flags & ts.SymbolFlags.Interface;
  if (sameBody && sameParameters && !(isInterface && prover.declarations.isEdited(symbols))) return;
  if (!sameBody || !sameParameters) prover.collector.note(site);
  const name = prover.naming.of(site.root);
  let named = false;
  for (const list of argumentLists(site, symbols, sameParameters)) {
    const code = name + written(list);
    const trial = prover.trial(`let ${prover.snippets.local("value")}: ${focus(code)};`);
    const types = prover.typesOf(trial);
    if (!types) continue;
    if (!trial.holds) {
      prover.collector.record(
        site,
        "type-parameters-changed",
        "no longer takes the type arguments that it took",
        trial,
      );
      return;
    }
    const usesDefaults = !sameParameters && list.length < parameters.old.length;
    const own = instantiated(
      usesDefaults ? blameDefault(site, parameters, list.length) : site,
      list,
    );
    if (!named || !sameBody || usesDefaults) probeInstance(own, symbols, types, code, !named);
    named = true;
    if ((sameBody && sameParameters) || prover.isExplained(site)) return;
  }
  if (named) probeVariance(site, symbols, name);
  if (named && !sameBody) probeOpenType(site, symbols, declared, name);
  if (!named && !(sameBody && sameParameters)) {
    prover.collector.recordUndecided(site, "naming", "changed");
  }
}

function isOwn(type: ts.Type, symbol: ts.Symbol): boolean {
  return type.aliasSymbol === symbol || kinds.namedSymbolOf(type) === symbol;
}

function* argumentLists(
  site: Site,
  symbols: Pair<ts.Symbol>,
  sameParameters: boolean,
): Generator<TypeArguments> {
  const nodes = typeParametersOf(symbols.old);
  const parameters = nodes
    .map((node) => site.prover.checkers.old.getTypeAtLocation(node))
    .filter((type) => type.isTypeParameter());
  if (parameters.length === 0) return yield [];
  const required = nodes.findLastIndex((node) => !node.default) + 1;
  let isFirst = true;
  for (const list of typeArgumentsFor(
    site,
    parameters,
    mapPair(symbols, (symbol) => symbol.declarations ?? []),
  )) {
    const short = isFirst && required < list.length ? [list.slice(0, required)] : [];
    // The short form reads best, but if the defaults changed it would blame them for everything.
    yield* sameParameters ? [...short, list] : [list, ...short];
    isFirst = false;
  }
}

function blameDefault(
  site: Site,
  parameters: Pair<readonly ts.TypeParameterDeclaration[]>,
  from: number,
): Site {
  const texts = mapPair(parameters, (list) => list.map((node) => node.default?.getText()));
  const index = texts.old.findIndex(
    (text, position) => position >= from && text !== texts.new[position],
  );
  return index < 0
    ? site
    : {
        ...blame(
          site,
          mapPair(parameters, (list) => list[index]),
        ),
        pinned: true,
      };
}

function probeInstance(
  root: Site,
  symbols: Pair<ts.Symbol>,
  types: Types,
  code: ProbeCode,
  isFirst: boolean,
): void {
  const { prover } = root;
  const { equality, snippets } = prover;
  const opens = isOwn(types.old, symbols.old);
  const differs = !(opens ? equality.sameInside(types) : equality.same(types));
  const name = (root.root.path.at(-1) ?? "value").replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) =>
    start.toLowerCase(),
  );
  const source = sourceOf(snippets.constant(name === "default" ? "value" : name, code));
  const opened: Site = { ...root, opened: opens ? types.old : undefined };
  const site = isFirst ? probeHeritage(opened, types, source) : opened;
  if (!differs) return;
  const known = prover.context.directions.of(symbols.old);
  const direction = known ?? (isAddedTo(root, symbols.old) ? PARTS : BOTH);
  const inside = { ...site, assumed: known === undefined };
  const isClass = Boolean(symbols.old.flags & ts.SymbolFlags.Class);
  const local = snippets.local(name);
  const build = (use: ConsumerKind): void =>
    giveInside({ ...inside, use }, types, (value) => `const ${local}: ${code} = ${value};`);
  if (direction.in && !isClass) build(direction.built ? "ordinary" : "parts");
  const isReadBack = !isClass && (known ? known.isEcho : isOptionsName(symbols.old.name));
  if (direction.out || isClass) {
    readInside(isReadBack ? contrive(inside, "read-back") : inside, types, source);
  }
  if (isClass) probeSubclass(inside, types, code);
  // Mocks matter least, so they are the first to go when generic code has had its share.
  else if (
    !direction.in &&
    (root.generics === 0 || isFirst || prover.context.budget.remains(root))
  ) {
    build("hand-built");
  }
}

/** Whether the package only adds to a type of the platform or of another package, such as `Window`. */
function isAddedTo({ root, prover }: Site, { declarations = [] }: ts.Symbol): boolean {
  return (
    root.setup !== undefined && declarations.some((node) => !prover.context.versions.old.owns(node))
  );
}
