import type { Memory } from "../../vm/memory.ts";
import type { Checkpoint, RoutineFrame } from "../../vm/types.ts";
import type { Site } from "../control/sites.ts";
import type { Conductor, Task } from "../history/conductor.ts";
import { Execution } from "../history/execution.ts";
import { History } from "../history/history.ts";
import { atLevel, compareMoments, FASTEST, type Mode, type Moment } from "../history/moment.ts";
import type { Occasion } from "../history/observer.ts";
import type { Outlet } from "../history/world.ts";
import { type LoadOptions, Refusal, type RunTimeError, type Settings, type Stop } from "../protocol.ts";
import type { Input, Inspector, Subject } from "../subject.ts";
import type { Reader } from "../views/reader.ts";
import type { References } from "../views/references.ts";
import { type Frame, type FrameId, MAIN_COROUTINE } from "../views/types.ts";

/** What a session has from the engine, and shares with the sessions before and after it. */
export interface Surroundings {
  readonly conductor: Conductor;
  readonly references: References;
  readonly settings: Settings;
  /** Lets the front end be heard during long work. True when it wants that work to end. */
  poll(): boolean;
  log(line: string): void;
  /** The recorded future after the present moment has been dropped. */
  forget(now: Moment): void;
}

const MOST_ERROR_FRAMES = 20;

/** One loaded program, and where the user stands in its run. */
export class Session {
  readonly history: History;
  readonly execution: Execution;
  /** The latest stop, and its moment. */
  stop: Stop | undefined;
  moment: Moment;
  selected: Frame | undefined;
  /** The stretch of time that is being searched, for telling progress. */
  search: { readonly from: number; readonly reached: number } | undefined;
  inputsTyped = 0;
  private inspected: Inspector | undefined;
  private copy: { readonly of: Checkpoint | undefined; readonly memory: Memory } | undefined;

  constructor(
    readonly subject: Subject,
    readonly options: LoadOptions,
    outlet: Outlet,
    readonly surroundings: Surroundings,
  ) {
    this.history = new History(subject, outlet, () => surroundings.settings.history);
    this.execution = new Execution(subject, this.history, surroundings.conductor, () => surroundings.poll());
    this.moment = this.execution.now;
  }

  get hasProgram(): boolean {
    return this.subject.program.path !== undefined;
  }

  /** Without a program: whether no input is under way. */
  get isIdle(): boolean {
    return !this.hasProgram && this.execution.occasion.kind === "end";
  }

  /** A stop inside the library or the run-time system shows them, whatever the setting. */
  get showsSystem(): boolean {
    return this.surroundings.settings.system || this.isInSystem(this.execution.occasion);
  }

  /** Whether the program is between two Simula statements, so that input may allocate and collect. */
  get isSettled(): boolean {
    const { occasion } = this.execution;
    if (this.history.phase !== undefined) return false;
    if (occasion.kind === "statement") return this.subject.sites.modules[occasion.module]?.language === "simula";
    return occasion.kind === "end" || occasion.kind === "fault";
  }

  get lasting(): Input[] {
    return this.history.made.map(({ input }) => input).filter(({ declares }) => declares.length > 0);
  }

  get inspector(): Inspector {
    this.inspected ??= this.inspect(this.execution.chain(), this.showsSystem);
    return this.inspected;
  }

  get reader(): Reader {
    return this.inspector.reader;
  }

  /** The least that a run needs in order to stop at statements, with or without those of system code. */
  modeFor(system: boolean): Mode {
    if (!this.subject.sites.hasStatements) return atLevel("instructions");
    return system ? atLevel("system") : FASTEST;
  }

  /** Whether a step by statement can stop here. */
  isStatement(occasion: Occasion, system: boolean): boolean {
    if (occasion.kind === "statement") return system || !occasion.system;
    return occasion.kind === "instruction" && !this.subject.sites.hasStatements;
  }

