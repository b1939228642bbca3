import { EvenkeelError } from "../errors.js";
import { type Exit, runProgram } from "../processes/program.js";

export function run(repository: string, args: readonly string[], input?: string): Promise<Exit> {
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: "0", GIT_LITERAL_PATHSPECS: "1" };
  return runProgram("git", args, { cwd: repository, env }, input);
}

export async function git(
  repository: string,
  args: readonly string[],
  input?: string,
): Promise<Buffer> {
  const { status, stdout, stderr } = await run(repository, args, input);
  if (status === 0) return stdout;
  throw new EvenkeelError(
    `git ${args[0]} failed in ${repository}: ${stderr.trim().split("\n")[0]}`,
  );
}

export async function lines(
  repository: string,
  args: readonly string[],
  separator = "\n",
): Promise<string[]> {
  return (await git(repository, args)).toString().split(separator).filter(Boolean);
}
