/** The map of memory, and the form of a PADDR. Storage that is never touched costs nothing. */

const KILOBYTE = 1024;
const MEGABYTE = 1024 * KILOBYTE;

export const PAGE_SIZE = 64 * KILOBYTE;

/**
 * Words of the machine's own that compiled code reads and writes. The page before them is left empty, so that trusted
 * code that reads through onone gets zeros.
 */
export enum Cell {
  /** The counted probe that brings it to 0 calls the host. */
  Fuel = 0x10000,
  /** -1 when every probe is armed. */
  AllArmed = Fuel + 4,
  /** The end of the innermost routine frame. */
  FrameEnd = Fuel + 8,
  /** How many routine frames there are. */
  FrameCount = Fuel + 12,
  /** How many activations there are of routines that may be recursive. */
  Recursion = Fuel + 16,
  /** A store that starts outside this range changes nothing that is watched. */
  WatchStart = Fuel + 20,
  WatchLength = Fuel + 24,
  StaticSize = Fuel + 28,
  /** The number of the instruction at which code that is not trusted last jumped. */
  LatestGoto = Fuel + 32,
  /** The end of the guards that apply to the innermost run. */
  GuardsEnd = Fuel + 36,
  WorkSize = Fuel + 40,
  YieldWanted = Fuel + 44,
  // A checkpoint holds the cells from here to the end of the display.
  SystemProbes = Fuel + 48,
  InstructionProbes = Fuel + 52,
  ScanObject = Fuel + 56,
  /** How many of the save object's pointers the scan has passed. */
  ScanIndex = Fuel + 60,
}

export const DISPLAY = Cell.Fuel + 64;
export const DISPLAY_ENTRIES = 256;
export const DISPLAY_END = DISPLAY + 4 * DISPLAY_ENTRIES;

/** Each guard is three words: module, index and PADDR. */
export const GUARDS = DISPLAY_END;
export const GUARD_SIZE = 12;
export const MAX_GUARDS = 8;

/** Numbers on their way to or from the host, and exports that consist of several. Each has a slot of its own. */
export const EXCHANGE = 2 * PAGE_SIZE;
export const SLOT_SIZE = 8;
export const EXCHANGE_SLOTS = 100_000;

/** The variables of routines that can be observed. The room after the end takes the frame that overflows. */
export const FRAMES = MEGABYTE;
export const FRAMES_END = 2.5 * MEGABYTE;

/** One byte for each unit, with a `variantBit` for each table in which a system routine has its body. */
export const DIRECT = 3.5 * MEGABYTE;

/** One byte for each linked instruction: 255 when its probe is armed. */
export const ARMED = 4 * MEGABYTE;
export const MAX_INSTRUCTIONS = 6 * MEGABYTE;

export const STATICS = ARMED + MAX_INSTRUCTIONS;
export const WORK_AREA = 22 * MEGABYTE;
/** Room for the first work area. Even with a few checkpoints, that is under the 32 MB of new buffers at which V8 collects. */
export const FIRST_MEMORY_END = 30 * MEGABYTE;
export const MAX_STATIC_BYTES = WORK_AREA - STATICS;
/** Every address is a positive INT. */
export const MEMORY_END = 2048 * MEGABYTE - PAGE_SIZE;

/** A PADDR that can be run from is a unit's number followed by this many bits that choose one of its entries. */
export const ENTRY_BITS = 12;
export const ENTRY_MASK = (1 << ENTRY_BITS) - 1;
export const MAX_UNITS = 1 << (31 - ENTRY_BITS);

/** Unit 0 is nowhere and nobody. Unit 1 finishes the run. */
const FINISH_UNIT = 1;
export const FIRST_UNIT = 2;

/** Jumping to this PADDR finishes the run. */
export const FINISH_ADDRESS = FINISH_UNIT << ENTRY_BITS;

export function entryAddress(unit: number, entry: number): number {
  return (unit << ENTRY_BITS) | entry;
}

/** The PADDR of a place that is not an entry, from the instruction's number among all that are linked. */
export function placeAddress(instruction: number): number {
  return ~instruction;
}

/** A save object begins with one word: the number of its `save`, then this many bits that count its pointers. */
export const POINTER_COUNT_BITS = 12;
export const POINTER_COUNT_MASK = (1 << POINTER_COUNT_BITS) - 1;
export const MAX_SAVES = 1 << (32 - POINTER_COUNT_BITS);

/** How many activations of routines that may be recursive there can be at once. */
export const MAX_ROUTINE_DEPTH = 2000;

/** Of the WebAssembly for one unit. Well within what V8 accepts of a function. */
export const MAX_FUNCTION_BYTES = 6_000_000;
export const MAX_FUNCTION_LOCALS = 20_000;

export function roundUp(size: number, unit: number): number {
  return Math.ceil(size / unit) * unit;
}