  isInSystem(occasion: Occasion): boolean {
    if (occasion.kind === "phase") return true;
    return "module" in occasion && this.subject.sites.isSystem(occasion.module);
  }

  siteOf(occasion: Occasion): Site | undefined {
    if (occasion.kind === "instruction") return this.subject.sites.around(occasion);
    return occasion.kind === "statement" ? occasion : undefined;
  }

  /** Reads the machine as it is now, which need not be at a halt. */
  inspect(chain: readonly RoutineFrame[], showSystem: boolean): Inspector {
    const { references } = this.surroundings;
    const beforeCollection = this.history.phase && this.memoryBeforeCollection();
    return this.subject.inspect({ chain, beforeCollection, showSystem, references, lasting: this.lasting });
  }

  /** Inside a collection: runs `read` with the machine as it was when the collection began. */
  beforeCollection<Result>(read: () => Result): Result {
    const { machine } = this.subject;
    const { systemProbes, instructionProbes } = machine;
    const before = this.history.beforeCollection;
    if (!before) throw new Error("the heap was not copied as the collection began");
    const present = machine.checkpoint(this.subject.usedEnd());
    machine.restore(before);
    try {
      return read();
    } finally {
      machine.restore(present);
      Object.assign(machine, { systemProbes, instructionProbes });
    }
  }

  /** Call it when the machine has run, or what is shown of it has changed. */
  lookAfresh(): void {
    this.inspected = undefined;
    if (!this.history.phase) this.copy = undefined;
  }

  /** Other frames are to be shown at the same stop. */
  reselect(): void {
    this.lookAfresh();
    this.selected = this.selected && this.frameAt(this.selected.coroutine, 0);
    this.stop = this.stop && { ...this.stop, frame: this.stop.frame && this.frameAt(this.stop.coroutine, 0) };
  }

  /** After a replay that was only a search, or one that has failed. */
  *returnToStop(): Task {
    const { execution, moment } = this;
    if (!execution.isRunning && compareMoments(execution.now, moment) === 0) return;
    yield* execution.travel(moment, this.modeFor(this.stop?.reason.kind === "gc"), false);
    this.lookAfresh();
  }

  /**
   * Before the run is given up: writes out what its files hold back, as of the furthest that it has come. Gives what
   * went wrong, if anything did.
   */
  *writeFiles(): Task<string | undefined> {
    const { execution, history, subject } = this;
    const { outlet } = history;
    if (!outlet.hasOutputFiles) return undefined;
    yield* execution.travel(history.frontier, FASTEST, false);
    const problem = outlet.through(outlet.world, () => subject.conclude());
    execution.abandon();
    return problem;
  }

  /** Undefined when the selected frame is meant, and there is none. */
  frameOr(frame: FrameId | undefined): Frame | undefined {
    if (frame === undefined) return this.selected;
    const { coroutine, index } = frame;
    const found = this.frameAt(coroutine, index);
    if (found || (index === 0 && coroutine.toLowerCase() === MAIN_COROUTINE)) return found;
    throw new Refusal(index === 0 ? `${coroutine} has no frames` : `${coroutine} has no frame ${index}`);
  }

  frameAt(coroutine: string, index: number): Frame | undefined {
    return index >= 0 ? this.inspector.frame({ coroutine, index }) : undefined;
  }

  /** An error of the running coroutine. */
  errorOf(message: string, reader: Reader = this.reader): RunTimeError {
    const { items, total } = reader.frames(reader.running(), { start: 0, count: MOST_ERROR_FRAMES });
    return { message, frames: items, omitted: total - items.length };
  }

  /** One copy serves all the stops of a collection. */
  private memoryBeforeCollection(): Memory {
    const { subject, history } = this;
    if (!this.copy || this.copy.of !== history.beforeCollection) {
      const memory = this.beforeCollection(() => subject.machine.copyMemory(subject.usedEnd()));
      this.copy = { of: history.beforeCollection, memory };
    }
    return this.copy.memory;
  }
}
