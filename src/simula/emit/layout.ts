/** The records of block instances, and the tags by which one module refers to what another declares. */
import type { InsertedModule } from "../../scode/builder.ts";
import type { ModuleInterface } from "../../scode/module.ts";
import { type Member, OADDR, type Tag } from "../../scode/types.ts";
import type { Value } from "../../scode/values.ts";
import { toCharacters } from "../../source/characters.ts";
import { type Block, type Label, type Parameter, prefixSequence, type Switch } from "../checked/symbols.ts";
import type { Writer } from "./writer.ts";

const LONGEST_NAME = 60;

/**
 * `start` opens an instance. The others are the parts of one prefix level of a class or a prefixed block.
 */
export type BlockLabel = "start" | "declarations" | "statements" | "afterInner";

/** The name of a tag: the Simula name for whoever reads the S-Code, and the id to make it unique. */
function keyOf({ name, id }: { readonly name: string; readonly id: number }): string {
  return `${toCharacters(name.slice(0, LONGEST_NAME)) || "block"}.${id}`;
}

/** Whether a class's code makes no use of its static link, so that a subclass may set it as it likes. */
function needsNoLink({ outer }: Block): boolean {
  return outer === undefined || outer.kind === "context" || outer.anchor === 0;
}

/** Whether a prefix level is local to another instance than its prefix is. */
export function hasOwnLink(block: Block): boolean {
  const { prefix, prefixHolder } = block;
  if (!prefix || !prefixHolder || needsNoLink(prefix)) return false;
  return !(prefixHolder.kind === "instance" && prefixHolder.block === block.outer);
}

function isComponent(block: Block): boolean {
  return block.kind === "class" || block.kind === "prefixedBlock" || block.declaresClasses;
}

export class Layout {
  /** Of the blocks that this module declares. */
  readonly attributes = new Map<Parameter, Tag>();
  private readonly tags = new Map<string, Tag>();
  private readonly records = new Map<Block, Tag>();

  constructor(
    private readonly writer: Writer,
    private readonly units: ReadonlyMap<string, ModuleInterface>,
  ) {}

  /** An instance has a record for each level's parameters, and one for its variables, which `initarea` clears. */
  record(block: Block): Tag {
    if (!this.isOwn(block)) return this.moduleOf(block).tag(keyOf(block));
    let record = this.records.get(block);
    if (record === undefined) {
      const root = isComponent(block) ? "component" : "instance";
      let prefix = block.prefix ? this.record(block.prefix) : this.writer.runtime(root);
      const passed = block.parameters.map((parameter) => this.member(parameter));
      if (hasOwnLink(block)) passed.push({ tag: this.ownTag(`${keyOf(block)}.link`), quantity: { type: OADDR } });
      if (passed.length > 0) prefix = this.declareRecord(`${keyOf(block)}.parameters`, prefix, passed);
      const variables = block.variables.map((variable) => this.member(variable));
      record = this.declareRecord(keyOf(block), prefix, variables);
      this.records.set(block, record);
    }
    return record;
  }

  attribute(stored: Parameter): Tag {
    if (!this.isOwn(stored.block)) return this.moduleOf(stored.block).tag(keyOf(stored));
    this.record(stored.block);
    const tag = this.attributes.get(stored);
    if (tag === undefined) throw new Error(`${stored.name} is not stored in its block`);
    return tag;
  }

  /** The attribute that leads from an instance to that of `block.outer`. */
  staticLink(block: Block): Tag {
    const level = prefixSequence(block).findLast(hasOwnLink);
    if (!level) return this.writer.runtime("instance.staticLink");
    this.record(level);
    return this.shared(level, `${keyOf(level)}.link`, () => {});
  }

  prototype(block: Block): Tag {
    return this.shared(block, `${keyOf(block)}.prototype`, (tag) => {
      const quantity = { type: this.writer.runtime("prototype"), fixrep: prefixSequence(block).length };
      this.writer.head({ op: "constspec", tag, quantity });
    });
  }

