import { Script } from "node:vm";
import { withFlags } from "./v8-flags.ts";

/**
 * For a thread that is about to end. V8 optimises functions on other threads, which may need this one to collect. If it
 * is ending by then, Node waits for ever (https://github.com/nodejs/node/issues/54918), or aborts when this is a worker.
 * A small heap beside a large WebAssembly memory makes that likely.
 */
export function awaitOptimiser(): void {
  try {
    const wait = withFlags({ "allow-natives-syntax": true }, () => new Script("%WaitForBackgroundOptimization()"));
    wait.runInThisContext();
  } catch (error) {
    // A V8 without that function refuses the script.
    if (!(error instanceof SyntaxError)) throw error;
  }
}
