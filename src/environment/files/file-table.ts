import { Halt } from "../../vm/types.ts";
import { type Host, isFailure, type OpenRequest } from "../host.ts";
import { Refusal, Status } from "../status.ts";
import { Termination } from "../termination.ts";
import { type Access, checkByteSize, DEFAULT_ACCESS, withActions } from "./access.ts";
import { BufferedFile, granted } from "./buffered-file.ts";
import { type DataSet, type FileExtent, FileType } from "./data-set.ts";
import { ByteFile, RecordFile } from "./positioned.ts";
import { ConsoleInput, ConsoleOutput, ErrorOutput, TextFileInput, TextFileOutput } from "./sequential.ts";

const MOST_OPEN_FILES = 255;

/** These names always mean the program's own console, which under a debugger is not that of the process. */
const CONSOLE_INPUT = /^(sysin|tty:|\/dev\/(stdin|tty))$/i;
const CONSOLE_OUTPUT = /^(sysout|systrace|tty:|console:.*|\/dev\/(stdout|tty))$/i;

export type FileTableSnapshot = readonly (DataSet | undefined)[];

/** The open data sets, by key. */
export class FileTable {
  /** For whole lines from a program that has opened nothing. */
  readonly console: DataSet;
  private readonly host: Host;
  private dataSets: (DataSet | undefined)[] = [];

  constructor(host: Host) {
    this.host = host;
    this.console = new ConsoleOutput(host, "sysout", DEFAULT_ACCESS);
  }

  snapshot(): FileTableSnapshot {
    return this.dataSets.map((dataSet) => dataSet?.clone());
  }

  restore(snapshot: FileTableSnapshot): void {
    this.dataSets = snapshot.map((dataSet) => dataSet?.clone());
  }

  get outputs(): FileExtent[] {
    return this.dataSets.flatMap((dataSet) => dataSet?.output ?? []);
  }

  get(key: number): DataSet {
    const dataSet = this.dataSets[key - 1];
    if (dataSet === undefined) throw new Refusal(Status.invalidKey, "it is not open");
    return dataSet;
  }

  /** The data set for a read, which on the console must come after all of the prompt. */
  forReading(key: number): DataSet {
    const dataSet = this.get(key);
    if (dataSet.isConsole) for (const other of this.dataSets) if (other instanceof ConsoleOutput) other.completePart();
    return dataSet;
  }

  /** Returns the key. */
  open(specification: string, type: number, actions: string, imageLength: number): number {
    const name = specification.trim();
    if (name === "" || name.includes("\0")) throw new Refusal(Status.illegalName, "that is not a file name");
    const free = this.dataSets.indexOf(undefined);
    const index = free < 0 ? this.dataSets.length : free;
    if (index >= MOST_OPEN_FILES) {
      throw new Refusal(Status.tooManyKeys, `the limit of ${MOST_OPEN_FILES} open files has been reached`);
    }
    if (type >= FileType.inbytefile) checkByteSize(actions);
    this.dataSets[index] = this.connect(name, type, withActions(DEFAULT_ACCESS, actions), imageLength);
    return index + 1;
  }

  /** Refuses unless there is such a file. */
  lookUp(specification: string): void {
    const name = specification.trim();
    if (CONSOLE_INPUT.test(name) || CONSOLE_OUTPUT.test(name)) return;
    granted(this.host.openFile(name, { write: false, create: "never", empty: false }));
    this.host.closeFile(name);
  }

  close(key: number, actions: string): void {
    const dataSet = this.get(key);
    this.dataSets[key - 1] = undefined;
    if (dataSet.isConsole) {
      dataSet.flush();
      return;
    }
    try {
      dataSet.flush();
    } finally {
      granted(this.host.closeFile(dataSet.name));
    }
    if (withActions(dataSet.access, actions).purge) granted(this.host.deleteFile(dataSet.name));
  }

  /** Writes out every data set, and leaves it open. Returns what went wrong first. */
  flushAll(): string | undefined {
    let problem: string | undefined;
    for (const dataSet of [...this.dataSets, this.console]) {
      try {
        dataSet?.flush();
      } catch (error) {
        if (error instanceof Refusal) problem ??= `cannot write "${dataSet?.name}": ${error.message}`;
        else if (error instanceof Termination) problem ??= error.message;
        else if (!(error instanceof Halt)) throw error;
      }
    }
    return problem;
  }

  private connect(name: string, type: number, access: Access, imageLength: number): DataSet {
    const reads = type === FileType.infile || type === FileType.inbytefile;
    const direct = type === FileType.directfile || type === FileType.directbytefile;
    if (reads && CONSOLE_INPUT.test(name)) return new ConsoleInput(this.host, name, access);
    if (!reads && !direct && CONSOLE_OUTPUT.test(name)) return new ConsoleOutput(this.host, name, access);
    if (!reads && !direct && name === "syserr") return new ErrorOutput(this.host, name, access);
    if (type === FileType.directfile && imageLength < 1) throw new Refusal(Status.illegalUse, "its image is notext");

    // What the program has written through another file object is there for this one to read.
    for (const other of this.dataSets) if (other?.name === name) other.flush();
    const size = this.openFile(name, {
      write: !reads && (!direct || access.write),
      create: reads ? "never" : access.create,
      empty: !reads && !direct && !access.append,
    });
    if (type === FileType.infile) return new TextFileInput(this.host, name, access);
    const file = new BufferedFile(this.host, name, size);
    if (type === FileType.outfile || type === FileType.printfile) return new TextFileOutput(file, access);
    const own = direct ? access : { ...access, read: reads, write: !reads };
    const dataSet = type === FileType.directfile ? new RecordFile(file, own, imageLength) : new ByteFile(file, own);
    if (access.append && !reads) dataSet.startAppending();
    return dataSet;
  }

  /** The mode "create" is there to protect what a file holds, so it accepts one that holds nothing. */
  private openFile(path: string, request: OpenRequest): number {
    const result = this.host.openFile(path, request);
    if (!isFailure(result) || result.failure !== "exists") return granted(result);
    if (this.host.openFile(path, { ...request, create: "never", empty: false }) === 0) return 0;
    this.host.closeFile(path);
    throw new Refusal(Status.fileExists, 'it exists already, and its access mode is "create"');
  }
}
