import { once } from "node:events";
import { createInterface } from "node:readline";
import { type Line, plainText } from "../src/debugger/commands/index.ts";
import type { Stop } from "../src/debugger/protocol.ts";
import { LONGEST_LINE } from "../src/source/decode.ts";
import { codeOf, reasonOf } from "../src/source/node-io.ts";
import { type LineSource, readInput } from "./inputs.ts";
import { harmless } from "./paint.ts";
import type { Console, Session } from "./session.ts";

/** The status with which a shell reports an interrupt. */
const INTERRUPTED = 130;
const ENDING_SIGNALS = ["SIGHUP", "SIGQUIT", "SIGTERM"] as const;

/** The prompt for pipes, files and terminals that cannot be drawn on. Only a person at a terminal is shown prompts. */
export class PlainConsole implements Console, LineSource {
  readonly showsStyles = false;
  private readonly isTyped = process.stdin.isTTY;
  private readonly lines: string[] = [];
  private taken = 0;
  private ended = false;
  private wake: (() => void) | undefined;
  /** The program has written a line without its ending. */
  private midLine = false;
  /** How many bytes have come since the last line ending. */
  private unended = 0;
  private failed = false;

  /** The first lines are read while the program is compiled. */
  constructor(private readonly session: Session) {
    const reader = createInterface({ input: process.stdin, terminal: false, crlfDelay: Number.POSITIVE_INFINITY });
    reader.on("line", (text) => {
      if (Buffer.byteLength(text) > LONGEST_LINE) return this.refuseLine();
      this.lines.push(text);
      // More is read only when it is wanted, so that an endless pipe takes no memory.
      process.stdin.pause();
      this.wake?.();
    });
    reader.on("close", () => this.end());
    reader.on("error", () => this.end());
    // Node's reader would gather a line without an end until the memory is full.
    process.stdin.on("data", (chunk: Buffer) => {
      const ending = Math.max(chunk.lastIndexOf("\n"), chunk.lastIndexOf("\r"));
      this.unended = ending < 0 ? this.unended + chunk.length : chunk.length - ending - 1;
      if (this.unended > LONGEST_LINE) this.refuseLine();
    });
    process.stdout.on("error", (error) => {
      if (codeOf(error) === "EPIPE") this.session.leave();
      else this.fail(`cannot write the output: ${reasonOf(error)}`, 1);
    });
  }

  get columns(): number {
    return process.stdout.columns || 80;
  }

  complain(lines: readonly Line[]): void {
    process.stderr.write(`${plainText(lines)}\n`);
  }

  open(): void {
    process.on("SIGINT", this.interrupt);
    for (const signal of ENDING_SIGNALS) process.on(signal, () => void this.succumb(signal));
    // When the terminal has gone, there is nowhere left to say so.
    process.stderr.on("error", () => {});
  }

  async close(): Promise<void> {
    process.off("SIGINT", this.interrupt);
    process.stdin.destroy();
    await new Promise((resolve) => process.stdout.write(this.midLine ? "\n" : "", resolve));
  }

  print(lines: readonly Line[]): void {
    if (lines.length > 0) this.startLine(`${plainText(lines)}\n`);
  }

  write(text: string): Promise<void> | undefined {
    if (text !== "") this.midLine = !text.endsWith("\n");
    return process.stdout.write(harmless(text)) ? undefined : drained();
  }

  arrive(_stop: Stop, report: readonly Line[]): void {
    this.print(report);
  }

  select(excerpt: readonly Line[]): void {
    this.print(excerpt);
  }

  async read(): Promise<{ text: string } | undefined> {
    const text = await readInput(this, this.session.interpreter);
    return text === undefined ? undefined : { text };
  }

  readSysin(signal: AbortSignal): Promise<string | undefined> {
    if (this.isTyped) this.midLine = false;
    return this.take(signal);
  }

  next(prompt: string): Promise<string | undefined> {
    if (this.isTyped) this.startLine(prompt);
    return this.take();
  }

  unread(text: string): void {
    this.lines.splice(this.taken, 0, text);
  }

  private async take(signal?: AbortSignal): Promise<string | undefined> {
    while (this.taken === this.lines.length && !this.ended && !signal?.aborted) {
      this.taken = this.lines.length = 0;
      process.stdin.resume();
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return this.taken === this.lines.length || signal?.aborted ? undefined : this.lines[this.taken++];
  }

  private startLine(text: string): void {
    process.stdout.write(this.midLine ? `\n${text}` : text);
    this.midLine = false;
  }

  private refuseLine(): void {
    process.stdin.destroy();
    this.fail(`a line of input is longer than the limit of ${LONGEST_LINE >> 20} MB`, 2);
  }

  private fail(problem: string, status: number): void {
    if (!this.failed) process.stderr.write(`simdbg: ${problem}\n`);
    this.failed = true;
    this.leave(status);
  }

  private leave(status: number): void {
    this.session.leave(status);
    this.end();
  }

  /** Lets a signal end the process, once the program's files are written. A reader of stdout is not waited for. */
  private async succumb(signal: NodeJS.Signals): Promise<void> {
    this.session.leave();
    await this.session.engine.close();
    process.removeAllListeners(signal).kill(process.pid, signal);
  }

  private end(): void {
    this.ended = true;
    this.wake?.();
  }

  private readonly interrupt = (): void => {
    if (this.session.busy) this.session.interrupt();
    else if (!this.isTyped) this.leave(INTERRUPTED);
  };
}

let draining: Promise<void> | undefined;

/** One listener serves all who wait. */
function drained(): Promise<void> {
  const forget = (): void => {
    draining = undefined;
  };
  draining ??= once(process.stdout, "drain").then(forget, forget);
  return draining;
}
