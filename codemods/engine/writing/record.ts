import path from "node:path";
import * as z from "zod";
import { bytesOf } from "../../../base/files/durable.js";
import { isWithin, relativePath } from "../../../base/files/paths.js";
import type { Migration } from "../migrations/load.js";
import type { FileChange } from "../project/tree.js";
import { FORMAT } from "../stored-format.js";
import { readState, stateFolder } from "./state.js";

const names = z.array(z.string());

const schema = z.object({
  format: z.literal(FORMAT),
  runs: z.array(
    z.object({
      package: z.string(),
      to: z.string(),
      name: z.string().optional(),
      rules: names,
      paths: names,
      except: names,
    }),
  ),
});

type Run = z.infer<typeof schema>["runs"][number];

/** Which rules have run on which paths, so that none applies twice. Its file is meant to be committed. */
export class RunRecord {
  readonly #root: string;
  readonly #file: string;
  readonly #bytes: Buffer | undefined;
  readonly #earlier: readonly Run[];
  readonly #added: Run[] = [];

  constructor(root: string) {
    this.#root = root;
    this.#file = path.posix.join(stateFolder(root), "applied.json");
    this.#bytes = bytesOf(this.#file);
    this.#earlier = readState(this.#file, schema, "Restore it from version control.")?.runs ?? [];
  }

  has(migration: Migration, rule: string, file: string): boolean {
    const inside = (name: string): boolean => isWithin(file, path.posix.join(this.#root, name));
    return this.#earlier.some(
      (run) =>
        run.package === migration.package &&
        run.to === migration.to &&
        run.name === migration.name &&
        run.rules.includes(rule) &&
        run.paths.some(inside) &&
        !run.except.some(inside),
    );
  }

  add(
    migration: Migration,
    rules: readonly string[],
    paths: readonly string[],
    except: readonly string[],
  ): void {
    const named = (files: readonly string[]): string[] =>
      files.map((file) => relativePath(this.#root, file) || ".").toSorted();
    const run = {
      package: migration.package,
      to: migration.to,
      name: migration.name,
      rules: [...rules],
      paths: named(paths),
      except: named(except),
    };
    if (!this.#earlier.some((each) => JSON.stringify(each) === JSON.stringify(run))) {
      this.#added.push(run);
    }
  }

  changes(): FileChange[] {
    if (this.#added.length === 0) return [];
    const runs = [...this.#earlier, ...this.#added];
    const text = `${JSON.stringify({ format: FORMAT, runs }, null, 2)}\n`;
    return [{ file: this.#file, before: this.#bytes, after: Buffer.from(text) }];
  }
}
