import type { Module } from "../scode/module.ts";
import { asCompilerPass } from "../source/v8-flags.ts";
import { Directory } from "./directory.ts";
import { type MachineImage, saveImage } from "./image.ts";
import { ARMED, Cell, DISPLAY, WORK_AREA } from "./layout.ts";
import { link } from "./link/linker.ts";
import type { Memory } from "./memory.ts";
import { Program } from "./program.ts";
import { CodeSpace } from "./run/code-space.ts";
import { Driver } from "./run/driver.ts";
import { probedStack, savedStack, saveScan } from "./run/intermediates.ts";
import { Storage } from "./run/storage.ts";
import type {
  AddressRange,
  Checkpoint,
  Guard,
  Intermediate,
  Level,
  LinkedModule,
  LinkOptions,
  Machine,
  MachineOptions,
  Outcome,
  Place,
  RoutineFrame,
  SavedStack,
  SystemRoutine,
} from "./types.ts";

export function createMachine({ image, neverReturning = [] }: MachineOptions = {}): Machine {
  return new WasmMachine(image, neverReturning);
}

/** Puts the parts together. `Machine` documents its members. */
class WasmMachine extends Directory implements Machine {
  readonly memory: Memory;
  readonly workStart = WORK_AREA;
  level: Level = "plain";
  watching = false;
  onProbe: Machine["onProbe"] = undefined;
  onStore: Machine["onStore"] = undefined;
  private readonly storage: Storage;
  private readonly driver: Driver;
  private readonly spaces: CodeSpace[] = [];

  constructor(
    private readonly image: MachineImage | undefined,
    neverReturning: readonly string[],
  ) {
    super(new Program(image));
    for (const id of neverReturning) this.program.header.neverReturning.add(id);
    this.storage = new Storage(this.program);
    this.memory = this.storage.memory;
    this.driver = new Driver(this.program, this.memory, this);
  }

  link(module: Module, options: LinkOptions = {}): LinkedModule {
    const linked = asCompilerPass(() => link(this.program, module, options));
    this.storage.addStatics();
    for (const space of this.spaces) space.makeRoom();
    return linked;
  }

  defineRoutines(routines: Readonly<Record<string, SystemRoutine>>): void {
    this.driver.calls.define(routines);
  }

  saveImage(): MachineImage {
    return saveImage(this.program);
  }

  run(address: number): Outcome {
    return this.driver.run(this.space(), address);
  }

  runToEnd(address: number): Exclude<Outcome, { kind: "yielded" }> {
    let outcome = this.run(address);
    while (outcome.kind === "yielded") outcome = this.run(outcome.next);
    return outcome;
  }

  callRoutine(routine: number, ...imports: number[]): number[] {
    return this.driver.callRoutine(this.driver.space ?? this.space(), routine, imports);
  }

  chain(): RoutineFrame[] {
    return this.driver.chain();
  }

  get callDepth(): number {
    return this.driver.callDepth;
  }

  get clock(): number {
    return this.driver.clock.time;
  }

  set clock(time: number) {
    this.driver.clock.refuel(time);
  }

  get deadline(): number {
    return this.driver.clock.deadline;
  }

  set deadline(time: number) {
    this.driver.clock.deadline = time;
    this.driver.clock.refuel();
  }

  get allArmed(): boolean {
    return this.driver.clock.allArmed;
  }

  set allArmed(armed: boolean) {
    this.memory.setWord(Cell.AllArmed, armed ? -1 : 0);
    this.driver.clock.allArmed = armed;
    this.driver.clock.refuel();
  }

  get systemProbes(): number {
    return this.memory.word(Cell.SystemProbes);
  }

  set systemProbes(count: number) {
    this.memory.setWord(Cell.SystemProbes, count);
  }

  get instructionProbes(): number {
    return this.memory.word(Cell.InstructionProbes);
  }

  set instructionProbes(count: number) {
    this.memory.setWord(Cell.InstructionProbes, count);
  }

  arm({ module, index }: Place, armed: boolean): void {
    this.memory.bytes[ARMED + this.program.module(module).firstInstruction + index] = armed ? 0xff : 0;
  }

  guard(guards: readonly Guard[]): void {
    this.driver.setGuards(guards, guards.length > 0 ? this.space("statements", false) : undefined);
  }

  yieldEvery(probes: number): void {
    this.driver.clock.slice = probes;
  }

  requestYield(): void {
    this.driver.clock.sliceEnd = this.clock;
    this.driver.clock.refuel();
  }

  intermediates(): Intermediate[] {
    const { space, probed } = this.driver;
    return space && probed ? probedStack(space.probedStacks.get(probed.instruction) ?? [], probed.numbers) : [];
  }

  watch(ranges: readonly AddressRange[]): void {
    this.driver.watch.set(ranges);
  }

  displayAddress(index: number): number {
    return DISPLAY + 4 * index;
  }

  savedStack(address: number, memory = this.memory): SavedStack | undefined {
    return savedStack(this.program, memory, address);
  }

  saveScan(): ReturnType<Machine["saveScan"]> {
    return saveScan(this.memory);
  }

  get workSize(): number {
    return this.storage.workSize;
  }

  resizeWorkArea(size: number): boolean {
    return this.storage.resizeWorkArea(size);
  }

  checkpoint(end?: number, spare?: Checkpoint): Checkpoint {
    return this.storage.checkpoint(this.clock, end, spare);
  }

  restore(checkpoint: Checkpoint, clear = false): void {
    this.storage.restore(checkpoint, clear);
    this.clock = checkpoint.clock;
  }

  copyMemory(end?: number): Memory {
    return this.storage.copy(end);
  }

  /** The code for some settings, by default the present ones. */
  private space(level = this.level, watching = this.watching && level !== "plain"): CodeSpace {
    for (const space of this.spaces)
      if (space.variant.level === level && space.variant.watching === watching) return space;
    const variant = { level, watching };
    const space = new CodeSpace(
      this.program,
      variant,
      this.storage.wasm,
      this.driver.serve,
      watching ? undefined : this.image?.code.get(level),
    );
    this.spaces.push(space);
    return space;
  }
}
