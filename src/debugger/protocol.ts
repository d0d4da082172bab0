/**
 * What a front end and the engine say to each other. Everything here is plain data. A request that cannot be met is
 * refused with a message for the user, and changes nothing. Wherever a `frame` or a `coroutine` may be left out, the
 * selected one is meant; each stop selects the innermost frame of the running coroutine.
 */
import type { Diagnostic } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import type {
  Coroutine,
  DisplayLevel,
  EventQueue,
  Frame,
  FrameId,
  HeapCensus,
  HeapMap,
  HeapSummary,
  Listing,
  ObjectGraph,
  Page,
  PathStep,
  SaveObject,
  Value,
  Variable,
} from "./views/types.ts";
import type {
  Breakpoint,
  BreakpointRequest,
  Catches,
  CodeLocation,
  Completions,
  Evaluation,
  Instruction,
  LoadOptions,
  LoadResult,
  Motion,
  Progress,
  Settings,
  Stop,
  Timeline,
  WatchTarget,
} from "./vocabulary.ts";

export type * from "./vocabulary.ts";

type Nothing = Record<string, never>;

export interface Status {
  /** `empty` until something is loaded. An evaluation counts as running. */
  readonly state: "empty" | "stopped" | "running";
  /** The program's path; absent when there is none. */
  readonly program?: string;
  readonly language?: "simula" | "simuletta" | "scode";
  /** The latest stop, and the frame that is selected in it. Absent while running. */
  readonly stop?: Stop;
  readonly selected?: Frame;
}

/** Requests that are answered at once, also while the program runs or waits for input. They never stop it. */
export interface AnytimeRequests {
  status(request: Nothing): Status;
  /** Changes those that are given, and returns all. */
  settings(request: Partial<Settings>): Settings;
  catches(request: Partial<Catches>): Catches;

  /** Refused when it has no place in the program. */
  addBreakpoint(request: BreakpointRequest): Breakpoint;
  /**
   * Replaces the breakpoints that were last set under the same `group`, any string. One comes back for each request,
   * with a `problem` when it has no place. One that is asked for again keeps its id and its hits. Those that are set
   * before a program is loaded are placed when it is, with `breakpoint` events.
   */
  setBreakpoints(request: { group: string; breakpoints: readonly BreakpointRequest[] }): readonly Breakpoint[];
  /** Without `ids`, all. Returns those that it changed; an unknown id is refused. */
  changeBreakpoints(request: {
    action: "delete" | "enable" | "disable";
    ids?: readonly number[];
  }): readonly Breakpoint[];
  breakpoints(request: Nothing): readonly Breakpoint[];
  /** Where the statements on these lines begin. */
  breakpointLocations(request: {
    path: string;
    line: number;
    endLine?: number;
  }): readonly { readonly line: number; readonly column: number }[];

  /** `onDisk` is false for typed input and for built-in sources, whose text only `source` can give. */
  sources(request: Nothing): readonly { readonly path: string; readonly system: boolean; readonly onDisk: boolean }[];
  /** The text as it was compiled. The last part of a path is enough. Without one, the file that a bare line is in. */
  source(request: { path?: string }): SourceFile;
  /** The typed inputs that were accepted and had an effect, in order, for saving as a script. */
  inputs(request: Nothing): readonly string[];
  /** Whether the text stops inside a construct, so that another line should be read before `evaluate`. */
  unfinished(request: { text: string }): boolean;

  /** Lines for the program's sysin, which wait until it reads them. `end` says that there will be no more. */
  input(request: { lines: readonly string[]; end?: boolean }): undefined;
}

/** Requests that are refused while the program runs, and wait their turn behind an evaluation. */
export interface StoppedRequests {
  /**
   * Compiles a program and stops before its first statement, in place of whatever was loaded. No `stopped` event is
   * sent: the stop is in the result. After compile errors, what was loaded before is still there.
   */
  load(request: LoadOptions): LoadResult;
  /** Loads again, reading the files afresh and keeping the breakpoints. `options` replaces those of `load`. */
  restart(request: { options?: LoadOptions }): LoadResult;
  /**
   * Without a program, brings in the file's declarations as though they had been typed. With a program, or for a file
   * that is not Simula, it is `load` with the same options.
   */
  loadFile(request: { path: string }): LoadResult;

  /**
   * Writes out what the program's files hold back, and ends the engine. Unlike the others, it waits behind a run.
   * Gives the reason if a file could not be written.
   */
  close(request: Nothing): string | undefined;

  /** Without a program: makes later input stand inside a block with this prefix, such as `Simulation`. */
  open(request: { prefix: string }): Evaluation;

  /** Answered as the program starts to move, after a `resumed` event. Exactly one `stopped` event follows. */
  resume(request: Motion): undefined;
  /** Refused when there is no such frame. */
  select(request: FrameId): Frame;

