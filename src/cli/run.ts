/** `simdbg run`. By itself this is the bundle for Simula, which starts sooner without the other languages. */
import { NodeHost } from "../environment/node-host.ts";
import { type Loader, loadWith } from "../program/loading.ts";
import { nodeFiles, openImage } from "../program/node-files.ts";
import type { LoadRequest } from "../program/program.ts";
import { runProgram } from "../program/run.ts";
import { loadSimula } from "../program/simula.ts";
import { renderRunTimeError } from "../runtime/run-time-error.ts";
import { LinkError } from "../vm/types.ts";
import type { Invocation } from "./arguments.ts";
import { complain, report } from "./output.ts";
import { renderOptions, reportDiagnostics } from "./reports.ts";
import { DONE, REFUSED, RUN_TIME_ERROR } from "./status.ts";

export function requestFor({ files: [program], lib, dialect, command }: Invocation): LoadRequest {
  const allowModule = command !== "run";
  return { program, cwd: process.cwd(), lib, dialect, allowModule, files: nodeFiles, image: openImage() };
}

/** Returns the exit status. */
export function runWith(invocation: Invocation, loader: Loader = loadSimula): number {
  const { diagnostics, program } = loadWith(loader, requestFor(invocation));
  reportDiagnostics(diagnostics);
  if (!program) return REFUSED;
  try {
    const error = runProgram(program, new NodeHost({ stdin: invocation.stdin }), invocation);
    if (!error) return DONE;
    report(renderRunTimeError(error, renderOptions()));
    return RUN_TIME_ERROR;
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    complain(`${invocation.files[0]}: ${error.message}`);
    return REFUSED;
  }
}
