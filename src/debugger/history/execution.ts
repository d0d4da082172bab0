import { Abandon, type Machine, type RoutineFrame } from "../../vm/types.ts";
import { milliseconds } from "../node-clock.ts";
import type { Attempt, Interest, Subject } from "../subject.ts";
import type { CollectorPhase } from "../views/types.ts";
import { Aside, Cutoff } from "./aside.ts";
import type { Conductor, Task } from "./conductor.ts";
import type { Edit, History, Snapshot } from "./history.ts";
import {
  compareMoments,
  covers,
  FASTEST,
  isBefore,
  joinModes,
  later,
  type Mode,
  type Moment,
  modeOf,
  tick,
} from "./moment.ts";
import type { Observer, Occasion } from "./observer.ts";
import { Pace } from "./pace.ts";
import { GuardFailure, Probes } from "./probes.ts";

const NO_INTEREST: Interest = { transfers: false, schedule: false };
const FULL_INTEREST: Interest = { transfers: true, schedule: true };

/** Thrown where the user's interrupt finds the machine at no moment, such as waiting for input. */
export class Interruption extends Abandon {
  constructor() {
    super("interrupted");
  }
}

type Ending = "halted" | "arrived" | "interrupted";

/** Between two looks at the front end when the machine does not yield by itself. */
const SLICES_BETWEEN_POLLS = 2;
const PROBES_BETWEEN_POLLS = 256;
/** A pause that has found no statement after this many yields goes back to the last one. */
const PATIENCE = 100;
/** A long replay leaves a checkpoint this far before its end, so that the next steps back are short. */
const LANDING = 50_000;
/** The ticks of a collection after its first, up to its last phase. */
const PHASE_TICKS = 4;

/** Runs one program, forwards from where it has halted or again from a checkpoint. */
export class Execution {
  readonly machine: Machine;
  readonly aside: Aside;
  /** Where the machine has halted. After a detour, it is again what it was before. */
  occasion: Occasion = { kind: "return" };
  /** While a detour is under way inside a statement's probe: where it left. */
  detour: { readonly from: RoutineFrame | undefined } | undefined;

  private observer: Observer = { mode: FASTEST };
  private readonly probes: Probes;
  private readonly pace = new Pace();
  private mode = FASTEST;
  private wanted = FASTEST;
  private until: Moment | undefined;
  /** The nearer of `until` and the next edit. */
  private appointment: Moment | undefined;
  private alarm = 0;
  private probesToPoll = PROBES_BETWEEN_POLLS;
  private landing = Number.POSITIVE_INFINITY;
  private checkpointDue = false;
  private pausing = 0;
  private interruptible = true;
  private editing = false;
  private ending: Ending = "arrived";
  /** Whether the machine has halted at a moment from which it can go on. */
  private halted = false;

  constructor(
    readonly subject: Subject,
    readonly history: History,
    private readonly conductor: Conductor,
    /** Lets the front end be heard. True asks for a halt. */
    private readonly poll: () => boolean,
  ) {
    const { machine } = subject;
    const aside = new Aside(subject, poll);
    this.machine = machine;
    this.aside = aside;
    this.probes = new Probes(machine);
    machine.onProbe = (module, index) => (aside.isRunning ? aside.check() : this.probe(module, index));
    machine.onStore = (address, size) => this.tell(() => history.phase ?? this.observer.store?.(address, size));
    subject.listen({
      phase: (phase) => this.enterPhase(phase),
      transfer: (event) => this.tell(() => this.observer.interest?.transfers && this.observer.transfer?.(event)),
      schedule: (describe) => this.tell(() => this.observer.interest?.schedule && this.observer.schedule?.(describe)),
    });
  }

  get now(): Moment {
    const { clock, systemProbes, instructionProbes } = this.machine;
    const { level } = this.mode;
    if (level === "statements") return tick(clock);
    return { clock, system: systemProbes, instruction: level === "instructions" ? instructionProbes : 0 };
  }

  get isRunning(): boolean {
    return !this.halted;
  }

  /** The routine calls at the halt, innermost first. */
  chain(): readonly RoutineFrame[] {
    if (this.occasion.kind === "fault") return this.occasion.fault.chain;
    if (this.occasion.kind === "end") return this.subject.heap ? [] : (this.history.tally.failure?.fault?.chain ?? []);
    const chain = this.machine.chain();
    return this.detour?.from ? chain.with(-1, this.detour.from) : chain;
  }

  /** Runs on until the observer halts, `until` is reached (unseen by the observer), or the user interrupts. */
  *advance(observer: Observer, until?: Moment): Task<Ending> {
    yield* this.travel(this.now, observer.mode);
    if (until && !isBefore(this.now, until)) return "arrived";
    try {
      yield* this.leg(observer, until, undefined);
      return this.ending;
    } catch (thrown) {
      if (thrown instanceof GuardFailure) {
        yield* this.travel(this.now, observer.mode, false);
        return observer.visit?.(this.occasion) ? "halted" : yield* this.advance(observer, until);
      }
      if (!(thrown instanceof Interruption)) throw thrown;
      this.history.frontier = later(this.history.frontier, this.now);
      yield* this.travel(this.history.latestStatement, FASTEST, false);
      return "interrupted";
    }
  }

