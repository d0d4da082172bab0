import path from "node:path";
import { lineText, type SourceFile } from "../../../source/source-file.ts";
import type { Breakpoint } from "../../protocol.ts";
import type { Frame, SourcePlace } from "../../views/types.ts";
import { faint, type Line, line, splitAt, styled, textOf } from "../lines.ts";
import { highlighted, type Mark, marksOf } from "./highlight.ts";
import { nameLine } from "./values.ts";

export const HERE: Line = styled("good", "▶");
/** Points at a statement that is not the first thing on its line. */
export const WITHIN = "▸";

export function placeText(place: SourcePlace): string {
  return `${path.basename(place.path)}:${place.line}`;
}

/** `take at squares.sim:16`. Without source, the instruction is the place. */
export function frameLine({ name, place, code }: Pick<Frame, "name" | "place" | "code">): Line {
  const where = place ? placeText(place) : code && `${code.module}@${code.index}`;
  return line(nameLine(name), where && line(faint(" at "), where));
}

export interface ExcerptOptions {
  /** The statement to point at. */
  readonly here?: SourcePlace;
  readonly breakpoints?: readonly Breakpoint[];
  /** Leaves out the indentation that all the lines share. */
  readonly compact?: boolean;
}

/** A file with its colours. */
export class SourceText {
  readonly lineCount: number;

  constructor(
    readonly file: SourceFile,
    private readonly marks: readonly Mark[] = marksOf(file),
  ) {
    this.lineCount = Math.max(1, file.lineStarts.length - Number(file.text.endsWith("\n")));
  }

  /** The first of `count` lines with `middle` as near their middle as the file's ends allow. */
  around(middle: number, count: number): number {
    return Math.max(1, Math.min(middle - ((count - 1) >> 1), this.lineCount - count + 1));
  }

  /** Numbered lines, as many of `count` as there are. */
  excerpt(first: number, count: number, { here, breakpoints = [], compact }: ExcerptOptions = {}): Line[] {
    const last = Math.min(this.lineCount, first + count - 1);
    const isAt = (place: SourcePlace | undefined, number: number): boolean =>
      place?.path === this.file.path && place.line === number;
    const numbers = Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => first + index);
    const texts = numbers.map((number) => this.coloured(number, isAt(here, number) ? here?.column : undefined));
    const indents = texts.map((text) => textOf(text).search(/\S/)).filter((indent) => indent >= 0);
    const margin = compact && indents.length > 0 ? Math.min(...indents) : 0;
    return numbers.map((number, index) => {
      const set = breakpoints.filter(({ place }) => isAt(place, number));
      const dot = set.some(({ enabled }) => enabled) ? styled("error", "●") : set.length > 0 ? faint("○") : " ";
      const label = String(number).padStart(String(last).length);
      const gutter = isAt(here, number) ? line(HERE, " ", styled("strong", label)) : line("  ", faint(label));
      return line(dot, gutter, "  ", splitAt(texts[index] ?? [], margin)[1]);
    });
  }

  private coloured(number: number, column = 1): Line {
    const start = this.file.lineStarts[number - 1] ?? 0;
    const text = lineText(this.file, number);
    const upTo = (length: number): Line => highlighted(this.file.text, this.marks, start, start + length);
    const whole = upTo(text.trimEnd().length);
    if (text.slice(0, column - 1).trim() === "") return whole;
    const before = upTo(column - 1);
    return line(before, styled("good", WITHIN), splitAt(whole, textOf(before).length)[1]);
  }
}
