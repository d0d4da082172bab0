import { type Instruction, type InstructionOf, type Op, WRAPPING_SWITCH } from "../../scode/instructions.ts";
import type { Module } from "../../scode/module.ts";
import type { Member, Tag } from "../../scode/types.ts";
import { elementCount } from "../../scode/values.ts";
import type { Descriptor, DescriptorOf, Label, Static } from "../descriptors.ts";
import { entryAddress, MAX_INSTRUCTIONS } from "../layout.ts";
import { FAULT_KINDS, type ModuleBody, type ModuleHeader, Operation, WORDS } from "../linked-code.ts";
import type { Program } from "../program.ts";
import { LinkError, type LinkOptions } from "../types.ts";
import { Constants } from "./constants.ts";
import { linkControl, requireEmpty } from "./control.ts";
import { Expressions } from "./expressions.ts";
import { Marks } from "./marks.ts";
import { Records } from "./records.ts";
import { Routines } from "./routines.ts";
import { ModuleOutput, Sequence } from "./sequence.ts";
import { Tags } from "./tags.ts";

/** The system constant that the S-compiler gives its value. */
const LARGEST_SAVE = "MAXLEN";

/** Links an instruction, or returns false if it is of another kind. */
type Part = (linker: Linker, instruction: Instruction) => boolean;

function declare(linker: Linker, instruction: Instruction): boolean {
  linker.declare(instruction);
  return true;
}

const PARTS: readonly Part[] = [
  ({ expressions }, instruction) => expressions.address(instruction),
  ({ expressions }, instruction) => expressions.compute(instruction),
  ({ expressions }, instruction) => expressions.manageStorage(instruction),
  ({ routines }, instruction) => routines.link(instruction),
  ({ marks }, instruction) => marks.link(instruction),
  linkControl,
  declare,
];

/** The part that took the first instruction of each kind. */
const PART_OF = new Map<Op, Part>();

/** Adds a module to the program in one forward pass, or leaves the program as it was. */
export function link(program: Program, module: Module, options: LinkOptions): ModuleHeader {
  const before = program.extent;
  const linker = new Linker(program, module, options);
  try {
    const { start, body } = linker.run();
    const header: ModuleHeader = {
      number: linker.output.module,
      id: module.id,
      kind: module.kind,
      system: options.system ?? false,
      trusted: options.trusted ?? false,
      start,
      firstInstruction: before.instructions,
      firstType: before.types,
      firstUnit: before.units,
      firstSave: before.saves,
    };
    program.instructionCount += module.code.length + 1;
    program.add(header, body);
    for (const [id, variable] of linker.systemVariables) program.header.systemVariables.set(id, variable);
    noteLargestSave(program, before.saves, linker.systemVariables.get(LARGEST_SAVE));
    return header;
  } catch (error) {
    program.resize(before);
    if (!(error instanceof LinkError)) throw error;
    const { index } = linker.tags;
    const instruction = module.code[index];
    const where = instruction ? `instruction ${index} (${instruction.op})` : "its end";
    throw new LinkError(`cannot link ${module.id || "the main program"} at ${where}: ${error.message}`);
  }
}

function noteLargestSave(program: Program, firstSave: number, holder: Static | undefined): void {
  const { header } = program;
  for (const save of program.saves.slice(firstSave)) header.largestSave = Math.max(header.largestSave, save?.size ?? 0);
  if (holder) header.largestSaveHolders.push(holder.address);
}

/** The state of linking one module, which its parts share. It handles the declarations itself. */
export class Linker {
  readonly tags: Tags;
  readonly records: Records;
  readonly constants: Constants;
  readonly output: ModuleOutput;
  readonly marks: Marks;
  readonly expressions = new Expressions(this);
  readonly routines = new Routines(this);
  readonly systemVariables = new Map<string, Static>();
  /** Labels, constants and routines that have been specified and await their definitions. */
  readonly specified = new Set<Descriptor>();
  sequence: Sequence;
  wrapping = false;
  private readonly enclosing: Sequence[] = [];

  constructor(
    readonly program: Program,
    private readonly module: Module,
    options: LinkOptions,
  ) {
    this.tags = new Tags(program);
    this.records = new Records(program, this.tags);
    this.constants = new Constants(program, this.tags, this.records);
    this.output = new ModuleOutput(program, program.header.modules.length);
    this.marks = new Marks(this, module, options.system ?? false);
    this.sequence = new Sequence(this.output);
  }

