/** Compiles the run-time system and the library. Only the build does this. */
import { createHash } from "node:crypto";
import path from "node:path";
import { NEVER_RETURNING } from "../runtime/failures.ts";
import type { Module } from "../scode/module.ts";
import { indexRuntime } from "../simula/emit/index.ts";
import { checkLibrary } from "../simula/front-end.ts";
import { compileSimuletta } from "../simuletta/index.ts";
import { type Diagnostic, hasErrors } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import { createMachine } from "../vm/machine.ts";
import { packImage } from "./image.ts";
import { linkModules } from "./link.ts";
import { UnitEmitter } from "./simula.ts";
import { simulettaModule } from "./simuletta.ts";

const RUNTIME = "runtime";
const LIBRARY = "runtime/library";
const ENVIRONMENT = "environment";
/** Each comes after its prefix. */
const CLASSES = ["simset", "simulation", "catchingerrors", "dec_lib"];
const VERSION_DIGITS = 12;

export interface BuiltImage {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent when there are errors. */
  readonly bytes?: Uint8Array;
}

/** `sources` are all the Simuletta and Simula files under src/runtime, with paths that start with `runtime/`. */
export function buildImage(sources: readonly SourceFile[]): BuiltImage {
  const simulettaIn = (folder: string): SourceFile[] =>
    sources.filter((file) => file.path.endsWith(".sml") && path.posix.dirname(file.path) === folder);
  const include = (name: string, from: SourceFile): SourceFile | undefined =>
    sources.find((file) => file.path === path.posix.join(path.posix.dirname(from.path), name));
  const libraryFile = (name: string): SourceFile => {
    const file = sources.find((source) => source.path === `${LIBRARY}/${name}.sim`);
    if (!file) throw new Error(`the library has no ${name}.sim`);
    return file;
  };

  const system = compileSimuletta(simulettaIn(RUNTIME), { module: () => undefined, include });
  const resolver = { external: () => undefined, include };
  const { library, units, ...checked } = checkLibrary(libraryFile(ENVIRONMENT), CLASSES.map(libraryFile), resolver);
  const diagnostics = [...system.diagnostics, ...checked.diagnostics];
  if (hasErrors(diagnostics)) return { diagnostics };

  const runtime = indexRuntime(system.modules.map(({ module }) => module));
  const emitter = new UnitEmitter(runtime);
  const modules = [
    ...system.modules.map((compiled) => simulettaModule(compiled, true)),
    ...units.map((unit) => emitter.emit(unit, true)),
  ];
  const machine = createMachine({ neverReturning: NEVER_RETURNING });
  linkModules(machine, modules);
  const compiled = {
    version: versionOf(modules.map(({ module }) => module)),
    runtime,
    units: emitter.interfaces,
    library,
    modules,
    simuletta: simulettaIn(LIBRARY),
  };
  return { diagnostics, bytes: packImage(compiled, machine.saveImage()) };
}

/** A .scd file is linked against the modules' heads alone, so a change in a body does not put it out of date. */
function versionOf(modules: readonly Module[]): string {
  const hash = createHash("sha256");
  for (const { id, code, bodyStart, visible } of modules) {
    hash.update(JSON.stringify([id, visible, code.slice(0, bodyStart)]));
  }
  return hash.digest("hex").slice(0, VERSION_DIGITS);
}
