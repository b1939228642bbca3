// Pairs of small packages, of which the second is the first after an edit or two.

import fc from "fast-check";
import { LAYOUTS, type Model, type Module, QUIRKS, STEMS } from "./package-models.js";

const often = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });

const SOUND_TARGETS = ["next", "next", "last", "#last", "fs", "plain", "dual", "own"] as const;
const ODD_TARGETS = [
  ..."extensionless folder gone #gone json modern awaiting undeclared".split(" "),
  ..."dual/closed plain/extra plain/extra.js plain/gone.js node:gone".split(" "),
];
const SOUND_FORMS = ["bare", "named", "default", "passed", "star"] as const;
const ODD_FORMS = [
  ..."unknown-name unknown-passed require made-require called wrapped".split(" "),
  ..."guarded tested lazy dynamic awaited awaited-guarded".split(" "),
];

const link = (odd: number) =>
  fc.record({
    target: fc.oneof(
      often(10, fc.constantFrom(...SOUND_TARGETS)),
      often(odd, fc.constantFrom(...ODD_TARGETS)),
    ),
    form: fc.oneof(
      often(10, fc.constantFrom(...SOUND_FORMS)),
      often(odd, fc.constantFrom(...ODD_FORMS)),
    ),
  });

const extension = fc.constantFrom("js", "js", "js", "mjs", "cjs");
const type = fc.constantFrom("module", "commonjs", undefined);
const layout = fc.constantFrom(...Object.keys(LAYOUTS));

// A consumer may have installed what a baseline forgot to declare, which Node is not asked about.
// And only a dependency that is new or has moved is searched for `await`.
const ONLY_IN_EDITS = new Set(["undeclared", "awaiting"]);

const soundModule = fc.record({
  extension,
  isMisfit: fc.constant(false),
  links: fc.array(
    link(2).filter(({ target }) => !ONLY_IN_EDITS.has(target)),
    { maxLength: 2 },
  ),
});

const models: fc.Arbitrary<Model> = fc.record({
  type,
  layout: layout.filter((name) => name !== "mixed"),
  modules: fc.array(soundModule, { minLength: STEMS.length, maxLength: STEMS.length }),
  plain: fc.constant(1),
  admitsOlderNode: fc.boolean(),
});

type Edit = (model: Model) => Model;

const inModule = (change: fc.Arbitrary<(module: Module) => Partial<Module>>) =>
  fc.tuple(fc.constantFrom(0, 0, 1, 2, 3), change).map(([index, changed]): Edit => (model) => {
    const module = model.modules[index];
    return { ...model, modules: model.modules.with(index, { ...module, ...changed(module) }) };
  });

const quirk = fc.constantFrom(...Object.keys(QUIRKS));
const moduleChange = fc.oneof(
  fc.record({ extension }),
  fc.record({ quirk }),
  fc.constantFrom({ isMisfit: true }, { isLeftOut: true }, { lacksName: true }),
);
const manifestChange = fc.oneof(
  fc.record({ type }),
  fc.record({ layout }),
  fc.constant({ plain: 2 as const }),
);

const edit = fc.oneof(
  often(
    5,
    inModule(
      link(12).map((added) => ({ links }) => ({ links: [...links, added] })),
    ),
  ),
  often(3, inModule(moduleChange.map((change) => () => change))),
  often(
    2,
    manifestChange.map((change): Edit => (model) => ({ ...model, ...change })),
  ),
);

export const pairs = fc
  .tuple(models, fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([old, edits]) => ({ old, new: edits.reduce((model, each) => each(model), old) }));
