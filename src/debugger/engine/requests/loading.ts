import path from "node:path";
import { languageOf } from "../../../program/files.ts";
import { loadProgram } from "../../../program/load.ts";
import { finderFor } from "../../../program/loading.ts";
import type { LoadRequest } from "../../../program/program.ts";
import { DIALECT_NAMES } from "../../../simula/dialects.ts";
import type { Diagnostic } from "../../../source/diagnostic.ts";
import { makeStop } from "../../control/stops.ts";
import type { Task } from "../../history/conductor.ts";
import type { Occasion } from "../../history/observer.ts";
import { Outlet } from "../../history/world.ts";
import { type LoadOptions, type LoadResult, Refusal } from "../../protocol.ts";
import { RoutineSubject } from "../../subjects/routine-subject.ts";
import { SimulaSubject } from "../../subjects/simula-subject.ts";
import type { Engine } from "../engine.ts";
import type { Handlers } from "../handlers.ts";
import { Session } from "../session.ts";
import { perform } from "./evaluation.ts";

function requestFor({ resources }: Engine, options: LoadOptions): LoadRequest {
  const dialect = DIALECT_NAMES.find((name) => name === (options.dialect ?? "standard").toLowerCase());
  if (!dialect) throw new Refusal(`there is no dialect "${options.dialect}": choose from ${DIALECT_NAMES.join(", ")}`);
  return { ...options, ...resources, cwd: path.resolve(resources.cwd, options.cwd ?? ""), dialect };
}

function* load(engine: Engine, options: LoadOptions): Task<LoadResult> {
  const request = requestFor(engine, options);
  const { program, diagnostics } = loadProgram(request);
  if (!program) return { diagnostics };
  const stdin = options.stdin && path.resolve(request.cwd, options.stdin);
  const problem = stdin && engine.console.problemWith(stdin);
  if (problem) throw new Refusal(`${options.stdin} cannot be read: ${problem}`);

  const unwritten = engine.loaded && (yield* engine.loaded.writeFiles());
  if (unwritten) engine.channel.write(`warning: ${unwritten}\n`, "warning");
  const settled = { ...options, cwd: request.cwd };
  const outlet = new Outlet(engine.console.open(settled));
  const subject = new (program.image ? SimulaSubject : RoutineSubject)(program, outlet.host, options);
  const session = new Session(subject, settled, outlet, engine);
  const former = engine.loaded;
  const isFirst = (occasion: Occasion): boolean =>
    occasion.kind === "end" ||
    occasion.kind === "fault" ||
    (session.hasProgram && session.isStatement(occasion, false));
  former?.execution.abandon();
  if (former) engine.console.reset();
  engine.loaded = session;
  engine.activity = "running";
  try {
    yield* session.execution.begin({ mode: session.modeFor(false), everyProbe: true, visit: isFirst });
  } catch (thrown) {
    engine.loaded = former;
    throw thrown;
  }
  const stop = yield* makeStop(session, { reason: { kind: "entry" } });
  engine.breakpoints.placeIn(session);
  return { diagnostics, stop };
}

function* loadFile(engine: Engine, file: string): Task<LoadResult> {
  const session = engine.loaded;
  const options = { ...session?.options, program: file };
  if (!session || session.hasProgram || languageOf(file) !== "simula") return yield* load(engine, options);
  const request = requestFor(engine, options);
  const finder = finderFor(request);
  const source = finder.source(path.resolve(request.cwd, file));
  if (!source) return { diagnostics: finder.problems };
  const diagnostics: Diagnostic[] = [];
  const notes: string[] = [];
  for (let part = 0, hasPart = true; hasPart; part++) {
    const compilation = session.inspector.compile(source, session.selected, "load", part);
    const evaluation = yield* perform(engine, source, compilation, part === 0 ? `:load ${file}` : undefined);
    diagnostics.push(...compilation.diagnostics);
    if (evaluation.kind === "rejected") return { diagnostics };
    if (evaluation.kind === "failed") throw new Refusal(evaluation.error.message);
    if (evaluation.kind === "stopped") return { diagnostics, stop: evaluation.stop };
    notes.push(...evaluation.notes);
    hasPart = compilation.hasNextPart === true;
  }
  return { diagnostics, stop: session.stop && { ...session.stop, note: notes.join("; ") || undefined } };
}

export function loadingHandlers(engine: Engine): Handlers<"load" | "restart" | "loadFile" | "close"> {
  return {
    load: (options) => load(engine, options),
    restart: ({ options }) => load(engine, options ?? engine.session.options),
    loadFile: ({ path }) => loadFile(engine, path),
    *close() {
      // Progress tells the client that a long replay is under way.
      engine.activity = "running";
      const unwritten = engine.loaded && (yield* engine.loaded.writeFiles());
      return engine.resources.exit(() => engine.answer(unwritten));
    },
  };
}
