import { version } from "../../package.json";
import { languageOf } from "../program/files.ts";
import { needsRestart, restart } from "./address-space.ts";
import { type Invocation, parseArguments, UsageError } from "./arguments.ts";
import { loadBundle } from "./bundles.ts";
import { complain, print } from "./output.ts";
import { REFUSED, RUN_TIME_ERROR } from "./status.ts";
import { helpText } from "./usage.ts";

/** Does what the command line asks, and sets the exit status. */
export async function main(parameters: readonly string[]): Promise<void> {
  try {
    const asked = parseArguments(parameters);
    if (typeof asked === "string") process.exitCode = print(asked === "help" ? helpText() : `simdbg ${version}\n`);
    else process.exitCode = await (needsRestart() ? restart(parameters) : perform(asked));
  } catch (error) {
    if (error instanceof UsageError) complain(error.message, "Try simdbg --help.");
    else if (process.env.SIMDBG_TRACE) throw error;
    else complain(`internal error: ${error}`, "This is a fault in simdbg. SIMDBG_TRACE=1 shows where it arose.");
    process.exitCode = error instanceof UsageError ? REFUSED : RUN_TIME_ERROR;
  }
}

async function perform(invocation: Invocation): Promise<number> {
  const { command, files, lib, dialect, heap, maxHeap, stdin, script, port } = invocation;
  if (command === "dap") return (await loadBundle("adapter")).serveAdapter({ port });
  if (command === "run" && languageOf(files[0] ?? "") === "simula") {
    // A run leaves nothing unwritten, so Node's own tidying up would only take time.
    process.exit(settled((await loadBundle("run")).runWith(invocation)));
  }
  if (command !== "prompt") return settled((await loadBundle("tools"))[command](invocation));
  const thread = (await import("../debugger/node-thread.ts")).startEngine();
  const load = { program: files[0], cwd: process.cwd(), lib, dialect, heap, maxHeap, stdin };
  return (await loadBundle("prompt")).openPrompt({ thread, load, script, loadScreen: () => loadBundle("screen") });
}

/** Passes on the status of a command that worked on this thread, once the thread can safely end. */
function settled(status: number): number {
  // Loaded only here, since the debugger's front ends start sooner without node:v8.
  (require("../source/node-optimiser.ts") as typeof import("../source/node-optimiser.ts")).awaitOptimiser();
  return status;
}
