/** The seam between run control, which knows only the machine, and what a language adds to it. */
import type { FileExtent } from "../environment/files/data-set.ts";
import type { Program } from "../program/program.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Memory } from "../vm/memory.ts";
import type { AddressRange, Fault, Machine, Place, RoutineFrame } from "../vm/types.ts";
import type { Site, Sites } from "./control/sites.ts";
import type { Moment } from "./history/moment.ts";
import type { MovingHeap } from "./history/trail.ts";
import type { Completions, Transfer } from "./protocol.ts";
import type { Reader } from "./views/reader.ts";
import type { References } from "./views/references.ts";
import type { CollectorPhase, Frame, FrameId, Storage, Value } from "./views/types.ts";

/** A transfer that has just been made. It reads the machine's state, so it is good only while it is being told. */
export interface TransferEvent {
  /** The object that has lost control by detaching, ending or resuming another; 0 if none has. */
  readonly leaving: number;
  cause(): Transfer["cause"];
  /** Undefined for one that is only the library's own business. */
  describe(): Omit<Transfer, "statements"> | undefined;
}

/** What a run-time system tells while it runs. */
export interface RunListener {
  /** Undefined when the collection is over. */
  phase(phase: CollectorPhase | undefined): void;
  transfer(event: TransferEvent): void;
  schedule(describe: () => string): void;
}

/** Which of the frequent events are to be told. */
export interface Interest {
  readonly transfers: boolean;
  readonly schedule: boolean;
}

export interface Explanation {
  readonly message: string;
  /** Whether the program has a handler for it. */
  readonly caught: boolean;
}

/** A loaded program. */
export interface Subject {
  readonly program: Program;
  readonly machine: Machine;
  readonly sites: Sites;
  /** The PADDR at which it starts. */
  readonly start: number;
  readonly heap: MovingHeap | undefined;
  /** Code that runs a collection. */
  readonly collector: Input | undefined;

  /** Where the part of the work area that is in use ends; undefined for all of it. */
  usedEnd(): number | undefined;
  /** The state that lies outside the machine. The function that is returned brings it back. */
  snapshot(): () => void;
  listen(listener: RunListener): void;
  follow(interest: Interest): void;

  explain(fault: Fault): Explanation;
  /** The PADDR at which to go on after a fault: its handler, or code that closes down. */
  recover(fault: Fault): number | undefined;
  /** The files that the program has open for writing. */
  outputs(): readonly FileExtent[];
  /** After a run: writes out what is unwritten, and leaves the state fit to look at. Returns what went wrong. */
  conclude(): string | undefined;

  /** Read while running, so they must be quick. */
  simulatedTime(): number | undefined;
  heapBytes(): number | undefined;
  /** A test of whether the running code is that of the named object or coroutine. Refused for an impossible name. */
  objectTest(name: string): () => boolean;
  /** The procedures, classes and routines, each with its first statement. */
  entries(system: boolean): readonly Entry[];
  isUnfinished(text: string): boolean;

  inspect(halt: Halt): Inspector;
  /** Compiles an expression to be evaluated whenever control is at the site. */
  compileAt(site: Site, file: SourceFile, lasting: readonly Input[]): Compilation;
}

export interface Entry {
  /** The names of the classes and procedures around it, outermost first, and then its own. */
  readonly names: readonly string[];
  readonly place: Place;
}

/** Where the machine has halted. */
export interface Halt {
  readonly chain: readonly RoutineFrame[];
  /** Inside a collection: a copy of the memory as it was when the collection began. */
  readonly beforeCollection: Memory | undefined;
  readonly showSystem: boolean;
  readonly references: References;
  /** The inputs whose declarations are in force, oldest first. */
  readonly lasting: readonly Input[];
}

