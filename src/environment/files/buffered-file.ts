import { storeUnits } from "../byte-strings.ts";
import { type Host, type HostFailure, isFailure } from "../host.ts";
import { Refusal, Status } from "../status.ts";

/** Every snapshot copies this much for each open file. */
const WINDOW = 8192;

const STATUSES: Readonly<Record<HostFailure["failure"], number>> = {
  missing: Status.noSuchFile,
  exists: Status.fileExists,
  denied: Status.noWriteAccess,
  full: Status.fileFull,
  closed: Status.inputOutputError,
  other: Status.inputOutputError,
};

/** A result from the host, unless it is a failure, which is thrown. */
export function granted<Result>(result: Result | HostFailure): Result {
  if (isFailure(result)) throw new Refusal(STATUSES[result.failure], result.reason);
  return result;
}

/** The bytes of one file, seen through a window so that the host is asked only now and then. */
export class BufferedFile {
  readonly path: string;
  size: number;
  private readonly host: Host;
  private window = new Uint8Array(WINDOW);
  /** The window holds `filled` bytes of the file, from `start` on. */
  private start = 0;
  private filled = 0;
  /** The part of the window that the host has not been given; empty when `changedFrom >= changedTo`. */
  private changedFrom = WINDOW;
  private changedTo = 0;

  constructor(host: Host, path: string, size: number) {
    this.host = host;
    this.path = path;
    this.size = size;
  }

  clone(): BufferedFile {
    return Object.assign(new BufferedFile(this.host, this.path, this.size), this, { window: this.window.slice() });
  }

  /** Returns -1 past the end. */
  byteAt(position: number): number {
    if (position < this.start || position >= this.start + this.filled) {
      this.flush();
      const bytes = granted(this.host.readFile(this.path, position, WINDOW));
      this.window.set(bytes);
      this.start = position;
      this.filled = bytes.length;
      if (bytes.length === 0) return -1;
    }
    return this.window[position - this.start] ?? -1;
  }

  setByte(position: number, byte: number): void {
    const offset = this.offsetFor(position);
    this.window[offset] = byte;
    this.noteChange(offset, offset + 1);
  }

  /** Writes a string whose units are bytes. */
  write(position: number, units: string): void {
    for (let written = 0; written < units.length; ) {
      const offset = this.offsetFor(position + written);
      const part = units.slice(written, written + WINDOW - offset);
      storeUnits(this.window, offset, part);
      this.noteChange(offset, offset + part.length);
      written += part.length;
    }
  }

  truncate(size: number): void {
    this.flush();
    granted(this.host.truncateFile(this.path, size));
    this.size = size;
    this.filled = 0;
  }

  /** A failure is reported once: the bytes that could not be written are dropped. */
  flush(): void {
    if (this.changedFrom >= this.changedTo) return;
    const position = this.start + this.changedFrom;
    const bytes = this.window.slice(this.changedFrom, this.changedTo);
    this.changedFrom = WINDOW;
    this.changedTo = 0;
    granted(this.host.writeFile(this.path, position, bytes));
  }

  /** Moves the window, if it has to, so that a byte can be written at the position. */
  private offsetFor(position: number): number {
    const offset = position - this.start;
    if (offset >= 0 && offset <= this.filled && offset < WINDOW) return offset;
    this.flush();
    this.start = position;
    this.filled = 0;
    return 0;
  }

  private noteChange(from: number, to: number): void {
    this.changedFrom = Math.min(this.changedFrom, from);
    this.changedTo = Math.max(this.changedTo, to);
    this.filled = Math.max(this.filled, to);
    this.size = Math.max(this.size, this.start + to);
  }
}
