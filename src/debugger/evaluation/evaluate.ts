/** Typed input, whose effects last. */
import type { Diagnostic } from "../../source/diagnostic.ts";
import type { Arrival } from "../control/stops.ts";
import { describeStop, makeStop } from "../control/stops.ts";
import type { Session } from "../engine/session.ts";
import { ENDS_PROGRAM } from "../history/aside.ts";
import type { Task } from "../history/conductor.ts";
import { Journal } from "../history/journal.ts";
import { FASTEST } from "../history/moment.ts";
import type { Evaluation, RunTimeError } from "../protocol.ts";
import type { Input } from "../subject.ts";
import { errorOfInput, lookAt } from "./look.ts";
import { tryOut } from "./trial.ts";

export interface Typed {
  readonly input: Input;
  /** How it would be typed again. */
  readonly script: string | undefined;
  readonly warnings: readonly Diagnostic[];
}

export interface Outcome {
  readonly evaluation: Evaluation;
  readonly changed: boolean;
}

function failed(error: RunTimeError | string): Outcome {
  const failure = typeof error === "string" ? { message: error, frames: [], omitted: 0 } : error;
  return { evaluation: { kind: "failed", error: failure }, changed: false };
}

/** Makes the present the end of the record. Returns what the user should know of that. */
function dropFuture({ history, execution, surroundings }: Session): string[] {
  const hadFuture = history.hasFuture(execution.now);
  const { lines, wroteConsole, wroteFiles } = history.cut(execution.now);
  history.outlet.world.unread(lines);
  surroundings.forget(execution.now);
  if (!hadFuture) return [];
  return [
    "this changes the past, so the recorded future has been dropped",
    ...(wroteConsole ? ["what that future has printed stays, and may come again"] : []),
    ...(wroteFiles ? ["the files that are open lose what it added to them, and its other changes to files stay"] : []),
    ...(lines.length > 0 ? ["the input that it read will be read again"] : []),
  ];
}

function heapBytesOf({ subject }: Session): Uint8Array | undefined {
  return subject.heap && subject.machine.memory.bytes.subarray(subject.machine.workStart, subject.heap.top());
}

/**
 * Runs input at a stop. It is tried first and undone, so that a failure leaves the stop and its future as they were.
 * Then it is made an edit, which runs it again from the journal of the trial.
 */
export function evaluateAtStop(session: Session, { input, script, warnings }: Typed): Outcome {
  const { execution, history, subject, surroundings } = session;
  if (input.pure) return { evaluation: lookAt(session, input), changed: false };
  if (history.phase !== undefined && input.isSimula) {
    return {
      evaluation: lookAt(session, input, ["inside a collection, a call has no lasting effect"]),
      changed: false,
    };
  }

  const { references } = surroundings;
  const settled = session.isSettled;
  const journal = new Journal();
  const isPast = history.hasFuture(execution.now);
  const heap = input.hasValue && isPast ? heapBytesOf(session)?.slice() : undefined;
  const terms = { settled, host: journal.record(history.outlet.world) };
  const verdict = tryOut(session, input, terms, (attempt, mishap): Outcome | undefined => {
    if (mishap) return failed(errorOfInput(session, input, mishap));
    const obstacle = attempt.obstacle();
    if (obstacle !== undefined && !input.hasValue) return failed(obstacle);
    const isHarmless = heap && journal.isEmpty && Buffer.compare(heap, heapBytesOf(session) ?? heap) === 0;
    if (obstacle === undefined && !isHarmless) return undefined;
    const notes = obstacle === undefined ? [] : [`its effects were not kept: ${obstacle}`];
    return { evaluation: { kind: "done", value: attempt.value(references, true), notes, warnings }, changed: false };
  });
  if (verdict && !isPast && journal.hasWrittenFiles) history.outlet.trim(subject.outputs());
  if (verdict) return verdict;

  const notes = [...input.declares, ...dropFuture(session)];
  const edit = { moment: execution.now, input, settled, journal, script };
  const { selected, stop } = session;
  history.add(edit);
  references.clear();
  // The input has made its own writes already, and may close a file, so the sizes are read after it.
  const outputs = subject.outputs();
  const value = execution.makeEdit(edit, (attempt) => attempt.value(references, !settled));
  if (isPast) history.outlet.trim([...outputs, ...subject.outputs()]);
  session.lookAfresh();
  session.selected = selected && (session.frameAt(selected.coroutine, selected.index) ?? selected);
  session.stop = stop && { ...stop, past: false, time: history.phase ? stop.time : subject.simulatedTime() };
  return { evaluation: { kind: "done", value, notes, warnings }, changed: true };
}

/** Makes an input the next thing that the program does. */
export function addDetour(session: Session, input: Input, script?: string): string[] {
  const { execution, history, subject } = session;
  if (history.hasFuture(execution.now)) history.outlet.trim(subject.outputs());
  const notes = dropFuture(session);
  history.add({ moment: execution.now, input, settled: true, journal: undefined, script });
  return notes;
}

/** Without a program: goes back to before the input that is under way, and forgets it. */
export function* abandonInput(session: Session): Task {
  const { execution, history } = session;
  const origin = history.made.findLast(({ journal }) => !journal)?.moment ?? execution.now;
  yield* execution.travel(origin, FASTEST, false);
  if (history.cut(origin).wroteFiles) history.outlet.trim(session.subject.outputs());
  session.surroundings.forget(origin);
}

/** Without a program, input is the program: `run` runs it, and may come to a breakpoint. */
export function* evaluateAsProgram(session: Session, typed: Typed, run: () => Task<Arrival>): Task<Outcome> {
  const { execution, subject, surroundings } = session;
  const { input, warnings } = typed;
  const notes = [...input.declares, ...addDetour(session, input, typed.script)];
  const arrival = yield* run();
  const { occasion } = execution;
  const { attempt } = session.history.tally;
  const fault = occasion.kind === "fault" ? { ...subject.explain(occasion.fault), fault: occasion.fault } : undefined;
  let failure: Outcome | undefined;
  if (fault && !fault.caught) failure = failed(errorOfInput(session, input, fault));
  else if (occasion.kind === "end") failure = attempt?.hasReturned() ? undefined : failed(ENDS_PROGRAM.message);
  else if (arrival.reason?.kind === "pause") failure = failed("interrupted");
  else return { evaluation: { kind: "stopped", stop: yield* makeStop(session, arrival) }, changed: false };

  if (failure) yield* abandonInput(session);
  describeStop(session, {});
  if (failure) return { ...failure, changed: true };
  return {
    evaluation: { kind: "done", value: attempt?.value(surroundings.references, false), notes, warnings },
    changed: true,
  };
}
