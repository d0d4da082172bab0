import { DebuggerClient } from "../src/debugger/client.ts";
import { Refusal } from "../src/debugger/protocol.ts";
import { Breakpoints } from "./breakpoints.ts";
import { CAPABILITIES } from "./capabilities.ts";
import { Code } from "./code.ts";
import type { Connection, Request } from "./connection.ts";
import { DebugConsole } from "./console.ts";
import type { Call, Context, Handler, Handlers } from "./context.ts";
import { Coordinates } from "./coordinates.ts";
import { Execution } from "./execution.ts";
import { Progress } from "./progress.ts";
import { Threads } from "./threads.ts";
import { Variables } from "./variables.ts";

/** How long the requests that are under way get to be answered, once the client has no more to say. */
const FAREWELL_MILLISECONDS = 1000;

/** An editor shows these failures in a dialog; it has a better place for the others. */
const SHOWN_TO_USER = new Set(["launch", "attach", "restart"]);

/** One client's conversation, from `initialize` until it leaves. Every request gets exactly one response. */
export class Session {
  private readonly handlers = new Map<string, Handler>();
  private readonly pending = new Map<Request, { readonly abort: AbortController; readonly answered: Promise<void> }>();
  private engine: DebuggerClient | undefined;

  constructor(private readonly connection: Connection) {
    this.register({
      initialize: (call) => this.initialize(call),
      disconnect: (call) => this.disconnect(call),
      cancel: (call) => this.cancel(call),
    });
  }

  /** Gives the problem that ended the session, if there was one. Nothing is left running afterwards. */
  async serve(): Promise<string | undefined> {
    const problem = await this.connection.listen((request) => void this.dispatch(request));
    await Promise.race([this.allAnswered(), delay(FAREWELL_MILLISECONDS)]);
    const unwritten = await this.engine?.close();
    await Promise.race([this.connection.flushed(), delay(FAREWELL_MILLISECONDS)]);
    return problem ?? unwritten;
  }

  private register(handlers: Handlers): void {
    for (const [command, handler] of Object.entries(handlers)) this.handlers.set(command, handler);
  }

  private async dispatch(request: Request): Promise<void> {
    const abort = new AbortController();
    let settle = (): void => {};
    const answered = new Promise<void>((resolve) => {
      settle = resolve;
    });
    this.pending.set(request, { abort, answered });
    try {
      const call = { arguments: request.arguments, signal: abort.signal, answered };
      this.connection.respond(request, await this.handlerOf(request.command)(call));
    } catch (error) {
      const message = abort.signal.aborted ? "cancelled" : describeFailure(error);
      this.connection.refuse(request, message, SHOWN_TO_USER.has(request.command));
    }
    this.pending.delete(request);
    settle();
  }

  private handlerOf(command: string): Handler {
    const handler = this.handlers.get(command);
    if (handler !== undefined) return handler;
    if (this.engine === undefined) throw new Refusal(`the first request must be "initialize", not "${command}"`);
    if (command === "attach") throw new Refusal('simdbg starts the program itself: use a "launch" request');
    throw new Refusal(`the request "${command}" is not supported`);
  }

  private initialize(call: Call): object {
    if (this.engine !== undefined) throw new Refusal("the session has been initialized already");
    const coordinates = new Coordinates(call.arguments);
    this.engine = new DebuggerClient();
    const context: Context = { connection: this.connection, engine: this.engine, coordinates, client: call.arguments };
    const code = new Code(context);
    const threads = new Threads(context, code);
    const variables = new Variables(context, threads);
    const breakpoints = new Breakpoints(context, threads, variables, code);
    const progress = new Progress(context);
    const execution = new Execution(context, { threads, variables, breakpoints, progress });
    const debugConsole = new DebugConsole(context, { threads, variables, execution, progress });
    for (const part of [code, threads, variables, breakpoints, execution, debugConsole]) this.register(part.handlers);
    void call.answered.then(() => this.connection.event("initialized"));
    return CAPABILITIES;
  }

  /** The response says that the program is gone, so it comes after those of the requests that this cuts short. */
  private async disconnect(call: Call): Promise<undefined> {
    const unwritten = await this.engine?.close();
    if (unwritten) this.connection.event("output", { category: "stderr", output: `${unwritten}\n` });
    void call.answered.then(() => this.connection.close());
  }

  private cancel(call: Call): undefined {
    const seq = call.arguments.optionalInteger("requestId");
    for (const [request, { abort }] of this.pending) if (request.seq === seq) abort.abort();
    if (call.arguments.has("progressId")) this.engine?.interrupt();
  }

  private async allAnswered(): Promise<void> {
    await Promise.all([...this.pending.values()].map(({ answered }) => answered));
  }
}

function describeFailure(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  return `internal error: ${error instanceof Error ? error.message : String(error)}`;
}

/** Does not keep the process alive. */
function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds).unref());
}