  /**
   * `repl` input may be a declaration, statements or an expression, and its effects last. In `watch` and `hover`, only an
   * expression is accepted, its budget is small, and nothing that it does is kept or written.
   */
  evaluate(request: { text: string; context: "repl" | "watch" | "hover"; frame?: FrameId }): Evaluation;
  /** What may stand where `text` ends: names in scope, attributes after a dot, and keywords. */
  complete(request: { text: string; frame?: FrameId }): Completions;
  /** Whether a Simula name so spelt is visible, which makes a bare command word a name. */
  visible(request: { name: string; frame?: FrameId }): boolean;
  /** Makes a target for a data breakpoint from a variable, an attribute, an array or an element. */
  watchTarget(request: { expression: string; frame?: FrameId }): WatchTarget;

  coroutines(request: { page: Page }): Listing<Coroutine>;
  /** Refused when there is none of that name. */
  coroutine(request: { name: string }): Coroutine;
  frames(request: { coroutine?: string; page: Page }): Listing<Frame>;
  locals(request: { frame?: FrameId }): readonly Variable[];
  display(request: { frame?: FrameId }): readonly DisplayLevel[];
  saves(request: { coroutine?: string; page: Page }): Listing<SaveObject>;
  /** Undefined outside any SIMULATION block. */
  queue(request: { frame?: FrameId; page: Page }): EventQueue | undefined;
  /** Refused for a reference from an earlier stop, or from before a `changed` event. */
  children(request: { reference: number; page: Page }): Listing<Variable>;
  /** The latest transfers before this stop. They are found by replay, so it can take a while and be interrupted. */
  timeline(request: { count: number }): Timeline;

  /** Undefined for a program without Simula's heap, for which the other heap requests are refused. */
  heapSummary(request: Nothing): HeapSummary | undefined;
  heapCensus(request: Nothing): HeapCensus;
  heapMap(request: { cells: number }): HeapMap;
  objects(request: { className: string; page: Page }): Listing<Variable>;
  /** `path` is absent when nothing leads to the object. */
  why(request: { expression: string; frame?: FrameId }): { readonly value: Value; readonly path?: readonly PathStep[] };
  graph(request: { expression: string; frame?: FrameId }): ObjectGraph;
  /**
   * Collects now. When the `gc` catch is on, the collection is a run like any other: the result is undefined, and a
   * `resumed` event has been sent, which a `stopped` event will follow.
   */
  collect(request: Nothing): { readonly before: HeapSummary; readonly after: HeapSummary } | undefined;

  /**
   * `count` instructions of one module, from `offset` after `at` (by default the frame's place). Those that would lie
   * outside the module are left out. Without `count`, the instructions of the statement that holds the place.
   */
  disassemble(request: { at?: CodeLocation; frame?: FrameId; offset?: number; count?: number }): readonly Instruction[];
  /** What the S-Code stack holds before the next instruction, bottom first. Empty except after a step by instruction. */
  operands(request: Nothing): readonly Variable[];
  /** Fewer bytes than were asked for where the memory ends. */
  readMemory(request: { address: number; count: number }): Uint8Array;
}

export interface Requests extends AnytimeRequests, StoppedRequests {}
export type RequestName = keyof Requests;
export type Arguments<Name extends RequestName> = Parameters<Requests[Name]>[0];
export type Reply<Name extends RequestName> = ReturnType<Requests[Name]>;

export interface Events {
  /** Unicode text as the program wrote it. A `log` or a `notice` from the debugger is one line, without an ending. */
  output: { readonly text: string; readonly category: "program" | "warning" | "log" | "notice" };
  /** The program waits for an `input` request. It can still be interrupted. */
  inputWanted: Nothing;
  /** About five times a second during anything long. */
  progress: Progress;
  resumed: { readonly backwards: boolean };
  stopped: Stop;
  /** An evaluation changed the state at this stop, so what was read before is stale. */
  changed: Nothing;
  /** A breakpoint was deleted, or has been placed anew because the program was loaded or added to. */
  breakpoint: { readonly breakpoint: Breakpoint; readonly removed: boolean };
  /** The engine's thread has died, and every request is refused from now on. */
  crashed: { readonly message: string };
}

export type EventName = keyof Events;

export interface RequestMessage {
  readonly id: number;
  readonly name: RequestName;
  readonly request: unknown;
}

export type EngineMessage =
  | { readonly kind: "reply"; readonly id: number; readonly reply: unknown }
  | {
      readonly kind: "refusal";
      readonly id: number;
      readonly message: string;
      readonly diagnostics: readonly Diagnostic[];
    }
  | { readonly kind: "event"; readonly name: EventName; readonly event: unknown };

/** The cells of the shared memory through which a front end reaches an engine that is busy. */
export const Signal = {
  /** Raised by one, with a notification, whenever the front end has sent or changed anything. */
  bell: 0,
  /** The id of the latest request that was sent before an interrupt: whatever it or an earlier one began is to end. */
  interrupted: 1,
  /** The id of the request that was last cancelled. */
  cancelled: 2,
  /** UTF-16 units of output that have been sent but not yet dealt with. */
  outputInFlight: 3,
  cells: 4,
} as const;

/** A request that could not be met. The message is for the user; diagnostics show faults in text that was given. */
export class Refusal extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(message: string, diagnostics: readonly Diagnostic[] = []) {
    super(message);
    this.diagnostics = diagnostics;
  }
}
