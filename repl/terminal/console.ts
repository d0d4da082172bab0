import { BLANK, faint, type Line, line, styled, truncated } from "../../src/debugger/commands/lines.ts";
import { prose } from "../../src/debugger/commands/show/messages.ts";
import type { Progress, Stop } from "../../src/debugger/protocol.ts";
import { echoOf } from "../inputs.ts";
import type { Console, Session } from "../session.ts";
import { TextBuffer } from "./buffer.ts";
import { Editor, editLine, isEdit } from "./editor.ts";
import { History } from "./history.ts";
import { editorPicture, folded, sysinPicture } from "./input-view.ts";
import { type Key, Keyboard } from "./keyboard.ts";
import { progressLine } from "./progress-view.ts";
import { type Scene, SceneReader } from "./scene.ts";
import { fittedScene } from "./scene-view.ts";
import type { Picture, Screen } from "./screen.tsx";
import { Transcript } from "./transcript.ts";

/** While an input is carried out, drawing waits this long: a step is then drawn once, and a flood in batches. */
const BUSY_MILLISECONDS = 30;
const GREETING = "Type Simula or a command. `:help` lists them, Tab completes, Ctrl-D leaves.";

/** The prompt on a terminal. */
export class TerminalConsole implements Console {
  readonly showsStyles = true;
  private readonly transcript: Transcript;
  private readonly history = new History();
  private readonly keyboard = new Keyboard((key) => this.intercept(key));
  private readonly editor: Editor;
  private readonly scenes: SceneReader;
  private state: "starting" | "busy" | "editing" | "closed" = "starting";
  private scene: Scene | undefined;
  private wantsScene = true;
  /** The report of the latest stop. The live view stands for it until the next input pushes it into the transcript. */
  private report: readonly Line[] = [];
  /** The rows printed since the latest input, which the live view makes way for. */
  private printedRows = 0;
  private progress: Progress | undefined;
  private ticks = 0;
  /** Present while the program waits for a line. */
  private sysin: TextBuffer | undefined;
  /** The further lines of a paste into sysin. */
  private sysinLines: string[] = [];
  private timer: NodeJS.Timeout | undefined;
  private immediate: NodeJS.Immediate | undefined;

  constructor(
    private readonly session: Session,
    private readonly screen: Screen,
  ) {
    this.transcript = new Transcript(screen.paint);
    this.editor = new Editor(session.interpreter, this.history);
    this.scenes = new SceneReader(session);
    this.keyboard.setRaw(true);
    this.listen();
    this.draw();
  }

  get columns(): number {
    return this.screen.columns;
  }

  complain(lines: readonly Line[]): void {
    this.state = "closed";
    this.screen.erase();
    process.stderr.write(lines.map((text) => `${this.screen.paint(text)}\n`).join(""));
  }

  open(hasScript: boolean): void {
    if (hasScript) this.state = "busy";
    this.print([prose(GREETING)]);
  }

  async close(): Promise<void> {
    this.print([]);
    this.transcript.endLine();
    this.state = "closed";
    this.restore();
    process.stdin.destroy();
  }

  print(lines: readonly Line[]): void {
    this.printedRows += this.transcript.print([...this.report, ...lines], this.columns);
    this.report = [];
    this.redraw();
  }

  write(text: string): Promise<void> {
    this.redraw();
    return this.transcript.write(text);
  }

  arrive({ reason }: Stop, report: readonly Line[]): void {
    const outgrowsScene = reason.kind === "error" || reason.kind === "end" || reason.kind === "idle";
    this.print(outgrowsScene ? report : []);
    this.report = outgrowsScene ? [] : report;
    if (reason.kind === "entry") this.scenes.forget();
    this.progress = undefined;
    this.printedRows = 0;
  }

  select(excerpt: readonly Line[]): void {
    this.report = excerpt;
  }

  async read(): Promise<{ text: string; pasted: boolean } | undefined> {
    this.scene = await this.scenes.read(this.columns - 2);
    this.transcript.endLine();
    if (!this.showsScene()) this.print([]);
    this.progress = undefined;
    this.state = "editing";
    for (;;) {
      this.redraw();
      const key = await this.keyboard.next();
      const ending = key ? await this.editor.press(key) : "leave";
      if (ending === "leave") return undefined;
      if (ending === undefined) continue;
      const text = this.editor.take().trimEnd();
      if (ending === "enter") return this.entered(text);
      const echo = echoOf(text);
      this.print([...echo.slice(0, -1), line(echo.at(-1), faint(text === "" ? "(Ctrl-D leaves)" : "^C"))]);
    }
  }