  blockLabel(block: Block, part: BlockLabel): Tag {
    return this.shared(block, `${keyOf(block)}.${part}`, (tag) => this.writer.head({ op: "labelspec", tag }));
  }

  /** Whether a prefix level of another unit has the part. */
  foreignHas(block: Block, part: BlockLabel): boolean {
    return this.moduleOf(block).find(`${keyOf(block)}.${part}`) !== undefined;
  }

  label(label: Label): Tag {
    return this.shared(label.block, keyOf(label), (tag) => this.writer.head({ op: "labelspec", tag }));
  }

  /** The constant of the record `heading`. */
  switchHeading(declared: Switch): Tag {
    return this.shared(declared.block, keyOf(declared), (tag) => {
      this.writer.head({ op: "constspec", tag, quantity: { type: this.writer.runtime("heading") } });
    });
  }

  /** Where an instance has pointers, beyond the links that every instance has. */
  pointers(block: Block): Value[] {
    const { writer } = this;
    const offsets: Value[] = [];
    const add = (tag: Tag, ...dots: Tag[]) => offsets.push({ op: "c-aaddr", tag, dots });
    if (block.kind !== "class" && isComponent(block)) {
      add(writer.runtime("component.operative"));
      add(writer.runtime("component.mainPoint"));
    }
    for (const level of prefixSequence(block)) {
      if (hasOwnLink(level)) add(this.staticLink(level));
      for (const stored of [...level.parameters, ...level.variables]) {
        const record = recordOfValue(stored);
        if (record) {
          for (const part of POINTER_PARTS[record]) add(writer.runtime(`${record}.${part}`), this.attribute(stored));
        } else if (stored.kind === "array" || stored.type?.kind === "ref") add(this.attribute(stored));
      }
    }
    return offsets;
  }

  /** A specification has no module of its own. Equal headings give equal layouts, so each module declares it anew. */
  isOwn(block: Block): boolean {
    return block.unit === this.writer.id || block.kind === "specification";
  }

  private member(stored: Parameter): Member {
    const record = recordOfValue(stored);
    const simple = stored.kind === "variable" ? this.writer.typeOf(stored.type) : OADDR;
    const tag = this.writer.tag(keyOf(stored));
    this.attributes.set(stored, tag);
    return { tag, quantity: { type: record ? this.writer.runtime(record) : simple } };
  }

  private declareRecord(name: string, prefix: Tag, attributes: readonly Member[]): Tag {
    const tag = this.writer.tag(name);
    this.writer.head({ op: "record", tag, prefix: { type: prefix }, attributes, alternatives: [] });
    return tag;
  }

  private ownTag(name: string): Tag {
    const tag = this.writer.tag(name);
    this.tags.set(name, tag);
    return tag;
  }

  private shared(block: Block, name: string, specify: (tag: Tag) => void): Tag {
    if (!this.isOwn(block)) return this.moduleOf(block).tag(name);
    let tag = this.tags.get(name);
    if (tag === undefined) {
      tag = this.ownTag(name);
      specify(tag);
    }
    return tag;
  }

  private moduleOf(block: Block): InsertedModule {
    const module = this.units.get(block.unit);
    if (!module) throw new Error(`the unit ${block.unit} has not been emitted`);
    return this.writer.insert(module);
  }
}

const POINTER_PARTS = {
  nameValue: ["environment", "holder"],
  textValue: ["object"],
  labelValue: ["holder"],
  procedureValue: ["holder"],
};

/** The record of the run-time system that a parameter or variable is stored as, if it is not a simple value. */
function recordOfValue(stored: Parameter): keyof typeof POINTER_PARTS | undefined {
  if (stored.mode === "name") return "nameValue";
  switch (stored.kind) {
    case "variable":
      return stored.type.kind === "text" ? "textValue" : undefined;
    case "array":
      return undefined;
    case "formalLabel":
      return "labelValue";
    case "formalProcedure":
    case "formalSwitch":
      return "procedureValue";
  }
}
