import type { DebuggerClient } from "../src/debugger/client.ts";
import { Interpreter, type Outcome } from "../src/debugger/commands/index.ts";
import { unlessRefused } from "../src/debugger/commands/interpreter.ts";
import { type Line, styled } from "../src/debugger/commands/lines.ts";
import { errorLine } from "../src/debugger/commands/show/messages.ts";
import { SourceText } from "../src/debugger/commands/show/source.ts";
import { stopLines } from "../src/debugger/commands/show/stops.ts";
import type { Events, LoadOptions, Stop } from "../src/debugger/protocol.ts";
import type { Frame } from "../src/debugger/views/types.ts";
import { echoOf, type LineSource, linesOf, readInput } from "./inputs.ts";

/** Where a session is shown and typed: a terminal, or plain lines. */
export interface Console {
  readonly columns: number;
  /** Without styles to show, no file need be scanned for its colours. */
  readonly showsStyles: boolean;
  /** Shows why nothing could be loaded. Then the console is closed, without having been opened. */
  complain(lines: readonly Line[]): void;
  open(hasScript: boolean): void;
  close(): Promise<void>;
  print(lines: readonly Line[]): void;
  /** The program's own output. The program is held back while too much of it is unsettled. */
  write(text: string): Promise<void> | undefined;
  /** Shows the report of a stop. */
  arrive(stop: Stop, report: readonly Line[]): void;
  /** Shows the source line of a frame that has been selected. */
  select(excerpt: readonly Line[]): void;
  /** The next input, which is several if they were pasted together; undefined when there will be no more. */
  read(): Promise<{ readonly text: string; readonly pasted?: boolean } | undefined>;
  /** A line for the program's sysin; undefined at the end of input, or once the signal is aborted. */
  readSysin(signal: AbortSignal): Promise<string | undefined>;
}

/** The conversation that a terminal and plain lines have in common: an input, its outcome, and the stop it leads to. */
export class Session {
  readonly interpreter: Interpreter;
  /** What an empty input stands for. */
  again: string | undefined;
  /** Whether an input is being carried out, so that there is something to interrupt. */
  busy = false;
  private readonly loading: Promise<Outcome>;
  private readonly sources = new Map<string, Promise<SourceText | undefined>>();
  private showsStyles = true;
  private interrupted = false;
  private status: number | undefined;
  private arrived: Stop | undefined;
  private sysin: AbortController | undefined;

  /** The program is compiled while the console is made ready. */
  constructor(
    readonly engine: DebuggerClient,
    load: LoadOptions,
  ) {
    this.interpreter = new Interpreter(engine);
    this.loading = this.interpreter.load(load, { columns: process.stdout.columns || undefined });
    engine.on("resumed", () => {
      this.arrived = undefined;
    });
    engine.on("stopped", (stop) => {
      this.arrived = stop;
    });
  }

  /** Gives the exit status. */
  async run(console: Console, script: string): Promise<number> {
    this.showsStyles = console.showsStyles;
    try {
      const loaded = await this.loading;
      if (loaded.failed) {
        if (this.status !== undefined) return this.status;
        console.complain(loaded.lines);
        return 2;
      }
      console.open(script !== "");
      this.listen(console);
      await this.show(console, loaded);
      await this.play(console, linesOf(script), { echo: true });
      while (this.status === undefined) {
        const input = await console.read();
        this.interrupted = false;
        if (input === undefined) this.leave();
        else if (input.text.trim() === "") await this.execute(console, this.again ?? "");
        else if (input.pasted) await this.play(console, linesOf(input.text, input));
        else await this.execute(console, input.text);
      }
    } finally {
      await console.close();
    }
    return this.status;
  }

  /** Ends the input that is being carried out, and drops those that came with it. */
  interrupt(): void {
    this.interrupted = true;
    this.engine.interrupt();
  }

  /** Ends the session at once, whatever the program is doing. The first failure gives the status, however late. */
  leave(status = 0): void {
    this.status ||= status;
    void this.engine.close();
  }

  /** Undefined where a place has no source. */
  sourceOf(path: string): Promise<SourceText | undefined> {
    const source =
      this.sources.get(path) ??
      unlessRefused(this.engine.request("source", { path })).then(
        (file) => file && new SourceText(file, this.showsStyles ? undefined : []),
      );
    this.sources.set(path, source);
    return source;
  }

  private listen(console: Console): void {
    this.engine.on("output", (output) => forward(console, output));
    this.engine.on("inputWanted", () => void this.feed(console));
    this.engine.on("crashed", ({ message }) => {
      console.print([errorLine(message)]);
      this.leave(1);
    });
  }

  private async feed(console: Console): Promise<void> {
    if (this.sysin) return;
    const sysin = new AbortController();
    this.sysin = sysin;
    const text = await console.readSysin(sysin.signal);
    if (sysin.signal.aborted) return;
    this.sysin = undefined;
    await unlessRefused(
      this.engine.request("input", text === undefined ? { lines: [], end: true } : { lines: [text] }),
    );
  }

  private async play(console: Console, source: LineSource, { echo = false } = {}): Promise<void> {
    while (this.status === undefined && !this.interrupted) {
      const input = await readInput(source, this.interpreter);
      if (input === undefined) return;
      if (input.trim() === "") continue;
      if (echo) console.print(echoOf(input));
      await this.execute(console, input);
    }
  }

  private async execute(console: Console, input: string): Promise<void> {
    this.busy = true;
    this.arrived = undefined;
    const outcome = await this.interpreter.execute(input, { columns: console.columns });
    this.again = outcome.again;
    if (outcome.moving && !this.arrived) {
      // An interrupt that came before the program was set going has missed it.
      if (this.interrupted) this.engine.interrupt();
      await unlessRefused(this.engine.nextStop());
    }
    this.sysin?.abort();
    this.sysin = undefined;
    if (this.status === undefined) await this.show(console, outcome);
    this.busy = false;
  }

  private async show(console: Console, outcome: Outcome): Promise<void> {
    if (outcome.quit) this.leave();
    if (outcome.loaded) this.sources.clear();
    console.print(outcome.lines);
    const stop = outcome.loaded ?? this.arrived;
    if (stop) console.arrive(stop, stopLines(stop, await this.excerptOf(stop.frame)));
    // A held Enter must not run past an error.
    if (stop?.reason.kind === "error" || stop?.reason.kind === "end") this.again = undefined;
    if (outcome.selected) console.select(await this.excerptOf(outcome.selected));
  }

  private async excerptOf(frame: Frame | undefined): Promise<readonly Line[]> {
    const here = frame?.place;
    return (here && (await this.sourceOf(here.path))?.excerpt(here.line, 1, { here, compact: true })) ?? [];
  }
}

function forward(console: Console, { text, category }: Events["output"]): Promise<void> | undefined {
  if (category === "program") return console.write(text);
  const style = ({ warning: "warning", log: "note", notice: "faint" } as const)[category];
  const rows = text.replace(/\n$/, "").split("\n");
  console.print(rows.map((row) => styled(style, row)));
  return console.write("");
}
