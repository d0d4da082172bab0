/** Compiles a whole unit: to a function, or in the place of a call. */

import { Cell, DIRECT, FRAMES_END, MAX_FUNCTION_BYTES, MAX_FUNCTION_LOCALS, MAX_ROUTINE_DEPTH } from "../layout.ts";
import {
  BEGINS_INSTRUCTION,
  INDEX_SHIFT,
  indexAt,
  OPERATION_MASK,
  Operation,
  THEN_FETCH,
  WORDS,
} from "../linked-code.ts";
import { Op } from "../wasm/opcodes.ts";
import { Activation } from "./activation.ts";
import { putInExchange, takeFromExchange } from "./calls.ts";
import { gatherKnown, recall } from "./carried.ts";
import type { Chunk } from "./chunk.ts";
import { Request, SEGMENT } from "./convention.ts";
import { nativeOf } from "./natives.ts";
import { constant, Mode, Operand, ZERO } from "./operands.ts";
import { compileOperation } from "./operations.ts";
import { probe } from "./probes.ts";
import { analyseFlow, type Flow } from "./regions.ts";
import { frameLayoutOf, type Summary } from "./routines.ts";
import { NO_CONTEXT } from "./sites.ts";
import { variantBit } from "./variant.ts";
import { Writer } from "./writer.ts";

/** Temporaries are taken back between statements once this many are in use, and within one at the larger number. */
const FEW_TEMPORARIES = 24;
const MANY_TEMPORARIES = 200;

/** A unit that is too large for one function becomes a fault. */
export function compileUnit(chunk: Chunk, number: number): Writer {
  const writer = writeUnit(chunk, number, true);
  return isTooLarge(writer) ? writeUnit(chunk, number, false) : writer;
}

function isTooLarge({ code }: Writer): boolean {
  return code.length > MAX_FUNCTION_BYTES || code.locals.length > MAX_FUNCTION_LOCALS;
}

function writeUnit(chunk: Chunk, number: number, fits: boolean): Writer {
  const { program } = chunk;
  const unit = program.unit(number);
  const summary = unit.kind === "segment" ? undefined : chunk.summaries.of(number);
  const writer = new Writer(chunk, summary?.convention ?? SEGMENT, !summary);
  const body = program.body(unit.module);
  const activation = new Activation(
    writer,
    number,
    unit,
    summary?.flow ?? analyseFlow(body, unit, chunk.variant.level !== "instructions"),
    false,
  );
  writer.context = chunk.addContext(number, 0, NO_CONTEXT);
  writer.instruction = activation.module.firstInstruction + indexAt(body.words, unit.start);
  writer.site("recursion");
  if (!fits) writer.fault("too-large");
  else if (summary) compileRoutine(activation, summary);
  else compileOperations(activation);
  writer.code.op(Op.Unreachable);
  return writer;
}

/** Returns the routine's export or exit. */
export function inline(writer: Writer, number: number, flow: Flow, parameters: readonly Operand[]): readonly Operand[] {
  const { instruction, context, guard } = writer;
  const activation = new Activation(writer, number, writer.program.unit(number), flow, true);
  writer.context = writer.chunk.addContext(number, instruction, context);
  writer.guard = undefined;
  activation.variables.open(parameters);
  compileOperations(activation);
  const results = resultsOf(activation);
  writer.instruction = instruction;
  writer.context = context;
  writer.guard = guard;
  return results;
}

function compileRoutine(activation: Activation, summary: Summary): void {
  const { writer, unit } = activation;
  const { convention } = summary;
  const parameters = convention.parameters.map((kind, local) => new Operand(kind, local, 0));
  const host = (): Operand[] => callHost(activation, summary, parameters);
  const results =
    unit.kind === "routine"
      ? compileBody(activation, parameters)
      : (nativeOf(summary.unit, summary.convention)?.write(activation, parameters, host) ?? host());
  if (!writer.reachable) return;
  if (convention.result) writer.push(results[0] ?? ZERO);
  else putInExchange(writer, results);
  writer.code.op(Op.Return);
}

function callHost({ writer, number }: Activation, { convention }: Summary, parameters: Operand[]): Operand[] {
  const { code, chunk } = writer;
  if (chunk.importsTable) {
    code
      .integer(0)
      .access(Op.I32Load8U, DIRECT + number)
      .integer(variantBit(writer.variant))
      .op(Op.I32And)
      .open(Op.If);
    code.getParameters().integer(number).callIndirect(Op.ReturnCallIndirect, chunk.types.indexOf(convention)).close();
  }
  putInExchange(writer, parameters);
  writer.request(Request.System, constant(number), ZERO);
  return takeFromExchange(writer, convention.results);
}

