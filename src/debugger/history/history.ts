import type { Checkpoint, Fault, Machine } from "../../vm/types.ts";
import { milliseconds } from "../node-clock.ts";
import type { Attempt, Input, Subject } from "../subject.ts";
import type { CollectorPhase } from "../views/types.ts";
import { Checkpoints, type Milestone } from "./checkpoints.ts";
import type { Journal, LostFuture } from "./journal.ts";
import { isBefore, joinModes, later, type Mode, type Moment, modeOf, tick } from "./moment.ts";
import type { Trail } from "./trail.ts";
import type { Outlet } from "./world.ts";

/** Something that the user did to the program, which each replay does again at the same moment. */
export interface Edit {
  readonly moment: Moment;
  readonly input: Input;
  readonly settled: boolean;
  /**
   * An edit with a journal of its own is made on arriving at the moment, and takes no time. One without is a detour:
   * it is taken on leaving the moment, and runs as a part of the program.
   */
  readonly journal: Journal | undefined;
  /** How it would be typed again. */
  readonly script: string | undefined;
}

/** What the debugger knows of a run so far, beside the machine's state. */
interface Tally {
  /** The ticks that were not statements, the latest of them, and the statement before it. */
  ticks: number;
  latestTick: number;
  statementBefore: number;
  /** Collections that have ended. */
  epoch: number;
  faults: number;
  /** How many edits have been made. */
  edits: number;
  status: number;
  /** The input that was begun last after the end of the program. */
  attempt?: Attempt;
  /** What has ended the program, or is ending it. */
  failure: { readonly message: string; readonly fault?: Fault } | undefined;
}

export interface Snapshot extends Milestone {
  /** The PADDR to go on from; undefined after the end of a run. */
  readonly next: number | undefined;
  readonly machine: Checkpoint;
  readonly finer: readonly [system: number, instruction: number];
  readonly restoreOutside: () => void;
  readonly journal: number;
  readonly tally: Readonly<Tally>;
}

const MEGABYTE = 1024 * 1024;
/** Milliseconds of running from one checkpoint to the next. A step back replays up to this much. */
const SHORTEST_INTERVAL = 60;
/** Copying into storage that has been used before takes a small part of this. */
const INTERVAL_PER_MEGABYTE = 1.7;
/** New storage costs several times as much, so beyond one checkpoint they grow into their budget at this a millisecond. */
const ALLOWANCE_GROWTH = 0.03 * MEGABYTE;
/** Room for small checkpoints from the start. */
const FIRST_ALLOWANCE = 4 * MEGABYTE;

/** What a program has read can be given up only from checkpoint to checkpoint: in pieces of this part of the budget. */
const JOURNAL_PIECES = 16;

/** The record of one run: enough to put the machine back at any moment of it. */
export class History {
  tally: Tally = {
    ticks: 0,
    latestTick: -1,
    statementBefore: 0,
    epoch: 0,
    faults: 0,
    edits: 0,
    status: 0,
    failure: undefined,
  };
  phase: CollectorPhase | undefined;
  /** Inside a collection that may be halted in: the machine as the collection began. */
  beforeCollection: Checkpoint | undefined;
  /** The first moment that can be returned to, and the latest that has been reached. */
  earliest = tick(0);
  frontier = tick(0);
  /** False once the start of the run has been given up. */
  isWhole = true;
  /** The clock at the user's latest stop, around which checkpoints are kept dense. */
  home = 0;
  /** Where each `next` began, by the clock at which it ended in the same frame. It spares `back` a search. */
  readonly shortcuts = new Map<number, Moment>();
  /** These are extended at each collection. */
  readonly trails = new Set<Trail>();

  private readonly machine: Machine;
  private readonly checkpoints: Checkpoints<Snapshot>;
  private readonly edits: Edit[] = [];
  private startTime = 0;
  private runningTime = 0;
  private latestCheckpointTime = 0;
  private journalBytes = 0;

  constructor(
    private readonly subject: Subject,
    readonly outlet: Outlet,
    private readonly budget: () => number,
  ) {
    this.machine = subject.machine;
    this.checkpoints = new Checkpoints(this.snapshot(subject.start));
  }

  get statements(): number {
    return this.machine.clock - this.tally.ticks;
  }

  /** The user's statement that began last. */
  get latestStatement(): Moment {
    const { clock } = this.machine;
    return later(tick(clock === this.tally.latestTick ? this.tally.statementBefore : clock), this.earliest);
  }

  /** The edits that have been made, oldest first. */
  get made(): readonly Edit[] {
    return this.edits.slice(0, this.tally.edits);
  }

  get nextEdit(): Edit | undefined {
    return this.edits[this.tally.edits];
  }

  modeOfEditsAhead(): Mode {
    return joinModes(...this.edits.slice(this.tally.edits).map(({ moment }) => modeOf(moment)));
  }

  /** Gives a moment of its own to something that is no statement. */
  tick(): void {
    const { machine, tally } = this;
    if (machine.clock !== tally.latestTick) tally.statementBefore = machine.clock;
    tally.latestTick = ++machine.clock;
    tally.ticks++;
    machine.systemProbes = machine.instructionProbes = 0;
  }

