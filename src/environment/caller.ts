import type { Static } from "../vm/descriptors.ts";
import type { SystemContext, SystemRoutine } from "../vm/types.ts";
import { storeUnits } from "./byte-strings.ts";
import type { FileTable } from "./files/file-table.ts";
import type { Host } from "./host.ts";
import type { Notation } from "./numbers/editing.ts";
import type { RandomStreams } from "./numbers/random.ts";
import type { EnvironmentSettings } from "./settings.ts";
import { Refusal, Status } from "./status.ts";

const BLANK = 0x20;
const FOUR_BLANKS = 0x20202020;

export type Routines = Record<string, SystemRoutine>;

/** All that the system routines remember between calls. */
export interface State {
  readonly files: FileTable;
  notation: Notation;
  streams: RandomStreams;
  /** The reason for the latest refusal. */
  reason: string;
}

/** The running program as its system routines see it: its strings, its status variable, and the world around it. */
export class Caller {
  readonly machine: SystemContext;
  readonly host: Host;
  readonly settings: EnvironmentSettings;
  readonly state: State;
  private readonly variables = new Map<string, Static>();

  constructor(machine: SystemContext, host: Host, settings: EnvironmentSettings, state: State) {
    this.machine = machine;
    this.host = host;
    this.settings = settings;
    this.state = state;
  }

  /** All of memory, once it is known to contain the string. */
  memoryWith(address: number, length: number): Uint8Array {
    const { bytes } = this.machine.memory;
    if (length > 0 && (address <= 0 || address + length > bytes.length)) {
      throw new RangeError(`the ${length} bytes at address ${address} are outside memory`);
    }
    return bytes;
  }

  /** The string's own storage, to read or write. */
  bytes(address: number, length: number): Uint8Array {
    return this.memoryWith(address, length).subarray(address, address + Math.max(length, 0));
  }

  characters(address: number, length: number): string {
    this.memoryWith(address, length);
    return this.machine.memory.characters(address, length);
  }

  /** The characters without the blanks at their end, which are most of an image. */
  stripped(address: number, length: number): string {
    const bytes = this.memoryWith(address, length);
    const { memory } = this.machine;
    let end = address + length;
    while (end - 4 >= address && memory.word(end - 4) === FOUR_BLANKS) end -= 4;
    while (end > address && bytes[end - 1] === BLANK) end--;
    return memory.characters(address, end - address);
  }

  /** Writes an answer at the start of a string, and returns how much of it there was room for. */
  fill(address: number, length: number, answer: string): number {
    const part = answer.slice(0, Math.max(length, 0));
    storeUnits(this.memoryWith(address, length), address, part);
    if (part.length < answer.length) this.setStatus(Status.textTooShort);
    return part.length;
  }

  /** Returns zero, which is what a routine exports when it fails. Success leaves the status as it was. */
  setStatus(status: number): number {
    this.setVariable("STATUS", status);
    return 0;
  }

  /** Sets a global that the program has declared with this system name, if it has. */
  setVariable(id: string, value: number): void {
    let variable = this.variables.get(id);
    if (variable === undefined) {
      variable = this.machine.systemVariable(id);
      if (variable === undefined) return;
      this.variables.set(id, variable);
    }
    this.machine.memory.write(variable.address, variable.type, value);
  }

  /** The same routines, with each refusal that they throw turned into a status. */
  refusable(routines: Routines): Routines {
    const guarded =
      (routine: SystemRoutine): SystemRoutine =>
      (...imports) => {
        try {
          return routine(...imports);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          this.state.reason = error.message;
          return this.setStatus(error.status);
        }
      };
    return Object.fromEntries(Object.entries(routines).map(([id, routine]) => [id, guarded(routine)]));
  }
}
