import type { SystemContext } from "../vm/types.ts";
import { Caller, type Routines, type State } from "./caller.ts";
import type { FileExtent } from "./files/data-set.ts";
import { FileTable, type FileTableSnapshot } from "./files/file-table.ts";
import type { Host } from "./host.ts";
import { NarrowStreams, WideStreams } from "./numbers/random.ts";
import { controlRoutines } from "./routines/control.ts";
import { dataSetRoutines } from "./routines/data-sets.ts";
import { editingRoutines } from "./routines/editing.ts";
import { mathematicsRoutines } from "./routines/mathematics.ts";
import { programPointRoutines } from "./routines/program-points.ts";
import type { EnvironmentSettings } from "./settings.ts";
import { setStartingValues } from "./starting-values.ts";

/** Opaque. It can be restored any number of times. */
export type EnvironmentSnapshot = Readonly<Omit<State, "files">> & { readonly files: FileTableSnapshot };

/** The system routines of one run, and their state. What they do is a function of what the host returns. */
export class Environment {
  readonly settings: EnvironmentSettings;
  private readonly host: Host;
  private readonly state: State;

  constructor(host: Host, settings: EnvironmentSettings) {
    this.host = host;
    this.settings = settings;
    this.state = {
      files: new FileTable(host),
      notation: { lowten: "&", decimalMark: "." },
      streams: settings.streamBits === 64 ? new WideStreams() : new NarrowStreams(),
      reason: "",
    };
  }

  /** The table for `Machine.defineRoutines`. Call it once the program is linked: it sets the system variables too. */
  routines(machine: SystemContext): Routines {
    const caller = new Caller(machine, this.host, this.settings, this.state);
    setStartingValues(caller);
    return {
      ...controlRoutines(caller),
      ...dataSetRoutines(caller),
      ...editingRoutines(caller),
      ...mathematicsRoutines(caller),
      ...programPointRoutines(caller),
    };
  }

  /** The files that are open for writing. */
  get outputs(): readonly FileExtent[] {
    return this.state.files.outputs;
  }

  /** Does not touch the host. It costs a few kilobytes for each open file. */
  snapshot(): EnvironmentSnapshot {
    return { ...this.state, files: this.state.files.snapshot(), streams: this.state.streams.clone() };
  }

  restore(snapshot: EnvironmentSnapshot): void {
    this.state.files.restore(snapshot.files);
    this.state.notation = snapshot.notation;
    this.state.streams = snapshot.streams.clone();
    this.state.reason = snapshot.reason;
  }

  /**
   * Hands the host all that the program has written, to files and to the console. Call it at every end of a run; the
   * files stay open. Returns what went wrong, if anything did.
   */
  finish(): string | undefined {
    return this.state.files.flushAll();
  }
}
