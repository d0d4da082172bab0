import type { Host } from "../../environment/host.ts";

/** What was lost by cutting a journal short. */
export interface LostFuture {
  /** The console lines that had been read, in order. */
  readonly lines: readonly string[];
  readonly wroteConsole: boolean;
  readonly wroteFiles: boolean;
}

const ENTRY_BYTES = 32;

/**
 * What a run was told by the outside world, call by call. Calls that have been recorded are answered from the record
 * and do not reach the world again. Most calls return nothing, and those are only counted.
 */
export class Journal {
  /** The numbers of the calls that had a result, ascending, and their results. */
  private calls: number[] = [];
  private results: unknown[] = [];
  private consoleReads: number[] = [];
  private nextEntry = 0;
  private recorded = 0;
  private made = 0;
  private lastConsoleWrite = -1;
  private lastFileWrite = -1;
  private size = 0;

  /** How many calls the run has made so far. */
  get position(): number {
    return this.made;
  }

  get bytes(): number {
    return this.size;
  }

  get isEmpty(): boolean {
    return this.recorded === 0;
  }

  get hasWrittenFiles(): boolean {
    return this.lastFileWrite >= 0;
  }

  seek(position: number): void {
    this.made = position;
    this.nextEntry = firstAtOrAfter(this.calls, position);
  }

  /** A host that records what `world` answers. If `world` throws, nothing is recorded and the call can be made again. */
  record(world: Host): Host {
    const changeFile = <Result>(call: () => Result): Result =>
      this.pass(() => {
        this.lastFileWrite = this.made;
        return call();
      });
    return {
      writeConsole: (text) =>
        this.pass(() => {
          this.lastConsoleWrite = this.made;
          return world.writeConsole(text);
        }),
      flushConsole: () => this.pass(() => world.flushConsole()),
      readConsole: () =>
        this.pass(() => {
          const line = world.readConsole();
          if (typeof line === "string") this.consoleReads.push(this.made);
          return line;
        }),
      warn: (message) => this.pass(() => world.warn(message)),
      openFile: (path, request) => this.pass(() => world.openFile(path, request)),
      readFile: (path, position, length) => this.pass(() => world.readFile(path, position, length)),
      writeFile: (path, position, bytes) => changeFile(() => world.writeFile(path, position, bytes)),
      truncateFile: (path, size) => changeFile(() => world.truncateFile(path, size)),
      closeFile: (path) => this.pass(() => world.closeFile(path)),
      deleteFile: (path) => changeFile(() => world.deleteFile(path)),
      localTime: () => this.pass(() => world.localTime()),
      processorTime: () => this.pass(() => world.processorTime()),
      sleep: (milliseconds) => this.pass(() => world.sleep(milliseconds)),
    };
  }

  /** Forgets the calls after the present one. */
  cut(): LostFuture {
    const reads = this.consoleReads.splice(firstAtOrAfter(this.consoleReads, this.made));
    const lost: LostFuture = {
      lines: reads.map((call) => String(this.results[firstAtOrAfter(this.calls, call)])),
      wroteConsole: this.lastConsoleWrite >= this.made,
      wroteFiles: this.lastFileWrite >= this.made,
    };
    this.calls.length = this.nextEntry;
    for (const result of this.results.splice(this.nextEntry)) this.size -= bytesOf(result);
    this.recorded = this.made;
    if (lost.wroteConsole) this.lastConsoleWrite = this.made - 1;
    if (lost.wroteFiles) this.lastFileWrite = this.made - 1;
    return lost;
  }

  /** Frees the calls before a position, to which the run must never return. */
  forgetBefore(position: number): void {
    const count = firstAtOrAfter(this.calls, position);
    for (const result of this.results.slice(0, count)) this.size -= bytesOf(result);
    this.calls = this.calls.slice(count);
    this.results = this.results.slice(count);
    this.consoleReads = this.consoleReads.slice(firstAtOrAfter(this.consoleReads, position));
    this.nextEntry -= count;
  }

  private pass<Result>(call: () => Result): Result {
    if (this.made < this.recorded) {
      const known = this.calls[this.nextEntry] === this.made++;
      return (known ? this.results[this.nextEntry++] : undefined) as Result;
    }
    const result = call();
    if (result !== undefined) {
      this.calls.push(this.made);
      this.results.push(result);
      this.nextEntry++;
      this.size += bytesOf(result);
    }
    this.recorded = ++this.made;
    return result;
  }
}

function bytesOf(result: unknown): number {
  if (result instanceof Uint8Array) return ENTRY_BYTES + result.buffer.byteLength;
  return ENTRY_BYTES + (typeof result === "string" ? 2 * result.length : 0);
}

/** The index of the first of some ascending numbers that is not below `wanted`. */
export function firstAtOrAfter(ascending: readonly number[], wanted: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ascending[middle] ?? 0) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
