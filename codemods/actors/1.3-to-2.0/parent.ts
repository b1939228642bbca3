import { Node } from "ts-morph";
import type { Tools } from "../../index.js";

/** Takes the `?` out of `supervisor?.tell`: every actor has a parent. */
export default function dropOptionalChains(tools: Tools): void {
  for (const use of tools.uses("SelfRef.supervisor")) {
    const access = use.getParent();
    if (!Node.isPropertyAccessExpression(access) || !access.hasQuestionDotToken()) continue;
    if (["tell", "path"].includes(access.getName())) {
      tools.replace(access, tools.code`${use}.${access.getName()}`);
    }
  }
}
