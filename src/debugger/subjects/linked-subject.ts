import type { Environment } from "../../environment/environment.ts";
import type { FileExtent } from "../../environment/files/data-set.ts";
import { allModules, type Program } from "../../program/program.ts";
import type { EquippedProgram } from "../../program/run.ts";
import type { Machine } from "../../vm/types.ts";
import { Sites } from "../control/sites.ts";
import { RoutineCode } from "./routine-code.ts";

/** What programs of every language have: a machine, its system routines, and code that is made of routines. */
export class LinkedSubject {
  readonly machine: Machine;
  readonly sites: Sites;
  readonly start: number;
  protected readonly routines: RoutineCode;
  private readonly environment: Environment;

  constructor(
    readonly program: Program,
    { machine, start, environment }: EquippedProgram,
  ) {
    this.machine = machine;
    this.start = start;
    this.environment = environment;
    this.sites = new Sites(machine, allModules(program));
    this.routines = new RoutineCode(machine, this.sites);
  }

  snapshot(): () => void {
    const snapshot = this.environment.snapshot();
    return () => this.environment.restore(snapshot);
  }

  outputs(): readonly FileExtent[] {
    return this.environment.outputs;
  }

  conclude(): string | undefined {
    return this.environment.finish();
  }
}
