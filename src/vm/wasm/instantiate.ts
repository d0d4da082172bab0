import { withFlags } from "../../source/v8-flags.ts";
import { IMPORTS } from "./assemble.ts";

/** Every parameter and result is a number. */
export type WasmFunction = (...parameters: number[]) => number;

export type Exports = Readonly<Record<string, WasmFunction>>;

/**
 * With branch hints, V8 keeps error paths and probes from costing the code around them its registers. With lazy
 * validation, it reads only the functions that are called. A later V8 would complain of a flag that it has dropped.
 */
// biome-ignore lint/style/noRestrictedGlobals: the engine's version decides only how fast the code runs
const HAS_FLAGS = Number.parseInt(process.versions.v8, 10) <= 12;
const FLAGS: Record<string, boolean> = HAS_FLAGS
  ? { "experimental-wasm-branch-hinting": true, "wasm-lazy-validation": true }
  : {};

export function instantiate(bytes: Uint8Array<ArrayBuffer>, imports: WebAssembly.ModuleImports): Exports {
  const module = withFlags(FLAGS, () => new WebAssembly.Module(bytes));
  return new WebAssembly.Instance(module, { [IMPORTS]: imports }).exports as Exports;
}
