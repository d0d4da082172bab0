import { Refusal, Status } from "../status.ts";
import type { Access } from "./access.ts";

/** The file types of the Environment Interface (7.2). */
export const FileType = {
  infile: 1,
  outfile: 2,
  printfile: 3,
  directfile: 4,
  inbytefile: 5,
  outbytefile: 6,
  directbytefile: 7,
} as const;

/** What reading an image gave. */
export interface ImageRead {
  readonly filled: number;
  /** Zero, or the status for the end of the file, a partial record or a record that was never written. */
  readonly status: number;
}

/** A file as the program holds it to be, with what is still held back. */
export interface FileExtent {
  readonly path: string;
  readonly size: number;
}

/** An open file or the console. Each kind has some of the operations, and refuses the rest. */
export abstract class DataSet {
  /** The path of a file, or the name that the console was opened by. */
  readonly name: string;
  readonly access: Access;

  constructor(name: string, access: Access) {
    this.name = name;
    this.access = access;
  }

  get isConsole(): boolean {
    return false;
  }

  /** The file that it can write to. Its size follows the later writes. */
  get output(): FileExtent | undefined {
    return undefined;
  }

  /** An independent copy, for a snapshot. */
  abstract clone(): DataSet;

  /** Hands all that has been written to the host. */
  flush(): void {}

  readImage(_image: Uint8Array): ImageRead {
    return this.refuse();
  }

  /** Writes a record, of `length` characters with the blanks that `stripped` lacks, and moves on by `spacing` lines. */
  writeImage(_stripped: string, _length: number, _spacing: number): void {
    this.refuse();
  }

  /** Writes a part of a record. */
  writePart(_part: string): void {
    this.refuse();
  }

  /** Returns false if the current record was never written. */
  deleteImage(): boolean {
    return this.refuse();
  }

  /** Returns -1 at the end of the file. */
  readByte(): number {
    return this.refuse();
  }

  writeByte(_byte: number): void {
    this.refuse();
  }

  locate(_location: number): void {
    this.refuse();
  }

  lastLocation(): number {
    return this.refuse();
  }

  private refuse(): never {
    throw new Refusal(Status.illegalUse, "this kind of file does not allow that");
  }
}
