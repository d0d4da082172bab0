import type { FileExtent } from "../../environment/files/data-set.ts";
import type { Host } from "../../environment/host.ts";
import { Journal } from "./journal.ts";

/** The real outside world of a program under debugging. */
export interface World extends Host {
  /** Gives back lines that were read in a future that has been dropped. They are read again first. */
  unread(lines: readonly string[]): void;
  /** Cuts a file down to a size. One that is no longer, or is gone, is left alone. */
  shorten(path: string, size: number): void;
}

/** A host that passes each call to whichever host is current. */
export function forwardingHost(current: () => Host): Host {
  return {
    writeConsole: (text) => current().writeConsole(text),
    flushConsole: () => current().flushConsole(),
    readConsole: () => current().readConsole(),
    warn: (message) => current().warn(message),
    openFile: (path, request) => current().openFile(path, request),
    readFile: (path, position, length) => current().readFile(path, position, length),
    writeFile: (path, position, bytes) => current().writeFile(path, position, bytes),
    truncateFile: (path, size) => current().truncateFile(path, size),
    closeFile: (path) => current().closeFile(path),
    deleteFile: (path) => current().deleteFile(path),
    localTime: () => current().localTime(),
    processorTime: () => current().processorTime(),
    sleep: (milliseconds) => current().sleep(milliseconds),
  };
}

/** A program's way out, which the debugger leads through a journal, or somewhere else for the time of an evaluation. */
export class Outlet {
  readonly journal = new Journal();
  /** What the program is given. */
  readonly host: Host = {
    ...forwardingHost(() => this.current),
    openFile: (path, request) => {
      this.hasOutputFiles ||= request.write;
      return this.current.openFile(path, request);
    },
  };
  hasOutputFiles = false;
  private current: Host;

  constructor(readonly world: World) {
    this.current = this.journal.record(world);
  }

  /** Takes off the ends of the program's open files what was added by a future or an input that has been dropped. */
  trim(files: readonly FileExtent[]): void {
    const sizes = new Map<string, number>();
    for (const { path, size } of files) sizes.set(path, Math.max(size, sizes.get(path) ?? 0));
    for (const [path, size] of sizes) this.world.shorten(path, size);
  }

  through<Result>(host: Host, run: () => Result): Result {
    const usual = this.current;
    this.current = host;
    try {
      return run();
    } finally {
      this.current = usual;
    }
  }
}

/** The world as an expression that must leave no trace sees it: files and clocks can be read, and output is dropped. */
export function onlookersHost(world: Host): Host {
  const refusal = { failure: "denied", reason: "an expression that is only being looked at cannot do that" } as const;
  return {
    ...forwardingHost(() => world),
    writeConsole: () => undefined,
    flushConsole: () => undefined,
    readConsole: () => refusal,
    warn: () => undefined,
    openFile: (path, request) =>
      request.write || request.create !== "never" || request.empty ? refusal : world.openFile(path, request),
    writeFile: () => undefined,
    truncateFile: () => refusal,
    closeFile: () => undefined,
    deleteFile: () => refusal,
    sleep: () => undefined,
  };
}