  /** Puts the machine at a moment that has occurred, in at least the given mode. An interrupt throws. */
  *travel(target: Moment, mode: Mode = FASTEST, interruptible = true): Task {
    const needed = joinModes(mode, modeOf(target));
    const fits = this.halted && covers(this.mode, needed);
    if (fits && compareMoments(this.now, target) === 0) return;
    const checkpoint = this.history.checkpointBefore(target);
    const isNear = fits && isBefore(this.now, target) && this.now.clock > checkpoint.clock;
    const isFar = target.clock - (isNear ? this.now : checkpoint).clock > 4 * LANDING;
    if (isFar && !isNear && !covers(FASTEST, needed)) {
      yield* this.replay(tick(target.clock), FASTEST, checkpoint, true, interruptible);
      yield* this.replay(target, needed, this.history.checkpointBefore(target), false, interruptible);
    } else yield* this.replay(target, needed, isNear ? undefined : checkpoint, isFar, interruptible);
  }

  /** Runs a program that has not yet run. An interrupt throws. */
  *begin(observer: Observer): Task {
    yield* this.leg(observer, undefined, this.history.checkpointBefore(tick(0)));
    if (this.ending === "interrupted") throw new Interruption();
    this.history.earliest = this.now;
  }

  /** The machine's stack is gone, so that the next travel starts from a checkpoint. */
  abandon(): void {
    this.halted = false;
  }

  /** Brings the machine's alarms into line with what the observer and the history need now. */
  attend(): void {
    if (this.aside.isRunning) return;
    const { machine, appointment } = this;
    const { clock } = machine;
    const isNear = appointment !== undefined && appointment.clock <= clock;
    machine.allArmed = this.observer.everyProbe || this.pausing > 0 || isNear || !this.subject.sites.hasStatements;
    const poll = clock + SLICES_BETWEEN_POLLS * this.pace.ticks;
    this.alarm = Math.min(poll, appointment?.clock ?? this.landing, this.landing);
    machine.deadline = this.alarm;
  }

  /** Makes the history's next edit, which is due now. `read` is given its result. */
  makeEdit<Result>({ input, settled, journal }: Edit, read?: (attempt: Attempt) => Result): Result | undefined {
    const { outlet, tally } = this.history;
    const attempt = input.begin(settled);
    tally.edits++;
    journal?.seek(0);
    this.editing = true;
    try {
      outlet.through(journal?.record(outlet.world) ?? outlet.world, () => this.aside.run(attempt, settled));
      return read?.(attempt);
    } finally {
      this.editing = false;
      attempt.close();
    }
  }

  private *replay(
    target: Moment,
    mode: Mode,
    from: Snapshot | undefined,
    lands: boolean,
    interruptible: boolean,
  ): Task {
    if (lands) this.landing = target.clock - LANDING;
    this.interruptible = interruptible;
    try {
      yield* this.leg({ mode }, target, from);
    } finally {
      this.interruptible = true;
      this.landing = Number.POSITIVE_INFINITY;
    }
    if (this.ending === "interrupted") throw new Interruption();
    if (compareMoments(this.now, target) !== 0) throw new Error("a replay has taken another course than the first run");
  }

  private *leg(observer: Observer, until: Moment | undefined, from: Snapshot | undefined): Task {
    const { history, machine } = this;
    machine.watch([]);
    if (from) history.restore(from);
    this.probes.armFor(observer);
    this.observer = observer;
    this.until = until;
    this.pausing = 0;
    this.wanted = joinModes(observer.mode, history.modeOfEditsAhead());
    this.makeAppointment();
    this.halted = false;
    history.startTimer();
    this.setMode(from ? this.wanted : this.mode);
    yield from && (() => this.run(from.next));
    history.readTimer();
    history.frontier = later(history.frontier, this.now);
    this.observer = { mode: FASTEST };
    this.halted = true;
  }

  private setMode(mode: Mode): void {
    this.mode = mode;
    this.machine.level = mode.level;
    this.machine.watching = mode.watching;
    // Telling of an event takes statements of system code. Where moments count those, all runs must tell alike.
    this.subject.follow(mode.level === "statements" ? (this.observer.interest ?? NO_INTEREST) : FULL_INTEREST);
  }

  private makeAppointment(): void {
    const edit = this.history.nextEdit?.moment;
    this.appointment = edit && (!this.until || isBefore(edit, this.until)) ? edit : this.until;
    this.attend();
  }

  /** Runs the program, and then each input that was typed after its end. */
  private run(start: number | undefined): never {
    const { history, subject } = this;
    this.detour = undefined;
    for (let next = start; ; next = history.tally.attempt?.start) {
      if (next !== undefined) {
        history.tally.status = this.runToEnd(next, true);
        const problem = subject.conclude();
        if (problem !== undefined) history.tally.failure ??= { message: problem };
        history.offerCheckpoint(undefined, subject.program.path === undefined && !history.nextEdit);
      }
      this.tickAt({ kind: "end" });
      while (!this.isDetourDue()) this.halt("halted");
      history.tally.attempt = this.beginDetour();
    }
  }

