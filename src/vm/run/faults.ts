import { MAX_FUNCTION_BYTES, MAX_FUNCTION_LOCALS, MAX_ROUTINE_DEPTH } from "../layout.ts";
import type { Fault, FaultKind, RoutineFrame } from "../types.ts";

const MESSAGES: Record<FaultKind, string> = {
  "integer-overflow": "integer overflow",
  "integer-division": "integer division by zero",
  "real-division": "real division by zero",
  "short-range": "the value is outside the range of a short integer",
  conversion: "the value is outside the range of its new type",
  none: "an access through none",
  address: "the address is outside the program's storage",
  nowhere: "a jump to nowhere",
  nobody: "a call of nobody",
  "fell-off": "control has reached a point that the code says it cannot",
  switch: "the value selects none of the cases",
  recursion: `endless recursion? routine calls are nested too deep (the limit is ${MAX_ROUTINE_DEPTH})`,
  "too-large":
    "the routine or expression is too large to compile " +
    `(the limit is ${MAX_FUNCTION_BYTES / 1e6} MB of WebAssembly, with ${MAX_FUNCTION_LOCALS} locals); split it`,
  "missing-routine": "a system routine is missing",
  system: "a system routine has failed",
};

export function faultOf(fault: FaultKind, chain: readonly RoutineFrame[], message?: string, cause?: unknown): Fault {
  return { kind: "fault", fault, message: message ?? MESSAGES[fault], chain, ...(fault === "system" && { cause }) };
}

/** Ends a run from inside the host. It is no Error, so that throwing it does not walk the stack. */
export class Unwinding {
  /** A number is the PADDR that the run goes on from. */
  constructor(readonly outcome: Fault | number) {}
}
