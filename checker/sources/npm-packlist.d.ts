// The published types demand a whole Arborist tree; the walker reads only these fields of it.
declare module "npm-packlist" {
  interface Tree {
    path: string;
    isProjectRoot: boolean;
    package: { files?: string[]; main?: string; bin?: Record<string, string> };
  }
  export default function packlist(tree: Tree): Promise<string[]>;
}
