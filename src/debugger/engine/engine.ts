import type { Files } from "../../program/files.ts";
import type { Image } from "../../program/image.ts";
import { Breakpoints } from "../control/breakpoints.ts";
import { Conductor, type Task } from "../history/conductor.ts";
import type { Moment } from "../history/moment.ts";
import { milliseconds } from "../node-clock.ts";
import { type Progress, Refusal, type RequestMessage, type Settings } from "../protocol.ts";
import { References } from "../views/references.ts";
import type { Channel } from "./channel.ts";
import type { Handler } from "./handlers.ts";
import { Console } from "./node-console.ts";
import { anytimeHandlers } from "./requests/anytime.ts";
import { evaluationHandlers } from "./requests/evaluation.ts";
import { loadingHandlers } from "./requests/loading.ts";
import { motionHandlers } from "./requests/motion.ts";
import { viewHandlers } from "./requests/views.ts";
import type { Session, Surroundings } from "./session.ts";

export interface Resources {
  readonly files: Files;
  readonly image: Image;
  readonly cwd: string;
  /** Ends the thread, with a last answer once that is safe. */
  exit(answer: () => void): never;
}

const PROGRESS_MILLISECONDS = 200;
const OUTPUT_MILLISECONDS = 20;

function isTask(result: unknown): result is Task<unknown> {
  return Object.prototype.toString.call(result) === "[object Generator]";
}

/** Serves one front end's requests, one after another, and those that cannot wait also during a run. */
export class Engine implements Surroundings {
  readonly conductor = new Conductor();
  readonly references = new References();
  readonly console: Console;
  readonly breakpoints: Breakpoints;
  settings: Settings = { system: false, history: 256 * 1024 * 1024, budget: 500_000_000 };
  loaded: Session | undefined;
  /** What is under way, when that is more than reading. */
  activity: Progress["activity"] | undefined;
  /** Whether a `resumed` event has been sent, and its `stopped` event has not. */
  isMoving = false;

  private readonly anytime: Readonly<Record<string, Handler | undefined>> = anytimeHandlers(this);
  private readonly stopped: Readonly<Record<string, Handler | undefined>> = {
    ...loadingHandlers(this),
    ...motionHandlers(this),
    ...evaluationHandlers(this),
    ...viewHandlers(this),
  };
  private readonly waiting: RequestMessage[] = [];
  private isAnswered = false;
  private progressDue = 0;
  private outputDue = 0;

  constructor(
    readonly channel: Channel,
    readonly resources: Resources,
  ) {
    this.console = new Console(channel, () => this.poll());
    this.breakpoints = new Breakpoints((breakpoint, removed) => channel.emit("breakpoint", { breakpoint, removed }));
  }

  get session(): Session {
    if (!this.loaded) throw new Refusal("no program has been loaded");
    return this.loaded;
  }

  run(): never {
    return this.conductor.conduct(this.serve());
  }

  /** Answers the present request ahead of the rest of the work that it asks for. */
  answer(reply?: unknown): void {
    this.channel.reply(this.channel.task, reply);
    this.isAnswered = true;
  }

  log(line: string): void {
    this.console.drain();
    this.channel.write(line, "log");
  }

  forget(now: Moment): void {
    this.breakpoints.cut(now);
  }

  poll(): boolean {
    const { channel } = this;
    for (const message of [...this.waiting.splice(0), ...channel.receive()]) {
      if (this.anytime[message.name]) this.serveAtOnce(message);
      else if (this.isMoving && message.name !== "close")
        channel.refuse(message.id, new Refusal("the program is running"));
      else if (channel.isCancelled(message.id)) channel.refuse(message.id, new Refusal("cancelled"));
      else this.waiting.push(message);
    }
    const now = milliseconds();
    if (now >= this.outputDue) {
      channel.flush();
      this.outputDue = now + OUTPUT_MILLISECONDS;
    }
    if (now >= this.progressDue) this.tellProgress(now);
    return channel.interrupted;
  }

  private *serve(): Task<never> {
    const { channel } = this;
    for (;;) {
      this.waiting.push(...channel.receive());
      const message = this.waiting.shift();
      if (!message) channel.wait();
      else if (this.anytime[message.name]) this.serveAtOnce(message);
      else yield* this.serveInTurn(message);
    }
  }

  private serveAtOnce({ id, name, request }: RequestMessage): void {
    try {
      this.channel.reply(id, this.anytime[name]?.(request as never));
    } catch (thrown) {
      this.channel.refuse(id, thrown as Error);
    }
  }

  private *serveInTurn({ id, name, request }: RequestMessage): Task {
    const { channel } = this;
    channel.task = id;
    this.isAnswered = false;
    this.progressDue = milliseconds() + PROGRESS_MILLISECONDS;
    try {
      const handler = this.stopped[name];
      if (!handler) throw new Refusal(`there is no request "${name}"`);
      if (channel.isCancelled(id)) throw new Refusal("cancelled");
      const result = handler(request as never);
      const reply = isTask(result) ? yield* result : result;
      if (!this.isAnswered) channel.reply(id, reply);
    } catch (thrown) {
      if (this.isAnswered) throw thrown;
      this.activity = undefined;
      yield* this.loaded?.returnToStop() ?? [];
      channel.refuse(id, thrown as Error);
    }
    this.activity = undefined;
  }

  private tellProgress(now: number): void {
    const { loaded, activity } = this;
    this.progressDue = now + PROGRESS_MILLISECONDS;
    if (!loaded || !activity) return;
    const { history, subject, search, execution } = loaded;
    const isReadable = history.phase === undefined && subject.machine.clock > 0;
    this.channel.emit("progress", {
      activity: activity === "running" && history.hasFuture(execution.now) ? "replaying" : activity,
      statements: history.statements,
      time: isReadable ? subject.simulatedTime() : undefined,
      heapBytes: isReadable ? subject.heapBytes() : undefined,
      fraction: search && (search.from - search.reached) / Math.max(1, search.from),
    });
  }
}
