import { closeSync, constants, fstatSync, ftruncateSync, openSync, statSync, unlinkSync } from "node:fs";
import { resolve } from "node:path";
import { codeOf, pause, readSome, reasonOf, writeAll } from "../source/node-io.ts";
import { type Host, type HostFailure, isFailure, type OpenRequest } from "./host.ts";
import { LineReader } from "./line-reader.ts";

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
/** Output that is not for a terminal is held back until there is this much. */
const HELD_OUTPUT = 16 * 1024;
const INPUT_CHUNK = 64 * 1024;

const FAILURES: Readonly<Record<string, HostFailure["failure"]>> = {
  ENOENT: "missing",
  ENOTDIR: "missing",
  EEXIST: "exists",
  EACCES: "denied",
  EPERM: "denied",
  EROFS: "denied",
  ENOSPC: "full",
  EDQUOT: "full",
  EFBIG: "full",
  EPIPE: "closed",
};

interface OpenFile {
  readonly descriptor: number;
  readonly writable: boolean;
  /** Pipes and devices have no positions: they are read and written in the order of the requests. */
  readonly positioned: boolean;
}

export interface NodeHostOptions {
  /** The folder that relative file names start from. */
  readonly cwd?: string | undefined;
  /** A file to read in place of standard input. */
  readonly stdin?: string | undefined;
}

/** The files, clock and standard streams of this process. */
export class NodeHost implements Host {
  private readonly options: NodeHostOptions;
  private readonly files = new Map<string, OpenFile>();
  private readonly input = new LineReader();
  private inputDescriptor: number | undefined;
  private held = "";
  private heldLimit: number | undefined;

  constructor(options: NodeHostOptions = {}) {
    this.options = options;
  }

  writeConsole(text: string): HostFailure | undefined {
    this.heldLimit ??= attempt(isWatched) === true ? 0 : HELD_OUTPUT;
    this.held += text;
    return this.held.length > this.heldLimit ? this.flushConsole() : undefined;
  }

  flushConsole(): HostFailure | undefined {
    const bytes = Buffer.from(this.held);
    this.held = "";
    return attempt(() => writeAll(STANDARD_OUTPUT, bytes, null));
  }

  readConsole(): string | undefined | HostFailure {
    return this.input.read(() => {
      // A failure to write comes again at the next write.
      this.flushConsole();
      return attempt(() => {
        const { stdin } = this.options;
        this.inputDescriptor ??= stdin === undefined ? STANDARD_INPUT : openSync(this.locate(stdin), "r");
        return readSome(this.inputDescriptor, INPUT_CHUNK, null);
      });
    });
  }

  warn(message: string): void {
    this.flushConsole();
    attempt(() => writeAll(STANDARD_ERROR, Buffer.from(`warning: ${message}\n`), null));
  }

  openFile(path: string, request: OpenRequest): number | HostFailure {
    this.closeFile(path);
    let flags = request.write ? (request.empty ? constants.O_WRONLY : constants.O_RDWR) : constants.O_RDONLY;
    if (request.create !== "never") flags |= constants.O_CREAT;
    if (request.create === "only") flags |= constants.O_EXCL;
    if (request.empty) flags |= constants.O_TRUNC;
    return attempt(() => {
      const status = fstatSync(this.open(path, flags).descriptor);
      if (!status.isDirectory()) return status.size;
      this.closeFile(path);
      return failureOf({ code: "EISDIR" });
    });
  }

  readFile(path: string, position: number, length: number): Uint8Array | HostFailure {
    const read = (file: OpenFile): Uint8Array => readSome(file.descriptor, length, file.positioned ? position : null);
    const known = this.files.get(path);
    if (known !== undefined) {
      const bytes = attempt(() => read(known));
      if (!isFailure(bytes) || !known.writable) return bytes;
    }
    return attempt(() => read(this.open(path, constants.O_RDONLY)));
  }

  writeFile(path: string, position: number, bytes: Uint8Array): HostFailure | undefined {
    return attempt(() => {
      const file = this.writable(path);
      return writeAll(file.descriptor, bytes, file.positioned ? position : null);
    });
  }

  truncateFile(path: string, size: number): HostFailure | undefined {
    return attempt(() => void ftruncateSync(this.writable(path).descriptor, size));
  }

  /** Zero for a file that is absent or is a device. */
  sizeOf(path: string): number {
    const size = attempt(() => statSync(this.locate(path)).size);
    return isFailure(size) ? 0 : size;
  }

  closeFile(path: string): HostFailure | undefined {
    const file = this.files.get(path);
    this.files.delete(path);
    return file && attempt(() => void closeSync(file.descriptor));
  }

  deleteFile(path: string): HostFailure | undefined {
    this.closeFile(path);
    return attempt(() => void unlinkSync(this.locate(path)));
  }

  localTime(): number {
    const now = new Date();
    return now.getTime() - now.getTimezoneOffset() * 60_000;
  }

  processorTime(): number {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  }

  sleep(milliseconds: number): void {
    this.flushConsole();
    pause(milliseconds);
  }

  /** Programs written on Windows separate folders with backslashes. */
  private locate(path: string): string {
    return resolve(this.options.cwd ?? "", path.replaceAll("\\", "/"));
  }

  private open(path: string, flags: number): OpenFile {
    this.closeFile(path);
    const descriptor = openSync(this.locate(path), flags);
    const writable = (flags & (constants.O_WRONLY | constants.O_RDWR)) !== 0;
    const file = { descriptor, writable, positioned: fstatSync(descriptor).isFile() };
    this.files.set(path, file);
    return file;
  }

  private writable(path: string): OpenFile {
    const known = this.files.get(path);
    return known?.writable ? known : this.open(path, constants.O_RDWR | constants.O_CREAT);
  }
}

/** Whether the output may be a terminal. Asking node:tty would load all of Node's networking. */
function isWatched(): boolean {
  const output = fstatSync(STANDARD_OUTPUT);
  return output.isCharacterDevice() && output.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
}

function failureOf(error: unknown): HostFailure {
  return { failure: FAILURES[codeOf(error)] ?? "other", reason: reasonOf(error) };
}

function attempt<Result>(action: () => Result): Result | HostFailure {
  try {
    return action();
  } catch (error) {
    return failureOf(error);
  }
}
