/**
 * Writes items of up to ten digits straight into their fields, which is several times quicker than making strings.
 * Each function adjusts its item to the right. It returns false, with the field unchanged, if it cannot write it.
 */
import { EXACT_POWERS, quicklyScaled } from "./decimal.ts";
import type { Notation } from "./editing.ts";

const BLANK = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;

/** With more digits, a real item's mantissa is too large to be scaled quickly. */
const MOST_REAL_DIGITS = 9;

/** The `length` characters from `start` on. */
export interface Field {
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly length: number;
}

export function integerLength(value: number): number {
  let length = value < 0 ? 2 : 1;
  for (let rest = Math.abs(value) >>> 0; rest >= 10; rest = (rest / 10) >>> 0) length++;
  return length;
}

/** Writes the last `count` digits of a number before `end`, and returns the number that the others make. */
function storeDigits(bytes: Uint8Array, end: number, count: number, magnitude: number): number {
  let rest = magnitude >>> 0;
  for (let next = end - 1; next >= end - count; next--) {
    const quotient = (rest / 10) >>> 0;
    bytes[next] = ZERO + rest - quotient * 10;
    rest = quotient;
  }
  return rest;
}

/** Writes `value * 10 ** -places`, and leaves the last `spared` characters of the field as they are. */
function storeScaled({ bytes, start, length }: Field, value: number, places = 0, mark = 0, spared = 0): boolean {
  const magnitude = Math.abs(value);
  const whole = Math.max(integerLength(magnitude) - places, 1);
  const point = start + length - spared - (places > 0 ? places + 1 : 0);
  let next = point - whole;
  if (next - Number(value < 0) < start) return false;
  if (places > 0) bytes[point] = mark;
  storeDigits(bytes, point, whole, storeDigits(bytes, start + length - spared, places, magnitude));
  if (value < 0) bytes[--next] = MINUS;
  while (next > start) bytes[--next] = BLANK;
  return true;
}

/** Fails only if the item does not fit. */
export function storeInteger(field: Field, value: number): boolean {
  return storeScaled(field, value);
}

/** What it writes is what `fixedItem` gives. */
export function storeFixed(field: Field, value: number, places: number, { decimalMark }: Notation): boolean {
  const scaled = places < 0 ? undefined : quicklyScaled(Math.abs(value), places);
  return scaled !== undefined && storeScaled(field, value < 0 ? -scaled : scaled, places, decimalMark.charCodeAt(0));
}

/** What it writes is what `realItem` gives. */
export function storeReal(
  field: Field,
  value: number,
  count: number,
  exponentDigits: number,
  { decimalMark, lowten }: Notation,
): boolean {
  if (count < 1 || count > MOST_REAL_DIGITS) return false;
  // Where the logarithm is out by one, the number is so near a power of ten that it rounds to it.
  let exponent = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)));
  let scaled = quicklyScaled(Math.abs(value), count - 1 - exponent);
  if (scaled === undefined) return false;
  if (scaled === EXACT_POWERS[count]) {
    scaled /= 10;
    exponent++;
  }
  const mark = decimalMark.charCodeAt(0);
  if (!storeScaled(field, value < 0 ? -scaled : scaled, count - 1, mark, exponentDigits + 2)) return false;
  const { bytes } = field;
  const end = field.start + field.length;
  bytes[end - exponentDigits - 2] = lowten.charCodeAt(0);
  bytes[end - exponentDigits - 1] = exponent < 0 ? MINUS : PLUS;
  storeDigits(bytes, end, exponentDigits, Math.abs(exponent));
  return true;
}