/** All that depends on one halt. */
export interface Inspector {
  readonly reader: Reader;
  /** Unlike the reader, it does not count the frames beyond. */
  frame(id: FrameId): Frame | undefined;
  /** A file that is loaded may have several parts, each of which is compiled once those before it have run. */
  compile(file: SourceFile, frame: FrameId | undefined, purpose: Purpose, part?: number): Compilation;
  complete(text: string, frame: FrameId | undefined): Completions;
  isVisible(name: string, frame: FrameId | undefined): boolean;
  /** Undefined for a frame that cannot be followed from here. */
  guide(frame: FrameId): Guide | undefined;
}

/** `locate` is for a variable whose storage is wanted. `open` and `load` take a class's name and a whole file. */
export type Purpose = "input" | "expression" | "locate" | "open" | "load";

export interface Compilation {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent when there are errors. */
  readonly input?: Input;
  readonly hasNextPart?: boolean;
  /** It would have had fewer errors inside a SIMULATION block. */
  readonly needsSimulation?: boolean;
}

/** Typed text, compiled and linked for one frame or site. */
export interface Input {
  readonly file: SourceFile;
  /** It neither calls, allocates nor assigns. */
  readonly pure: boolean;
  readonly hasValue: boolean;
  readonly isCondition: boolean;
  /** Simula reads the heap through pointers that a collection disturbs. Simuletta reads the variables of routines. */
  readonly isSimula: boolean;
  /** What it declares, for people. Those declarations last. */
  readonly declares: readonly string[];
  /**
   * Readies the machine to run it, and may be called again whenever the machine is in the same state. `settled` says
   * that the program is between two statements, so that the input may allocate and collect.
   */
  begin(settled: boolean): Attempt;
  /** For a condition that the machine can try at a probe by itself. */
  guard?(): Guard;
}

/** Code that passes a probe when a condition is false. */
export interface Guard {
  /** A PADDR. */
  readonly address: number;
  /** The number of the module in which the condition may fail. */
  readonly module: number;
}

/** One run of an input. The result is there from the end of the run until `close`. */
export interface Attempt {
  /** A PADDR. */
  readonly start: number;
  /** False if the run has finished by ending the whole program. */
  hasReturned(): boolean;
  /** Why its effects cannot be kept, if they cannot. */
  obstacle(): string | undefined;
  holds(): boolean;
  /** If `detached`, the value's children can be read even after the machine's state has been put back. */
  value(references: References, detached: boolean): Value | undefined;
  variable(): Located | undefined;
  /** Puts back what the input borrowed. After a pure one, however it ended, the state is as it was. */
  close(): void;
}

/** The storage of a variable. Its functions take the address that the variable has at present. */
export interface Located extends Storage {
  /** For a routine's variable: whether that routine has the storage at present. */
  isInUse?(): boolean;
  /** Storage elsewhere that is part of its value: a text's characters. */
  contents(address: number): AddressRange | undefined;
  /** The value as it would be typed. */
  show(address: number): string;
  /** For an array, whose `show` takes the address of an element: the element that has the byte at an offset. */
  elementAt?(offset: number): { readonly offset: number; readonly subscripts: string };
}

/** Follows one frame of a halt through what runs after it, or ran before. */
export interface Guide {
  /** Whether the statement may belong to the code of the frame or of one of its callers. */
  concerns(site: Site): boolean;
  /** At a probe. `same`: the frame itself runs. `outer`: it has ended, and one of its callers runs. */
  relation(site: Site): "same" | "outer" | "other";
  /** Whether any transfer could be its fate. */
  readonly hasObjects: boolean;
  fate(event: TransferEvent): "ended" | "detached" | undefined;
  /** The collector is about to move the heap. */
  move(): void;
  /** Call it at the start of a replay that leads up to the halt. */
  recorder(): Recorder;
}

/** Finds the latest statement of a frame or, if it has had none, of its callers. */
export interface Recorder {
  note(site: Site, moment: Moment): void;
  move(): void;
  latest(): Moment | undefined;
  /** Whether the replay began before the frame's coroutine did, so that no longer one could find more. */
  readonly isComplete: boolean;
}