  run(): { start: number; body: ModuleBody } {
    const { module, tags, output, marks } = this;
    const { length } = module.code;
    if (this.program.instructionCount + length >= MAX_INSTRUCTIONS) {
      throw new LinkError(`the program exceeds the limit of ${MAX_INSTRUCTIONS} S-Code instructions`);
    }
    this.linkUpTo(module.bodyStart);
    const exports = new Map(module.visible.map(({ tag, external }) => [external, tags.find(tag)]));
    this.linkUpTo(length);
    if (this.enclosing.length > 0) throw new LinkError("a routine or segment is left open");
    this.sequence.begin(length);
    this.sequence.emitUnprobed(Operation.Finish);
    const start = entryAddress(this.sequence.close(), 0);
    this.constants.finish();
    for (const { position, target } of output.late) output.words[position * WORDS + 2] = target.address;
    const body: ModuleBody = {
      words: output.words.slice(0, output.length * WORDS),
      reals: output.reals,
      lists: output.lists,
      signatures: this.routines.signatures,
      profileNames: [...this.routines.profileNames.keys()],
      exports,
      definitions: tags.definitions,
      definedAt: Int32Array.from(tags.definedAt),
      inserts: tags.inserts,
      marks: Int32Array.from(marks.words),
      files: marks.files,
    };
    return { start, body };
  }

  enter(sequence: Sequence): void {
    sequence.mark = this.sequence.mark;
    this.enclosing.push(this.sequence);
    this.sequence = sequence;
  }

  leave(): void {
    const outer = this.enclosing.pop();
    if (!outer) throw new LinkError("no routine or segment is open");
    requireEmpty(this);
    this.sequence.close();
    this.sequence = outer;
    this.marks.resume();
  }

  takeSpecified<Kind extends Descriptor["kind"]>(tag: Tag, kind: Kind): DescriptorOf<Kind> | undefined {
    const found = this.tags.find(tag);
    return found && this.specified.delete(found) ? this.tags.get(tag, kind) : undefined;
  }

  private linkUpTo(end: number): void {
    const { tags, module } = this;
    for (; tags.index < end; tags.index++) {
      const instruction = module.code[tags.index];
      if (!instruction) return;
      this.sequence.begin(tags.index);
      const part = PART_OF.get(instruction.op);
      if (part) part(this, instruction);
      else PART_OF.set(instruction.op, PARTS.find((candidate) => candidate(this, instruction)) ?? declare);
    }
  }

  declare(instruction: Instruction): void {
    const { tags, sequence, constants } = this;
    switch (instruction.op) {
      case "record":
        this.records.declare(instruction);
        break;
      case "local":
      case "global":
        if (sequence.routine) this.routines.declareLocal(sequence.routine, instruction);
        else this.declareVariable(instruction);
        break;
      case "init": {
        const { address, type, count } = constants.staticOf(instruction.tag);
        constants.store(address, type, instruction.values, address + count * this.program.type(type).size);
        break;
      }
      case "constspec":
        this.specified.add(this.declareStatic("constant", instruction));
        break;
      case "const":
        this.defineConstant(instruction);
        break;
      case "labelspec":
        this.specified.add(this.declareLabel(instruction));
        break;
      case "label": {
        if (sequence.routine) throw new LinkError("a routine cannot have labels");
        requireEmpty(this);
        const label = this.takeSpecified(instruction.tag, "label") ?? this.declareLabel(instruction);
        sequence.labels.push({ position: sequence.target(Operation.Target, true), label });
        break;
      }
      case "bseg":
        this.enter(new Sequence(this.output));
        break;
      case "eseg":
        if (sequence.routine) throw new LinkError("no segment is open");
        sequence.emit(Operation.Trap, FAULT_KINDS.indexOf("fell-off"));
        this.leave();
        break;
      case "insert":
      case "sysinsert":
        tags.insert(instruction);
        break;
      case "delete":
        tags.deleteFrom(instruction.tag);
        break;
      case "setswitch":
        if (instruction.switch === WRAPPING_SWITCH) this.wrapping = instruction.setting !== 0;
        break;
    }
  }

  private declareLabel({ tag, name }: InstructionOf<"label" | "labelspec">): Label {
    const label: Label = { kind: "label", tag, name, address: 0 };
    this.tags.define(label);
    return label;
  }

  private declareStatic(kind: Static["kind"], { tag, name, quantity }: Member): Static {
    const declared: Static = { kind, tag, name, ...this.records.typed(quantity), address: 0 };
    this.tags.define(declared);
    return declared;
  }

  private declareVariable(member: Member & { readonly system?: string }): void {
    const variable = this.declareStatic("variable", member);
    Object.assign(variable, { address: this.constants.allocate(variable.type, variable.count) });
    if (member.system) this.systemVariables.set(member.system.toUpperCase(), variable);
  }

  /** The values decide the size where the quantity leaves it open. */
  private defineConstant(instruction: InstructionOf<"const">): void {
    const { constants, program } = this;
    const { values, quantity } = instruction;
    const constant = this.takeSpecified(instruction.tag, "constant") ?? this.declareStatic("constant", instruction);
    let type = this.records.typeOf(quantity);
    for (const value of values) {
      const given = value.op === "c-record" ? constants.typeOf(value) : type;
      if (program.type(given).size > program.type(type).size) type = given;
    }
    const count = Math.max(quantity.rep ?? 1, elementCount(values));
    const address = constants.allocate(type, count);
    Object.assign(constant, { type, count, address });
    constants.store(address, type, values, address + count * program.type(type).size);
    if (instruction.system) this.systemVariables.set(instruction.system.toUpperCase(), constant);
  }
}