function compileBody(activation: Activation, parameters: readonly Operand[]): readonly Operand[] {
  const { writer, unit, variables } = activation;
  const { code } = writer;
  const layout = activation.isProbed ? frameLayoutOf(writer.program, unit) : undefined;
  let frame: Operand | undefined;
  if (layout) {
    code.word(Cell.FrameEnd);
    frame = writer.pop();
    code.addToWord(Cell.FrameEnd, layout.size).addToWord(Cell.FrameCount, 1);
    writer.push(frame).integer(FRAMES_END).op(Op.I32GtU);
    writer.faultIf("recursion");
  }
  variables.open(parameters, layout && frame && { address: frame, offsets: layout.offsets });
  if (unit.mayRecurse) {
    code.addToWord(Cell.Recursion, 1).word(Cell.Recursion).integer(MAX_ROUTINE_DEPTH).op(Op.I32GtU);
    writer.faultIf("recursion");
  }
  compileOperations(activation);
  const results = resultsOf(activation);
  if (unit.mayRecurse) code.addToWord(Cell.Recursion, -1);
  if (layout) code.addToWord(Cell.FrameEnd, -layout.size).addToWord(Cell.FrameCount, -1);
  return results;
}

function resultsOf(activation: Activation): readonly Operand[] {
  const number = activation.unit.variables.findIndex(
    ({ descriptor: { kind } }) => kind === "export" || kind === "exit",
  );
  return number < 0 || !activation.writer.reachable
    ? []
    : activation.fetched(activation.variables.reference(number)).parts;
}

function compileOperations(activation: Activation): void {
  const { writer, unit, control, isProbed } = activation;
  const { words } = activation.body;
  const { firstInstruction } = activation.module;
  const probesInstructions = writer.variant.level === "instructions";
  const firstTemporary = writer.nextTemporary;
  activation.firstTemporary = firstTemporary;
  control.begin();
  for (; activation.position < unit.end; activation.position++) {
    const at = activation.position * WORDS;
    const head = words[at] ?? 0;
    const operation: Operation = head & OPERATION_MASK;
    writer.instruction = firstInstruction + (head >> INDEX_SHIFT);
    if (isTooLarge(writer)) writer.reachable = false;
    if (operation === Operation.Target || operation === Operation.Loop) control.arrive();
    else if (writer.reachable) {
      if (writer.nextTemporary > firstTemporary + FEW_TEMPORARIES) reclaimTemporaries(activation);
      if (operation === Operation.Statement) {
        if (isProbed) probe(activation, true);
      } else {
        if (probesInstructions && head & BEGINS_INSTRUCTION) probe(activation, false);
        const item = compileOperation(
          activation,
          operation,
          words[at + 1] ?? 0,
          words[at + 2] ?? 0,
          words[at + 3] ?? 0,
        );
        if (item) activation.stack.push(head & THEN_FETCH ? activation.fetched(item) : item);
      }
    }
    control.closeLoops();
  }
  if (unit.kind === "segment" && writer.reachable) control.goto(constant(unit.next));
  control.end();
}

/** Keeps a function's locals few, since the time that V8 takes grows with their number. */
function reclaimTemporaries(activation: Activation): void {
  const { writer, variables, stack, firstTemporary: first } = activation;
  if (activation.isInlined) return;
  if (stack.length > 0 && (writer.nextTemporary < first + MANY_TEMPORARIES || stack.length > FEW_TEMPORARIES)) return;
  if (stack.length > 0 && activation.control.holdsStack) return;
  const carried = gatherKnown(writer);
  variables.forget();
  writer.facts = undefined;
  writer.nextTemporary = first;
  const sources: Operand[] = [];
  const targets: Operand[] = [];
  activation.stack = stack.map((item) => {
    if (item.mode === Mode.Local) return item;
    const parts = item.parts.map((part) => {
      if (part.isConstant) return part;
      const moved = writer.temporary(part.kind);
      sources.push(part);
      targets.push(moved);
      return moved;
    });
    return item.with(parts);
  });
  writer.move(targets, sources);
  recall(writer, carried);
}
