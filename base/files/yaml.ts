import { EvenkeelError, reasonOf } from "../errors.js";

export async function readYaml(text: string, file: string): Promise<unknown> {
  const { parse } = await import("yaml");
  try {
    return parse(text, { logLevel: "error" });
  } catch (error) {
    throw new EvenkeelError(
      `${file} is not valid YAML: ${reasonOf(error).split("\n")[0]?.replace(/:$/, "")}.`,
    );
  }
}
