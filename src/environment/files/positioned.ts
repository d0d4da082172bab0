/** Data sets whose bytes are never converted: byte files, and direct files of images. */
import { Refusal, Status } from "../status.ts";
import type { Access } from "./access.ts";
import type { BufferedFile } from "./buffered-file.ts";
import { DataSet, type FileExtent, type ImageRead } from "./data-set.ts";

export const GREATEST_LOCATION = 2 ** 31 - 2;

const NEW_LINE = 10;
const RETURN = 13;

abstract class PositionedDataSet extends DataSet {
  protected file: BufferedFile;
  /** The record or byte that is read or written next, counted from one. */
  protected location = 1;
  /** In a file opened for appending, the last location that it had then. */
  private lastProtected = 0;

  constructor(file: BufferedFile, access: Access) {
    super(file.path, access);
    this.file = file;
  }

  override get output(): FileExtent | undefined {
    return this.access.write ? this.file : undefined;
  }

  /** Moves past what the file holds, and protects that from being written. */
  startAppending(): void {
    this.lastProtected = this.lastLocation();
    this.location = this.lastProtected + 1;
  }

  override flush(): void {
    this.file.flush();
  }

  override locate(location: number): void {
    if (location < 1) throw new Refusal(Status.locationOutOfRange, `there is no location ${location}`);
    this.location = location;
  }

  protected checkReading(): void {
    if (!this.access.read) throw new Refusal(Status.noReadAccess, 'its access mode is "writeonly"');
  }

  protected checkWriting(): void {
    if (!this.access.write) throw new Refusal(Status.noWriteAccess, 'its access mode is "readonly"');
    if (this.location > GREATEST_LOCATION) throw new Refusal(Status.fileFull, "it has reached its greatest location");
    if (this.location <= this.lastProtected) {
      const reason = `its access mode is "append", and location ${this.location} is among the ${this.lastProtected} that it had`;
      throw new Refusal(Status.locationOutOfRange, reason);
    }
  }

  protected written(): void {
    this.location++;
    if (this.access.synchronous) this.file.flush();
  }
}

export class ByteFile extends PositionedDataSet {
  clone(): DataSet {
    return Object.assign(new ByteFile(this.file, this.access), this, { file: this.file.clone() });
  }

  override lastLocation(): number {
    return Math.min(this.file.size, GREATEST_LOCATION);
  }

  override readByte(): number {
    this.checkReading();
    const byte = this.file.byteAt(this.location - 1);
    if (byte >= 0) this.location++;
    return byte;
  }

  override writeByte(byte: number): void {
    this.checkWriting();
    this.file.setByte(this.location - 1, byte);
    this.written();
  }
}

/**
 * Records of one length, each followed by a line end, so that the file is also a text file. A file that exists keeps
 * the line ends that it has, which may be none. A record that was never written is all zeros.
 */
export class RecordFile extends PositionedDataSet {
  private readonly length: number;
  private readonly ending: string;

  constructor(file: BufferedFile, access: Access, length: number, ending: string = endingOf(file, length)) {
    super(file, access);
    this.length = length;
    this.ending = ending;
  }

  clone(): DataSet {
    const copy = new RecordFile(this.file, this.access, this.length, this.ending);
    return Object.assign(copy, this, { file: this.file.clone() });
  }

  override lastLocation(): number {
    return Math.min(Math.ceil(this.file.size / this.stride), GREATEST_LOCATION);
  }

  override readImage(image: Uint8Array): ImageRead {
    this.checkReading();
    this.checkLength(image.length, Status.imageTooShort);
    const location = this.location++;
    if (location > this.lastLocation()) return { filled: 0, status: Status.endOfFile };
    if (!this.isWritten(location)) return { filled: 0, status: Status.undefinedRecord };
    const start = this.startOf(location);
    const filled = Math.min(this.length, this.file.size - start);
    for (let index = 0; index < filled; index++) image[index] = this.file.byteAt(start + index);
    return { filled, status: 0 };
  }

  override writeImage(stripped: string, length: number): void {
    this.checkWriting();
    this.checkLength(length, Status.imageTooLong);
    this.file.write(this.startOf(this.location), stripped.padEnd(length) + this.ending);
    this.written();
  }

  override deleteImage(): boolean {
    this.checkWriting();
    let last = this.lastLocation();
    if (this.location > last || !this.isWritten(this.location)) return false;
    this.file.write(this.startOf(this.location), "\0".repeat(this.stride));
    if (this.location === last) {
      while (last > 0 && !this.isWritten(last)) last--;
      this.file.truncate(last * this.stride);
    }
    this.written();
    return true;
  }

  private get stride(): number {
    return this.length + this.ending.length;
  }

  private startOf(location: number): number {
    return (location - 1) * this.stride;
  }

  private isWritten(location: number): boolean {
    const start = this.startOf(location);
    for (let index = 0; index < this.stride; index++) if (this.file.byteAt(start + index) > 0) return true;
    return false;
  }

  private checkLength(length: number, status: number): void {
    if (length === this.length) return;
    throw new Refusal(status, `its image has ${length} characters, but had ${this.length} when it was opened`);
  }
}

/** The last record of a file is always a written one, so it shows how records end. */
function endingOf(file: BufferedFile, length: number): string {
  const { size } = file;
  if (size === 0) return "\n";
  if (file.byteAt(size - 1) === NEW_LINE) {
    if (size % (length + 2) === 0 && file.byteAt(size - 2) === RETURN) return "\r\n";
    if (size % (length + 1) === 0) return "\n";
  }
  // The last line of a text file may lack its ending.
  if (file.byteAt(length) === NEW_LINE) return "\n";
  if (file.byteAt(length) === RETURN && file.byteAt(length + 1) === NEW_LINE) return "\r\n";
  if (size % length === 0) return "";
  throw new Refusal(Status.illegalRecordFormat, `it does not consist of images of ${length} characters`);
}
