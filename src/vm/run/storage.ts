import { Cell, DISPLAY_END, FIRST_MEMORY_END, FRAMES, MEMORY_END, PAGE_SIZE, STATICS, WORK_AREA } from "../layout.ts";
import { Memory } from "../memory.ts";
import type { Program } from "../program.ts";
import { type Checkpoint, LinkError } from "../types.ts";

const SAVED_CELLS = DISPLAY_END - Cell.SystemProbes;

/** The saved cells, the statics and the start of the work area, one after the other. */
interface Copy extends Checkpoint {
  readonly bytes: Uint8Array;
  readonly staticSize: number;
  readonly workSize: number;
  readonly workCopied: number;
}

function reserveMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: FIRST_MEMORY_END / PAGE_SIZE, maximum: MEMORY_END / PAGE_SIZE });
  } catch {
    const remedy = "raise the limit (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler";
    throw new LinkError(`Node cannot reserve the 10 GB of addresses that WebAssembly takes; ${remedy}`);
  }
}

/** The machine's memory: its growth, and copies of it. */
export class Storage {
  readonly wasm = reserveMemory();
  readonly memory = new Memory(this.wasm.buffer);
  private staticSize = 0;
  /** The greatest size that the work area has had. WebAssembly's memory cannot shrink. */
  private touched = 0;

  constructor(private readonly program: Program) {
    this.memory.setWord(Cell.FrameEnd, FRAMES);
    this.addStatics();
  }

  get workSize(): number {
    return this.memory.word(Cell.WorkSize);
  }

  /** Brings in the statics of the modules that have been linked since the last call. */
  addStatics(): void {
    const { statics, staticSize, header } = this.program;
    this.memory.bytes.set(statics.bytes.subarray(this.staticSize, staticSize), STATICS + this.staticSize);
    for (const address of header.largestSaveHolders) this.memory.setWord(address, header.largestSave);
    this.memory.setWord(Cell.StaticSize, staticSize);
    this.staticSize = staticSize;
  }

  resizeWorkArea(size: number): boolean {
    const { memory } = this;
    if (!(size >= 0 && WORK_AREA + size <= MEMORY_END)) return false;
    const lack = WORK_AREA + size - memory.bytes.length;
    if (lack > 0) {
      try {
        this.wasm.grow(Math.ceil(lack / PAGE_SIZE));
      } catch {
        return false;
      }
      memory.attach(this.wasm.buffer);
    }
    memory.bytes.fill(0, WORK_AREA + this.workSize, WORK_AREA + Math.min(size, this.touched));
    this.touched = Math.max(this.touched, size);
    memory.setWord(Cell.WorkSize, size);
    return true;
  }

  checkpoint(clock: number, end: number | undefined, spare: Checkpoint | undefined): Checkpoint {
    const { staticSize, workSize } = this;
    const workCopied = this.workBefore(end);
    const needed = SAVED_CELLS + staticSize + workCopied;
    // A heap swells and shrinks between collections. Room that is never written takes no memory.
    const room = Math.min(workSize - workCopied, 2 * workCopied);
    const offered = spare as Copy | undefined;
    const fits = offered && offered.bytes.length >= needed && offered.size <= 4 * needed;
    const bytes = fits ? offered.bytes : Buffer.allocUnsafeSlow(needed + room);
    const live = this.memory.bytes;
    bytes.set(live.subarray(Cell.SystemProbes, DISPLAY_END));
    bytes.set(live.subarray(STATICS, STATICS + staticSize), SAVED_CELLS);
    bytes.set(live.subarray(WORK_AREA, WORK_AREA + workCopied), SAVED_CELLS + staticSize);
    const copy: Copy = {
      clock,
      size: Math.max(needed, fits ? offered.size : 0),
      bytes,
      staticSize,
      workSize,
      workCopied,
    };
    return copy;
  }

  restore(checkpoint: Checkpoint, clear: boolean): void {
    const { bytes, staticSize, workSize, workCopied } = checkpoint as Copy;
    const work = SAVED_CELLS + staticSize;
    const live = this.memory.bytes;
    live.set(bytes.subarray(0, SAVED_CELLS), Cell.SystemProbes);
    live.set(bytes.subarray(SAVED_CELLS, work), STATICS);
    live.set(bytes.subarray(work, work + workCopied), WORK_AREA);
    if (clear) live.fill(0, WORK_AREA + workCopied, WORK_AREA + workSize);
    this.memory.setWord(Cell.WorkSize, workSize);
    this.staticSize = staticSize;
    this.addStatics();
  }

  copy(end: number | undefined): Memory {
    const workEnd = WORK_AREA + this.workBefore(end);
    const copy = new Memory(new ArrayBuffer(workEnd));
    for (const [start, stop] of [
      [Cell.Fuel, DISPLAY_END],
      [FRAMES, this.memory.word(Cell.FrameEnd)],
      [STATICS, STATICS + this.staticSize],
      [WORK_AREA, workEnd],
    ]) {
      copy.bytes.set(this.memory.bytes.subarray(start, stop), start);
    }
    return copy;
  }

  private workBefore(end: number | undefined): number {
    return end === undefined ? this.workSize : Math.max(0, Math.min(end - WORK_AREA, this.workSize));
  }
}