  async readSysin(signal: AbortSignal): Promise<string | undefined> {
    const buffer = new TextBuffer();
    this.sysin = buffer;
    signal.addEventListener("abort", () => {
      this.sysin = undefined;
    });
    while (this.sysinLines.length === 0) {
      this.redraw();
      const key = await this.keyboard.next(signal);
      if (signal.aborted) return undefined;
      const ending = key ? editLine(buffer, key.name === "tab" ? { name: "text", text: "\t" } : key) : "leave";
      if (ending === "cancel") this.session.interrupt();
      else if (ending === "enter") this.sysinLines = buffer.text.replace(/\n$/, "").split("\n");
      else if (ending === "leave") break;
    }
    this.sysin = undefined;
    const text = this.sysinLines.shift();
    if (text !== undefined) void this.write(`${text}\n`);
    return text;
  }

  private listen(): void {
    this.session.engine.on("progress", (progress) => {
      this.progress = progress;
      this.ticks++;
      this.redraw();
    });
    this.session.engine.on("crashed", () => this.keyboard.end());
    process.stdout.on("resize", () => void this.resized());
    process.stdout.on("error", () => this.leave());
    process.on("exit", this.restore);
    process.on("SIGINT", () => this.session.interrupt());
    for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => this.leave());
  }

  private entered(text: string): { text: string; pasted: boolean } {
    const { again } = this.session;
    this.state = "busy";
    this.history.add(text);
    this.print([]);
    this.printedRows = 0;
    this.print(text === "" && again ? echoOf("").map((prompt) => line(prompt, faint(again))) : echoOf(text));
    // A Ctrl-C that came with the input is for the run that it starts.
    setTimeout(() => this.keyboard.has("C-c") && this.intercept({ name: "C-c" }), BUSY_MILLISECONDS).unref();
    return { text, pasted: text.includes("\n") };
  }

  /**
   * The keys that act at once, also while the program runs: in raw mode the terminal sends no signals. While the engine
   * starts, the first input can be typed already.
   */
  private intercept(key: Key): boolean {
    const { name } = key;
    if (name === "C-c" && this.state === "busy") {
      this.keyboard.discard();
      this.session.interrupt();
    } else if (name === "C-\\") this.leave();
    else if (name === "C-z") this.suspend();
    else if (name === "C-l") this.screen.clear();
    else if (name === "f2") this.toggleScene();
    else if (this.state === "starting" && this.keyboard.isEmpty && isEdit(key)) editLine(this.editor.buffer, key);
    else return false;
    this.redraw();
    return true;
  }

  private toggleScene(): void {
    this.wantsScene = !this.wantsScene;
    this.print([]);
    this.printedRows = 0;
  }

  private leave(): void {
    this.session.leave();
    this.keyboard.discard();
    this.keyboard.end();
  }

  /** The signal goes to the whole job, as the terminal's would, and this returns when the job goes on. */
  private suspend(): void {
    if (process.platform === "win32") return;
    this.restore();
    process.kill(0, "SIGTSTP");
    this.keyboard.setRaw(true);
  }

  private readonly restore = (): void => {
    this.screen.erase();
    process.stdout.write(this.transcript.take());
    this.keyboard.setRaw(false);
  };

  private async resized(): Promise<void> {
    this.screen.erase();
    if (this.state === "editing" && this.scene?.map) this.scene = await this.scenes.read(this.columns - 2);
    this.redraw();
  }

  private redraw(): void {
    if (this.state === "busy" && !this.sysin) this.timer ??= setTimeout(this.draw, BUSY_MILLISECONDS);
    else this.immediate ??= setImmediate(this.draw);
  }

  private readonly draw = (): void => {
    clearTimeout(this.timer);
    clearImmediate(this.immediate);
    this.timer = this.immediate = undefined;
    if (this.state !== "closed") this.screen.draw(this.transcript.take(), this.picture());
  };

  /** Ink keeps the row under the picture for itself. */
  private picture(): Picture {
    const { columns, rows } = this.screen;
    const height = Math.max(1, rows - 2);
    const { openLine } = this.transcript;
    if (this.sysin) {
      const { rows: typed, cursor } = sysinPicture(openLine, this.sysin, columns, height - 1);
      const note = line(styled("note", "The program reads a line"), faint(" · Ctrl-D ends its input · Ctrl-C stops"));
      return { rows: [...typed, truncated(note, columns)], cursor };
    }
    if (this.state === "busy") {
      const open = openLine.length > 0 ? folded(openLine, columns).slice(-(height >> 1)) : [];
      const status = this.progress ? truncated(progressLine(this.progress, this.ticks), columns) : BLANK;
      return { rows: [...open, status] };
    }
    const input = editorPicture(this.editor, columns, height);
    const above = this.state === "starting" ? [faint("Starting…")] : this.sceneRows(height - input.rows.length);
    const { x = 0, y = 0 } = input.cursor ?? {};
    return { rows: [...above, ...input.rows], cursor: { x, y: y + above.length } };
  }

  private showsScene(): boolean {
    return this.sceneRows(this.screen.rows - 3).length > 1;
  }

  private sceneRows(room: number): readonly Line[] {
    const { scene, screen, session } = this;
    if (!scene || !this.wantsScene || room < 1) return [];
    return fittedScene(scene, screen, room - this.printedRows, session.again);
  }
}