  private runToEnd(start: number, isOutermost: boolean): number {
    const { machine, subject, history } = this;
    for (let next: number | undefined = start; next !== undefined; ) {
      const outcome = machine.run(next);
      if (outcome.kind === "finished") return outcome.status;
      if (outcome.kind === "yielded") {
        next = outcome.next;
        if (isOutermost) this.breathe(next);
        this.listen();
        continue;
      }
      this.probes.checkFault(outcome);
      if (history.tally.failure) break;
      const { message, caught } = subject.explain(outcome);
      history.tally.faults++;
      this.tickAt({ kind: "fault", fault: outcome });
      if (!caught) history.tally.failure = { message, fault: outcome };
      next = subject.recover(outcome);
    }
    return 1;
  }

  /** The machine has yielded, and all its state is in memory. */
  private breathe(next: number): void {
    if (this.history.phase === undefined) {
      this.history.offerCheckpoint(next, this.checkpointDue);
      this.checkpointDue = false;
    }
    if (covers(this.mode, this.wanted)) this.setMode(this.wanted);
    if (this.pausing > 0 && this.pausing++ > PATIENCE) throw new Interruption();
    this.pace.note(milliseconds());
    this.machine.yieldEvery(this.pace.ticks);
    this.attend();
  }

  private listen(): void {
    this.probesToPoll = PROBES_BETWEEN_POLLS;
    if (this.pausing > 0 || !this.poll() || !this.interruptible) return;
    this.pausing = 1;
    this.attend();
  }

  private tell(news: () => unknown): void {
    if (this.aside.isRunning) return;
    news();
    if (this.observer.everyProbe) this.machine.allArmed = true;
  }

  private enterPhase(phase: CollectorPhase | undefined): void {
    const { aside, observer, until } = this;
    if (aside.isRunning && !aside.isSettled) {
      throw new Cutoff("it needs a garbage collection, and there can be none in the middle of a statement");
    }
    if (aside.isRunning && !this.editing) return;
    const isNear = until !== undefined && until.clock <= this.machine.clock + PHASE_TICKS;
    const mayHalt = isNear || (!until && (observer.phases === true || this.mode.level !== "statements"));
    this.history.enterPhase(phase, mayHalt && !this.editing);
    observer.collection?.(phase);
    if (!this.editing) this.tickAt({ kind: "phase", phase });
  }

  private probe(module: number, index: number): void {
    const { machine } = this;
    if (machine.clock >= this.alarm) {
      if (machine.clock >= this.landing) {
        this.landing = Number.POSITIVE_INFINITY;
        this.checkpointDue = true;
        machine.requestYield();
      }
      this.listen();
      this.attend();
    } else if (--this.probesToPoll <= 0) this.listen();
    this.arrive(this.subject.sites.at(module, index) ?? { kind: "instruction", module, index });
  }

  private tickAt(occasion: Occasion): void {
    this.history.tick();
    this.arrive(occasion);
    this.attend();
  }

  private arrive(occasion: Occasion): void {
    const { observer, appointment } = this;
    if (occasion.kind !== "return") this.occasion = occasion;
    const isDue = appointment !== undefined && appointment.clock <= this.machine.clock;
    if (isDue) this.makeEdits();

    const { everyProbe } = observer;
    if (isDue && this.until && !isBefore(this.now, this.until)) this.halt("arrived");
    else if (observer.visit?.(occasion)) this.halt("halted");
    else if (this.pausing > 0 && this.canPause(occasion)) this.halt("interrupted");
    else {
      if (everyProbe !== observer.everyProbe) this.attend();
      if (!isDue) return;
    }
    if (occasion.kind !== "end" && this.isDetourDue()) this.takeDetour();
  }

  private makeEdits(): void {
    const { history } = this;
    for (let edit = history.nextEdit; edit?.journal && !isBefore(this.now, edit.moment); edit = history.nextEdit) {
      this.makeEdit(edit);
      this.makeAppointment();
    }
  }

  private canPause(occasion: Occasion): boolean {
    if (occasion.kind === "statement") return !occasion.system;
    return occasion.kind === "instruction" && !this.subject.sites.hasStatements;
  }

  private halt(ending: Ending): void {
    this.ending = ending;
    this.conductor.halt();
  }

  private isDetourDue(): boolean {
    const edit = this.history.nextEdit;
    return edit !== undefined && !edit.journal && !isBefore(this.now, edit.moment);
  }

  private beginDetour(): Attempt | undefined {
    const attempt = this.history.nextEdit?.input.begin(true);
    this.history.tally.edits++;
    this.makeAppointment();
    return attempt;
  }

  private takeDetour(): void {
    const { occasion, detour } = this;
    this.detour = { from: this.chain().at(-1) };
    const attempt = this.beginDetour();
    if (attempt) this.runToEnd(attempt.start, false);
    attempt?.close();
    this.occasion = occasion;
    this.detour = detour;
    this.tickAt({ kind: "return" });
  }
}
