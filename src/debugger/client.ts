import { type MessagePort, receiveMessageOnPort, type Worker } from "node:worker_threads";
import { type EngineThread, startEngine } from "./node-thread.ts";
import {
  type Arguments,
  type EngineMessage,
  type EventName,
  type Events,
  type Motion,
  Refusal,
  type Reply,
  type RequestMessage,
  type RequestName,
  Signal,
  type Stop,
} from "./protocol.ts";

/** While the promise that an `output` listener returns is pending, that output counts as not yet dealt with. */
export type Listener<Name extends EventName> = (event: Events[Name]) => unknown;

interface Waiter<Result> {
  resolve(result: Result): void;
  reject(refusal: Refusal): void;
}

/** An engine that is being closed is stopped by force once it has been silent for this long. */
const CLOSING_MILLISECONDS = 2000;

/**
 * A front end's handle on one engine, which runs in a thread of its own. Requests are
 * dealt with in the order in which they are sent, and replies and events arrive in the order in which they arose.
 */
export class DebuggerClient {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly signals: Int32Array;
  private readonly listeners = new Map<EventName, Set<Listener<never>>>();
  private readonly replies = new Map<number, Waiter<unknown>>();
  private readonly stops = new Set<Waiter<Stop>>();
  private lastId = 0;
  private farewell: string | undefined;
  private closed: Promise<string | undefined> | undefined;

  constructor({ worker, port, signals }: EngineThread = startEngine()) {
    this.worker = worker;
    this.port = port;
    this.signals = signals;
    this.port.on("message", (message: EngineMessage) => this.receive(message));
    this.worker.on("error", (error) => this.crash(error.message));
    this.worker.on("exit", () => this.crash("its thread ended"));
  }

  /** Rejects with a `Refusal`. Aborting `signal` cancels the request, whether it is waiting or under way. */
  request<Name extends RequestName>(name: Name, request: Arguments<Name>, signal?: AbortSignal): Promise<Reply<Name>> {
    if (this.farewell !== undefined) return Promise.reject(new Refusal(this.farewell));
    if (signal?.aborted) return Promise.reject(new Refusal("cancelled"));
    const id = ++this.lastId;
    const cancel = (): void => this.raise(Signal.cancelled, id);
    signal?.addEventListener("abort", cancel);
    return new Promise((resolve, reject) => {
      const settled = (): void => signal?.removeEventListener("abort", cancel);
      this.replies.set(id, {
        resolve: (reply) => {
          settled();
          resolve(reply as Reply<Name>);
        },
        reject: (refusal) => {
          settled();
          reject(refusal);
        },
      });
      this.port.postMessage({ id, name, request } satisfies RequestMessage);
      this.ring();
    });
  }

  /** Resumes, and waits for the stop. */
  async move(motion: Motion): Promise<Stop> {
    await this.request("resume", motion);
    return this.nextStop();
  }

  /** Call it straight after the reply to the request that set the program going. */
  nextStop(): Promise<Stop> {
    if (this.farewell !== undefined) return Promise.reject(new Refusal(this.farewell));
    return new Promise((resolve, reject) => this.stops.add({ resolve, reject }));
  }

  /** Pauses a run or a replay, and abandons an evaluation. It does nothing to an engine that is at rest. */
  interrupt(): void {
    this.raise(Signal.interrupted, this.lastId);
  }

  /** Returns a function that removes the listener. */
  on<Name extends EventName>(name: Name, listener: Listener<Name>): () => void {
    const listeners = this.listeners.get(name) ?? new Set();
    this.listeners.set(name, listeners.add(listener));
    return () => listeners.delete(listener);
  }

  /**
   * Ends the engine, whatever it is doing, once the program's files are written. Open requests are refused.
   * Gives the reason if a file could not be written.
   */
  close(): Promise<string | undefined> {
    this.closed ??= this.shutDown();
    return this.closed;
  }

  private async shutDown(): Promise<string | undefined> {
    let unwritten: string | undefined;
    if (this.farewell === undefined) {
      this.interrupt();
      this.request("close", {}).catch(() => {});
      this.end("the debugger has been closed");
      unwritten = await this.lastWord();
    }
    this.port.close();
    await this.worker.terminate();
    return unwritten;
  }

  /** The reply to `close`. Nothing, if the engine ends or falls silent without one. */
  private lastWord(): Promise<Reply<"close">> {
    return new Promise((resolve) => {
      const hear = (message: EngineMessage): void => {
        silence.refresh();
        if (message.kind === "event" || message.id !== this.lastId) return;
        resolve(message.kind === "reply" ? (message.reply as Reply<"close">) : message.message);
      };
      // When this thread has been busy, the end may be noticed before the messages that came earlier.
      const giveUp = (): void => {
        for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port))
          hear(next.message);
        resolve(undefined);
      };
      const silence = setTimeout(giveUp, CLOSING_MILLISECONDS).unref();
      this.port.on("message", hear);
      this.worker.once("exit", giveUp);
    });
  }

  private raise(cell: number, value: number): void {
    Atomics.store(this.signals, cell, value);
    this.ring();
  }

  private ring(): void {
    Atomics.add(this.signals, Signal.bell, 1);
    Atomics.notify(this.signals, Signal.bell);
  }

  private receive(message: EngineMessage): void {
    if (this.farewell !== undefined) return;
    if (message.kind === "event") {
      this.deliver(message.name, message.event);
      return;
    }
    const waiter = this.replies.get(message.id);
    this.replies.delete(message.id);
    if (message.kind === "reply") waiter?.resolve(message.reply);
    else waiter?.reject(new Refusal(message.message, message.diagnostics));
  }

  private deliver(name: EventName, event: unknown): void {
    const results = [...(this.listeners.get(name) ?? [])].map((listener) => listener(event as never));
    if (name === "output") {
      void Promise.allSettled(results).then(() => {
        Atomics.sub(this.signals, Signal.outputInFlight, (event as Events["output"]).text.length);
        this.ring();
      });
    } else if (name === "stopped") {
      for (const waiter of this.stops) waiter.resolve(event as Stop);
      this.stops.clear();
    }
  }

  private crash(cause: string): void {
    if (this.farewell !== undefined) return;
    const message = `the debugger's engine has failed: ${cause}`;
    this.end(message);
    this.port.close();
    this.deliver("crashed", { message });
  }

  private end(farewell: string): void {
    this.farewell ??= farewell;
    for (const waiter of [...this.replies.values(), ...this.stops]) waiter.reject(new Refusal(farewell));
    this.replies.clear();
    this.stops.clear();
  }
}
