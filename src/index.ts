/** The package's interface for other programs. docs/api.md describes it. */
import path from "node:path";
import { DebuggerClient } from "./debugger/client.ts";
import { Refusal } from "./debugger/protocol.ts";
import type { HostFailure } from "./environment/host.ts";
import { NodeHost } from "./environment/node-host.ts";
import { loadProgram } from "./program/load.ts";
import { nodeFiles, openImage } from "./program/node-files.ts";
import type { Loaded } from "./program/program.ts";
import { runProgram } from "./program/run.ts";
import { encodeProgram } from "./program/scode.ts";
import { awaitOptimiser } from "./source/node-optimiser.ts";
import { type Problem, problemOf } from "./source/problem.ts";
import { renderDiagnostics } from "./source/render.ts";

export type { DebuggerClient } from "./debugger/client.ts";
export type { Breakpoint, BreakpointRequest, Evaluation, Events, Motion, Requests, Stop } from "./debugger/protocol.ts";
export type { Frame, Value, Variable } from "./debugger/views/types.ts";
export type { Problem };
export { Refusal };

export interface Options {
  /** Relative paths, here and in the program, start from this folder. */
  readonly cwd?: string;
  /** Folders to search first for external classes and modules. */
  readonly lib?: readonly string[];
  readonly dialect?: "standard" | "cim" | "ibm360" | "1967";
}

export interface RunOptions extends Options {
  /** The heap's starting and greatest sizes, in bytes. */
  readonly heap?: number;
  readonly maxHeap?: number;
  /** All of sysin. */
  readonly input?: string;
}

export interface Compiled {
  /** Errors and warnings. */
  readonly problems: readonly Problem[];
  /** S-Code in the standard byte encoding. Absent when there are errors. */
  readonly bytes?: Uint8Array;
}

export interface RunResult {
  /** As the command's: 0 done, 1 run-time error, 2 compile error. */
  readonly status: 0 | 1 | 2;
  /** All of sysout. */
  readonly output: string;
  /** Compile errors and warnings. */
  readonly problems: readonly Problem[];
  /** Warnings from the run. */
  readonly warnings: readonly string[];
  readonly error?: {
    readonly message: string;
    /** Innermost first. Of a long chain, only both ends. */
    readonly frames: readonly { readonly title: string; readonly file?: string; readonly line?: number }[];
  };
}

/** This machine's files, with a console that is strings. */
class CapturingHost extends NodeHost {
  readonly output: string[] = [];
  readonly warnings: string[] = [];
  private readonly lines: Iterator<string, undefined>;

  constructor({ cwd, input = "" }: RunOptions) {
    super({ cwd });
    this.lines = linesOf(input).values();
  }

  override writeConsole(text: string): HostFailure | undefined {
    this.output.push(text);
    return undefined;
  }

  override readConsole(): string | undefined {
    return this.lines.next().value;
  }

  override warn(message: string): void {
    this.warnings.push(message);
  }
}

function linesOf(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

function load(program: string, { cwd = "", lib, dialect }: Options, allowModule: boolean): Loaded {
  const request = { program, cwd: path.resolve(cwd), lib, dialect, allowModule };
  return loadProgram({ ...request, files: nodeFiles, image: openImage() });
}

/** Compiles a Simula or Simuletta file, with all that it refers to. */
export function compile(file: string, options: Options = {}): Compiled {
  const { diagnostics, program } = load(file, options, true);
  return { problems: diagnostics.map(problemOf), ...(program && { bytes: encodeProgram(program) }) };
}

/** Runs a program to its end, in the calling thread. */
export function run(file: string, options: RunOptions = {}): RunResult {
  const { diagnostics, program } = load(file, options, false);
  const problems = diagnostics.map(problemOf);
  if (!program) return { status: 2, output: "", problems, warnings: [] };
  const host = new CapturingHost(options);
  const error = runProgram(program, host, options);
  // The caller's process may end next.
  awaitOptimiser();
  const result = { output: host.output.join(""), problems, warnings: host.warnings };
  if (!error) return { status: 0, ...result };
  const frames = error.frames.map(({ title, file, line }) => ({ title, file, line }));
  return { status: 1, ...result, error: { message: error.message, frames } };
}

/**
 * Loads a program into a debugger in a thread of its own, stopped before its first statement. Close it when done.
 * Rejects with a `Refusal` when the program has errors.
 */
export async function debug(file: string, { input, cwd = "", ...options }: RunOptions = {}): Promise<DebuggerClient> {
  const client = new DebuggerClient();
  try {
    const { diagnostics, stop } = await client.request("load", { ...options, cwd: path.resolve(cwd), program: file });
    if (!stop) throw new Refusal(renderDiagnostics(diagnostics), diagnostics);
    if (input !== undefined) await client.request("input", { lines: linesOf(input), end: true });
    return client;
  } catch (error) {
    await client.close();
    throw error;
  }
}