  enterPhase(phase: CollectorPhase | undefined, mayHalt: boolean): void {
    this.phase = phase;
    if (phase === "mark" && mayHalt) this.beforeCollection = this.machine.checkpoint(this.subject.usedEnd());
    else if (phase === "move") this.extendTrails();
    else if (phase === undefined) {
      this.beforeCollection = undefined;
      this.tally.epoch++;
    }
  }

  checkpointBefore(moment: Moment): Snapshot {
    return this.checkpoints.before(moment.clock);
  }

  restore(snapshot: Snapshot): void {
    this.machine.restore(snapshot.machine);
    [this.machine.systemProbes, this.machine.instructionProbes] = snapshot.finer;
    snapshot.restoreOutside();
    this.outlet.journal.seek(snapshot.journal);
    this.tally = { ...snapshot.tally };
    this.phase = this.beforeCollection = undefined;
    this.latestCheckpointTime = this.runningTime;
  }

  startTimer(): void {
    this.startTime = milliseconds();
  }

  /** Only time spent running counts towards the next checkpoint. */
  readTimer(): void {
    const { startTime } = this;
    this.startTimer();
    this.runningTime += this.startTime - startTime;
  }

  /** All state is in memory, and the run could go on from `next`. */
  offerCheckpoint(next: number | undefined, isWanted: boolean): void {
    const { checkpoints, outlet } = this;
    const { clock, workStart, workSize } = this.machine;
    const size = (this.subject.usedEnd() ?? workStart + workSize) - workStart + checkpoints.first.bytes;
    const interval = Math.max(SHORTEST_INTERVAL, (size / MEGABYTE) * INTERVAL_PER_MEGABYTE);
    const hasReadMuch = outlet.journal.bytes - this.journalBytes > this.budget() / JOURNAL_PIECES;
    this.readTimer();
    if (!isWanted && !hasReadMuch && this.runningTime - this.latestCheckpointTime < interval) return;
    this.latestCheckpointTime = this.runningTime;
    if (checkpoints.before(clock + 1).clock === clock) return;
    if (clock >= this.frontier.clock) this.forgetBeginning();
    this.journalBytes = outlet.journal.bytes;
    const allowance = FIRST_ALLOWANCE + this.runningTime * ALLOWANCE_GROWTH + (isWanted ? 2 : 1) * size;
    const room = Math.min(this.budget() - this.journalBytes, allowance) - size;
    // Without a later checkpoint, the journal could never be shortened.
    if (room < checkpoints.first.bytes && !hasReadMuch) return;
    const spare = checkpoints.thin(room, Math.max(clock, this.home));
    checkpoints.add(this.snapshot(next, spare?.machine));
    this.startTimer();
  }

  /** Brings what is kept within a budget that has been lowered. */
  fit(): void {
    this.checkpoints.thin(this.budget() - this.outlet.journal.bytes, this.machine.clock);
  }

  /** Drops all that was recorded after the present. */
  cut(now: Moment): LostFuture {
    this.edits.length = this.tally.edits;
    this.checkpoints.cut(now.clock);
    for (const trail of this.trails) trail.cut(now, this.tally.epoch);
    for (const clock of this.shortcuts.keys()) if (clock > now.clock) this.shortcuts.delete(clock);
    this.frontier = now;
    return this.outlet.journal.cut();
  }

  hasFuture(now: Moment): boolean {
    return isBefore(now, this.frontier);
  }

  /** There must be no future. The edit is the next one, and has yet to be made. */
  add(edit: Edit): void {
    this.edits.push(edit);
  }

  private snapshot(next: number | undefined, spare?: Checkpoint): Snapshot {
    const { machine, subject } = this;
    const checkpoint = machine.checkpoint(subject.usedEnd(), spare);
    return {
      clock: machine.clock,
      bytes: checkpoint.size,
      next,
      machine: checkpoint,
      finer: [machine.systemProbes, machine.instructionProbes],
      restoreOutside: subject.snapshot(),
      journal: this.outlet.journal.position,
      tally: { ...this.tally },
    };
  }

  /** When what a program has read fills half the budget, the start of its run is given up. */
  private forgetBeginning(): void {
    const { journal } = this.outlet;
    while (journal.bytes > this.budget() / 2 && this.checkpoints.dropFirst(this.machine.clock)) {
      journal.forgetBefore(this.checkpoints.first.journal);
      this.isWhole = false;
      this.shortcuts.clear();
      this.earliest = tick(this.checkpoints.first.clock + 1);
    }
  }

  private extendTrails(): void {
    const { heap } = this.subject;
    const { epoch } = this.tally;
    for (const trail of this.trails) {
      if (!heap || trail.lastEpoch !== epoch) continue;
      const address = trail.addressIn(epoch);
      const isThere = address !== 0 && address < heap.top() && this.machine.memory.word(address) === trail.header;
      trail.append(isThere ? heap.forwarding(address) : 0);
    }
  }
}
