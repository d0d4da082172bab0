import type { Children, Listing, Page, Variable } from "./types.ts";

/** Reads the children from `start` up to, but not including, `end`. Both lie within the count that was declared. */
export type ReadChildren = (start: number, end: number) => readonly Variable[];

/** The part of a list of `total` items that a page asks for, as a start and an end. */
export function clampPage(page: Page, total: number): readonly [start: number, end: number] {
  const start = Math.min(Math.max(0, page.start), total);
  return [start, Math.min(total, start + Math.max(0, page.count))];
}

/** Gives numbers to the children of values, so that a value is plain data and its children are read on demand. */
export class References {
  private next = 1;
  private readonly entries = new Map<number, { readonly count: number; readonly read: ReadChildren }>();

  add(count: number, indexed: boolean, read: ReadChildren): Children {
    const reference = this.next++;
    this.entries.set(reference, { count, read });
    return { reference, count, indexed };
  }

  /** Undefined for a reference that is unknown, or from an earlier stop. */
  children(reference: number, page: Page): Listing<Variable> | undefined {
    const entry = this.entries.get(reference);
    if (entry === undefined) return undefined;
    return { items: entry.read(...clampPage(page, entry.count)), total: entry.count };
  }

  /** Forgets every reference. Call it whenever the program has run or objects may have moved. */
  clear(): void {
    this.entries.clear();
  }
}
