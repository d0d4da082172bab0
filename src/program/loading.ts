/** What loading is in every language. It imports no compiler, so that a command can bring only the one it needs. */
import path from "node:path";
import { asCompilerPass } from "../source/v8-flags.ts";
import { Finder, fileProblem } from "./files.ts";
import type { Loaded, LoadRequest } from "./program.ts";

/** `file` is absolute, and undefined for the empty program. */
export type Loader = (file: string | undefined, finder: Finder, request: LoadRequest) => Loaded;

export function loadWith(loader: Loader, request: LoadRequest): Loaded {
  const file = request.program === undefined ? undefined : path.resolve(request.cwd, request.program);
  const finder = finderFor(request);
  const loaded = asCompilerPass(() => loader(file, finder, request));
  if (finder.problems.length > 0) return { diagnostics: [...new Set([...finder.problems, ...loaded.diagnostics])] };
  if (file && loaded.program && !request.allowModule && loaded.program.modules.at(-1)?.module.kind !== "main") {
    const problem = fileProblem(file, "there is no main program here", "run a program that uses this module");
    return { diagnostics: [...loaded.diagnostics, problem] };
  }
  return { ...loaded, diagnostics: [...finder.warnings, ...loaded.diagnostics] };
}

export function finderFor({ program, cwd, lib = [], files }: LoadRequest): Finder {
  const libraries = lib.map((folder) => path.resolve(cwd, folder));
  return new Finder(files, libraries, program === undefined ? cwd : path.dirname(path.resolve(cwd, program)));
}
