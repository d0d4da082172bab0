import { accessSync, constants } from "node:fs";
import type { HostFailure } from "../../environment/host.ts";
import { NodeHost } from "../../environment/node-host.ts";
import { reasonOf } from "../../source/node-io.ts";
import { Interruption } from "../history/execution.ts";
import { forwardingHost, type World } from "../history/world.ts";
import { milliseconds } from "../node-clock.ts";
import type { LoadOptions } from "../protocol.ts";
import type { Channel } from "./channel.ts";

/** The program's console, which is the front end. */
export class Console {
  private lines: string[] = [];
  private hasEnded = false;
  private closeFiles = (): void => {};

  /** `poll` serves the front end, and says whether it has interrupted. */
  constructor(
    private readonly channel: Channel,
    private readonly poll: () => boolean,
  ) {}

  give(lines: readonly string[], end: boolean): void {
    this.lines = this.lines.concat(lines);
    this.hasEnded ||= end;
  }

  /** Forgets what was typed for the run that is being replaced. */
  reset(): void {
    this.lines = [];
    this.hasEnded = false;
  }

  /** Why a file cannot be read as the program's input, if it cannot. */
  problemWith(file: string): string | undefined {
    try {
      accessSync(file, constants.R_OK);
      return undefined;
    } catch (error) {
      return reasonOf(error);
    }
  }

  /** The world of a new run. The files of the run before it are closed. */
  open({ cwd, stdin }: LoadOptions): World {
    const files = new NodeHost({ cwd, stdin });
    const opened = new Set<string>();
    let unread: string[] = [];
    this.closeFiles();
    this.closeFiles = () => {
      for (const path of opened) files.closeFile(path);
    };
    return {
      ...forwardingHost(() => files),
      openFile: (path, request) => {
        opened.add(path);
        return files.openFile(path, request);
      },
      writeConsole: (text) => this.write(text),
      flushConsole: () => undefined,
      readConsole: () => unread.shift() ?? (stdin === undefined ? this.read() : files.readConsole()),
      unread: (lines) => {
        unread = [...lines, ...unread];
      },
      shorten: (path, size) => {
        if (files.sizeOf(path) > size) files.truncateFile(path, size);
      },
      warn: (message) => this.channel.write(`warning: ${message}\n`, "warning"),
      sleep: (duration) => {
        const end = milliseconds() + duration;
        while (milliseconds() < end && !this.poll()) this.channel.wait(end - milliseconds());
      },
    };
  }

  /** Waits until the front end has caught up with the output. */
  drain(): void {
    while (this.channel.congested && !this.poll() && this.channel.congested) this.channel.wait();
  }

  private write(text: string): HostFailure | undefined {
    this.drain();
    this.channel.write(text, "program");
    return undefined;
  }

  private read(): string | undefined {
    for (let hasAsked = false; ; hasAsked = true) {
      const isInterrupted = this.lines.length === 0 && this.poll();
      if (this.lines.length > 0 || this.hasEnded) return this.lines.shift();
      if (isInterrupted) throw new Interruption();
      if (!hasAsked) this.channel.emit("inputWanted", {});
      this.channel.wait();
    }
  }
}
