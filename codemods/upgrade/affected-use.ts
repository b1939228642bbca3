import type { ts } from "../../base/compiler/typescript.js";
import { textOfKey } from "../engine/syntax/nodes.js";

/** A place in the project's code that the new version may concern. */
export interface AffectedUse {
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /**
   * - `provable`: the compiler will object if the use is affected.
   * - `certain`: it breaks when the code runs, whatever the compiler says.
   * - `nearby`: it uses the type whose member changed, and may explain an error there.
   * - `caution`: it may deserve a look.
   */
  readonly weight: "provable" | "nearby" | "certain" | "caution";
  /** What the code says here; for a `nearby` use, the member that changed. */
  readonly name: string;
}

export function affectedUseAt(
  node: ts.Node,
  message: string,
  weight: AffectedUse["weight"],
): AffectedUse {
  const file = node.getSourceFile();
  return {
    file: file.fileName,
    line: file.getLineAndCharacterOfPosition(node.getStart()).line + 1,
    message,
    weight,
    name: textOfKey(node) ?? "",
  };
}
