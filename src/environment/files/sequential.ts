/** Data sets that are read or written from start to end: text files, byte streams and the console. */
import { fromCharacters, toCharacters } from "../../source/characters.ts";
import { Halt } from "../../vm/types.ts";
import { isAscii, storeUnits, unitsOf } from "../byte-strings.ts";
import type { Host, HostFailure } from "../host.ts";
import { LineReader } from "../line-reader.ts";
import { Status } from "../status.ts";
import { PROGRAM_ERROR, Termination } from "../termination.ts";
import type { Access } from "./access.ts";
import { type BufferedFile, granted } from "./buffered-file.ts";
import { DataSet, type FileExtent, type ImageRead } from "./data-set.ts";

const NEW_LINE = 10;
const READ_CHUNK = 64 * 1024;
/** The end of a character string that may be the start of a UTF-8 sequence. */
const UNFINISHED_SEQUENCE = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

abstract class TextInput extends DataSet {
  /** A line that has been read in part, as a character string, and how much of it has. */
  private line: string | undefined;
  private taken = 0;

  protected abstract nextLine(): string | undefined | HostFailure;

  private currentLine(): string | undefined {
    if (this.line === undefined) {
      const unicode = granted(this.nextLine());
      this.line = unicode === undefined || isAscii(unicode) ? unicode : toCharacters(unicode);
      this.taken = 0;
    }
    return this.line;
  }

  override readImage(image: Uint8Array): ImageRead {
    const line = this.currentLine();
    if (line === undefined) return { filled: 0, status: Status.endOfFile };
    const part = line.slice(this.taken, this.taken + image.length);
    storeUnits(image, 0, part);
    this.taken += part.length;
    if (this.taken < line.length) return { filled: part.length, status: Status.partialRecord };
    this.line = undefined;
    return { filled: part.length, status: 0 };
  }

  override readByte(): number {
    const line = this.currentLine();
    if (line === undefined) return -1;
    if (this.taken < line.length) return line.charCodeAt(this.taken++);
    this.line = undefined;
    return NEW_LINE;
  }
}

export class TextFileInput extends TextInput {
  private readonly host: Host;
  private reader = new LineReader();
  private position = 0;

  constructor(host: Host, path: string, access: Access) {
    super(path, access);
    this.host = host;
  }

  clone(): DataSet {
    return Object.assign(new TextFileInput(this.host, this.name, this.access), this, { reader: this.reader.clone() });
  }

  protected nextLine(): string | undefined | HostFailure {
    return this.reader.read(() => {
      const bytes = granted(this.host.readFile(this.name, this.position, READ_CHUNK));
      this.position += bytes.length;
      return bytes;
    });
  }
}

export class ConsoleInput extends TextInput {
  private readonly host: Host;

  constructor(host: Host, name: string, access: Access) {
    super(name, access);
    this.host = host;
  }

  override get isConsole(): boolean {
    return true;
  }

  clone(): DataSet {
    return Object.assign(new ConsoleInput(this.host, this.name, this.access), this);
  }

  protected nextLine(): string | undefined | HostFailure {
    return this.host.readConsole();
  }
}

abstract class TextOutput extends DataSet {
  /** The end of the latest part, held back because the next part may complete its character. */
  private held = "";

  /** The ending comes apart, so that the characters can be looked through without being copied. */
  protected abstract put(characters: string, ending: string): void;

  /** Trailing blanks are dropped. A spacing of zero returns to the start of the same line. */
  override writeImage(stripped: string, _length: number, spacing: number): void {
    const ending = spacing === 1 ? "\n" : spacing === 0 ? "\r" : "\n".repeat(spacing);
    this.put(this.release() + stripped, ending);
  }

  override writePart(part: string): void {
    const characters = this.release() + part;
    this.held = UNFINISHED_SEQUENCE.exec(characters.slice(-3))?.[0] ?? "";
    this.put(characters.slice(0, characters.length - this.held.length), "");
  }

  override writeByte(byte: number): void {
    this.writePart(String.fromCharCode(byte & 0xff));
  }

  /** Writes what was held back. */
  completePart(): void {
    if (this.held !== "") this.put(this.release(), "");
  }

  private release(): string {
    const { held } = this;
    this.held = "";
    return held;
  }
}

export class TextFileOutput extends TextOutput {
  private file: BufferedFile;

  constructor(file: BufferedFile, access: Access) {
    super(file.path, access);
    this.file = file;
  }

  override get output(): FileExtent {
    return this.file;
  }

  clone(): DataSet {
    return Object.assign(new TextFileOutput(this.file, this.access), this, { file: this.file.clone() });
  }

  override flush(): void {
    this.completePart();
    this.file.flush();
  }

  protected put(characters: string, ending: string): void {
    const asItIs = this.access.latin1 || isAscii(characters);
    const bytes = asItIs ? characters : unitsOf(new TextEncoder().encode(fromCharacters(characters)));
    this.file.write(this.file.size, bytes);
    this.file.write(this.file.size, ending);
    if (this.access.synchronous) this.file.flush();
  }
}

/** Ends the run if the console has failed, since the program has nowhere left to report that. */
function checkConsole(failure: HostFailure | undefined): void {
  if (failure === undefined) return;
  if (failure.failure === "closed") throw new Halt();
  throw new Termination(PROGRAM_ERROR, `cannot write the program's output: ${failure.reason}`);
}

abstract class OutputToUser extends TextOutput {
  constructor(
    protected readonly host: Host,
    name: string,
    access: Access,
  ) {
    super(name, access);
  }

  override get isConsole(): boolean {
    return true;
  }
}

export class ConsoleOutput extends OutputToUser {
  clone(): DataSet {
    return Object.assign(new ConsoleOutput(this.host, this.name, this.access), this);
  }

  override flush(): void {
    this.completePart();
    checkConsole(this.host.flushConsole());
  }

  protected put(characters: string, ending: string): void {
    const text = (isAscii(characters) ? characters : fromCharacters(characters)) + ending;
    if (text !== "") checkConsole(this.host.writeConsole(text));
  }
}

/** GNU Cim's `syserr`. Each line reaches the user as a warning does. */
export class ErrorOutput extends OutputToUser {
  private line = "";

  clone(): DataSet {
    return Object.assign(new ErrorOutput(this.host, this.name, this.access), this);
  }

  override flush(): void {
    this.completePart();
    if (this.line !== "") this.put("", "\n");
  }

  protected put(characters: string, ending: string): void {
    const lines = (this.line + characters + ending).split("\n");
    this.line = lines.pop() ?? "";
    for (const line of lines) this.host.warn(fromCharacters(line));
  }
}
