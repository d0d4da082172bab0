import { asCompilerPass } from "../../source/v8-flags.ts";
import { Chunk, type Compilation, type CompiledChunk, chunkName } from "../compile/chunk.ts";
import { Summaries, type Verdict } from "../compile/routines.ts";
import type { ProbedItem, SiteTable } from "../compile/sites.ts";
import { type Variant, variantBit } from "../compile/variant.ts";
import { DIRECT, FIRST_UNIT } from "../layout.ts";
import { type Program, required } from "../program.ts";
import type { SystemRoutine } from "../types.ts";
import { assemble, Types } from "../wasm/assemble.ts";
import { forwarder } from "../wasm/code.ts";
import { type Exports, instantiate, type WasmFunction } from "../wasm/instantiate.ts";
import type { Signature } from "../wasm/opcodes.ts";
import { assembleKernel } from "./kernel.ts";

/** A module's segments are compiled this many operations at a time, when one of them is first needed. */
const CHUNK_OPERATIONS = 2000;
/** V8 gives each instance that imports the table a copy of it, so only the first chunks do. */
const CHUNKS_WITH_TABLE = 48;

/** The code of an image's modules, whose units end before `end`. */
export interface Precompiled {
  readonly chunk: CompiledChunk;
  readonly end: number;
  readonly kernel: Uint8Array<ArrayBuffer>;
  readonly verdicts: Map<number, Verdict>;
}

/** All the code of one variant. It grows as the program comes to need more. */
export class CodeSpace implements Compilation {
  readonly summaries: Summaries;
  readonly probedStacks = new Map<number, readonly ProbedItem[]>();
  /** By unit: how often a system routine has been called through the exchange. */
  readonly systemCalls: number[] = [];
  /** Runs from a PADDR, and returns the one at which it stopped. */
  readonly run: WasmFunction;
  private readonly table = new WebAssembly.Table({ element: "anyfunc", initial: 0 });
  private readonly kernel: Exports;
  /** Both by unit. */
  private readonly companions: (number[] | undefined)[] = [];
  private readonly chunks: (Exports | undefined)[] = [];
  private readonly named = new Map<string, SiteTable>();
  private isInTable = new Uint8Array(0);

  constructor(
    readonly program: Program,
    readonly variant: Variant,
    private readonly memory: WebAssembly.Memory,
    host: (request: number, first: number, second: number) => void,
    private readonly precompiled: Precompiled | undefined,
  ) {
    this.summaries = new Summaries(program, variant, precompiled?.verdicts);
    this.kernel = instantiate(precompiled?.kernel ?? kernelOf(variant), { memory, table: this.table, host });
    this.run = required(this.kernel.run, "function");
    this.makeRoom();
  }

  /** Gives the table a place for each unit. */
  makeRoom(): void {
    const { length } = this.program.units;
    if (length <= this.isInTable.length) return;
    const old = this.isInTable;
    this.isInTable = new Uint8Array(length + (length >> 1));
    this.isInTable.set(old);
    this.table.grow(this.isInTable.length - old.length, this.kernel.missing);
  }

  isReady(segment: number): boolean {
    return this.isInTable[segment] === 1;
  }

  prepare(segment: number): void {
    this.table.set(segment, this.functionOf(segment));
    this.isInTable[segment] = 1;
  }

  /** Lets code call a system routine's body straight, which costs a millisecond once and then saves most of each call. */
  bindDirectly(routine: number, signature: Signature, body: SystemRoutine): void {
    const { bytes } = assemble({
      name: "direct",
      types: new Types(),
      importsTable: false,
      imports: [{ name: "body", signature }],
      functions: [{ name: "call", code: forwarder(signature, 0) }],
    });
    this.table.set(routine, instantiate(bytes, { memory: this.memory, body }).call);
    const flags = new Uint8Array(this.memory.buffer, DIRECT);
    flags[routine] = (flags[routine] ?? 0) | variantBit(this.variant);
  }

  functionOf(unit: number): WasmFunction {
    return required((this.chunks[unit] ?? this.loadChunkWith(unit))[unit], "function");
  }

  sitesOf(name: string): SiteTable | undefined {
    return this.named.get(name);
  }

  private loadChunkWith(unit: number): Exports {
    const { precompiled } = this;
    const isPrecompiled = precompiled && unit < precompiled.end;
    const units = isPrecompiled ? unitsBefore(precompiled.end) : this.companionsOf(unit);
    const importsTable = this.named.size < CHUNKS_WITH_TABLE;
    const chunk = isPrecompiled
      ? precompiled.chunk
      : asCompilerPass(() => new Chunk(this, units, importsTable).compile());
    const imports: WebAssembly.ModuleImports = Object.assign({ memory: this.memory, table: this.table }, this.kernel);
    for (const routine of chunk.imports) imports[routine] = this.functionOf(routine);
    const loaded = instantiate(chunk.bytes, imports);
    this.named.set(chunkName(units[0] ?? 0), chunk);
    for (const each of units) this.chunks[each] = loaded;
    return loaded;
  }

  /** A module's first chunk has all its routines, so no two chunks import from each other. */
  private companionsOf(unit: number): number[] {
    const { program } = this;
    const known = this.companions[unit];
    if (known) return known;
    const [start, end] = program.unitRange(program.module(program.unit(unit).module));
    const chunks: number[][] = [[]];
    let operations = 0;
    for (let number = start; number < end; number++) {
      const each = program.unit(number);
      if (each.kind === "segment" && operations > CHUNK_OPERATIONS) {
        chunks.push([]);
        operations = 0;
      }
      chunks.at(each.kind === "segment" ? -1 : 0)?.push(number);
      operations += each.end - each.start;
    }
    for (const units of chunks) for (const each of units) this.companions[each] = units;
    return required(this.companions[unit], "unit");
  }
}

function kernelOf({ level }: Variant): Uint8Array<ArrayBuffer> {
  return assembleKernel(level !== "plain");
}

function unitsBefore(end: number): number[] {
  return Array.from({ length: end - FIRST_UNIT }, (_, index) => FIRST_UNIT + index);
}

export function precompile(program: Program, variant: Variant): Precompiled {
  const compilation = { program, variant, summaries: new Summaries(program, variant), probedStacks: new Map() };
  const end = program.units.length;
  const chunk = new Chunk(compilation, unitsBefore(end), true).compile();
  return { chunk, end, kernel: kernelOf(variant), verdicts: compilation.summaries.verdicts };
}
