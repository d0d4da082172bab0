/** Numeric items to numbers (Standard, 8.5 and 8.6). Each function finds the longest item at the start of a field. */
import { unitsOf } from "../byte-strings.ts";
import { timesPower } from "./decimal.ts";
import type { Notation } from "./editing.ts";

export interface Item {
  /** Not checked against the range of any type. */
  readonly value: number;
  /** The characters that the item takes, leading blanks included. */
  readonly length: number;
}

const TAB = 9;
const BLANK = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
/** Stands for any exponent that is too great to matter. */
const HUGE_EXPONENT = 1e9;

class Scanner {
  readonly bytes: Uint8Array;
  readonly end: number;
  next: number;

  constructor(bytes: Uint8Array, start: number, length: number) {
    this.bytes = bytes;
    this.next = start;
    this.end = start + length;
  }

  peek(): number {
    return this.next < this.end ? (this.bytes[this.next] ?? -1) : -1;
  }

  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.next++;
    return true;
  }

  atDigit(): boolean {
    const code = this.peek();
    return code >= ZERO && code <= NINE;
  }

  skipBlanks(): void {
    while (this.peek() === BLANK || this.peek() === TAB) this.next++;
  }

  /** Returns 1 or -1. */
  signPart(): number {
    this.skipBlanks();
    const negative = !this.accept(PLUS) && this.accept(MINUS);
    this.skipBlanks();
    return negative ? -1 : 1;
  }

  /** Appends a run of digits to a value. */
  digits(before: number): number {
    let value = before;
    for (; this.atDigit(); this.next++) value = value * 10 + (this.peek() - ZERO);
    return value;
  }

  integer(): number | undefined {
    const sign = this.signPart();
    return this.atDigit() ? sign * this.digits(0) : undefined;
  }
}

export function scanInteger(bytes: Uint8Array, start: number, length: number): Item | undefined {
  const scanner = new Scanner(bytes, start, length);
  const value = scanner.integer();
  return value === undefined ? undefined : { value, length: scanner.next - start };
}

export function scanReal(bytes: Uint8Array, start: number, length: number, notation: Notation): Item | undefined {
  const scanner = new Scanner(bytes, start, length);
  const sign = scanner.signPart();
  const first = scanner.next;
  let mantissa = scanner.digits(0);
  const point = scanner.next;
  if (scanner.accept(notation.decimalMark.charCodeAt(0)) && scanner.atDigit()) mantissa = scanner.digits(mantissa);
  else scanner.next = point;
  const last = scanner.next;
  const lowten = notation.lowten.charCodeAt(0);
  let exponent: number | undefined;
  if (scanner.accept(lowten)) {
    // A doubled lowten character marks a long real in a program, and other implementations write it in data too.
    scanner.accept(lowten);
    exponent = scanner.integer();
  }
  if (last === first) {
    if (exponent === undefined) return undefined;
    mantissa = 1;
  }
  const power = Math.min(Math.max(exponent ?? 0, -HUGE_EXPONENT), HUGE_EXPONENT) - Math.max(last - point - 1, 0);
  let value = Number.isSafeInteger(mantissa) ? timesPower(mantissa, power) : Number.NaN;
  if (Number.isNaN(value)) {
    const digits = unitsOf(bytes.subarray(first, point)) + unitsOf(bytes.subarray(point + 1, last));
    value = Number(`${digits || "1"}e${power}`);
  }
  return { value: sign * value, length: (exponent === undefined ? last : scanner.next) - start };
}

/** One blank may stand between groups, and on each side of the one decimal mark. */
export function scanGrouped(bytes: Uint8Array, start: number, length: number, notation: Notation): Item | undefined {
  const scanner = new Scanner(bytes, start, length);
  const sign = scanner.signPart();
  let marked = false;
  let item: Item | undefined;
  for (let value = 0; ; scanner.accept(BLANK)) {
    if (!marked && scanner.accept(notation.decimalMark.charCodeAt(0))) {
      marked = true;
      scanner.accept(BLANK);
    }
    if (!scanner.atDigit()) return item;
    value = scanner.digits(value);
    item = { value: sign * value, length: scanner.next - start };
  }
}
