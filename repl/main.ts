import { DebuggerClient } from "../src/debugger/client.ts";
import { Workspace } from "../src/debugger/commands/index.ts";
import type { EngineThread } from "../src/debugger/node-thread.ts";
import { type LoadOptions, Refusal } from "../src/debugger/protocol.ts";
import { printable } from "../src/source/printable.ts";
import { painter } from "./paint.ts";
import { PlainConsole } from "./plain.ts";
import { type Console, Session } from "./session.ts";
import { TerminalConsole } from "./terminal/console.ts";
import type { Screen } from "./terminal/screen.tsx";

export interface PromptOptions {
  readonly thread: EngineThread;
  readonly load: LoadOptions;
  /** A file of inputs, which are carried out before any that are typed. */
  readonly script?: string;
  /** Ink is large, so it is loaded only for a terminal, and while the engine starts. */
  readonly loadScreen: () => Promise<{ readonly Screen: typeof Screen }>;
}

/** Ink draws nothing live if it finds one of these when it is loaded, even on a terminal. */
const CI_VARIABLES = ["CI", "CONTINUOUS_INTEGRATION"];

/** Runs the prompt until the user leaves, and gives the exit status. */
export async function openPrompt({ thread, load, script, loadScreen }: PromptOptions): Promise<number> {
  const engine = new DebuggerClient(thread);
  try {
    const inputs = script === undefined ? "" : new Workspace().read(script);
    const session = new Session(engine, load);
    const isTerminal = process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== "dumb";
    const console = isTerminal ? await terminalConsole(session, loadScreen) : new PlainConsole(session);
    const status = await session.run(console, inputs);
    const unwritten = await engine.close();
    if (unwritten === undefined) return status;
    complain(unwritten);
    return status || 1;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    complain(error.message);
    return 2;
  } finally {
    await engine.close();
  }
}

function complain(problem: string): void {
  process.stderr.write(`simdbg: ${printable(problem)}\n`);
}

async function terminalConsole(session: Session, loadScreen: PromptOptions["loadScreen"]): Promise<Console> {
  for (const name of CI_VARIABLES) delete process.env[name];
  const { Screen } = await loadScreen();
  return new TerminalConsole(session, new Screen(painter(!process.env.NO_COLOR)));
}
