/** Numbers to numeric items (Standard, 8.7). */
import { fixedDigits, scientificDigits, shortestDigits } from "./decimal.ts";

/** How numbers are written. A program may change the characters. */
export interface Notation {
  readonly lowten: string;
  readonly decimalMark: string;
  /** Whether a value exactly half way goes away from zero, rather than to the even digit. */
  readonly tiesUp?: boolean;
}

function nonFinite(value: number): string {
  return Number.isNaN(value) ? "NaN" : value < 0 ? "-Inf" : "Inf";
}

/** A number that rounds to zero has no sign. */
function signOf(value: number, digits: string): string {
  return value < 0 && /[1-9]/.test(digits) ? "-" : "";
}

export function fixedItem(value: number, places: number, significant: number, notation: Notation): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const digits = fixedDigits(Math.abs(value), places, significant, notation.tiesUp);
  const item = places === 0 ? digits : digits.slice(0, -places) + notation.decimalMark + digits.slice(-places);
  return signOf(value, digits) + item;
}

export interface RealFormat {
  readonly significant: number;
  readonly exponentDigits: number;
}

export function realItem(value: number, count: number, format: RealFormat, notation: Notation): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const { digits, exponent } = scientificDigits(
    Math.abs(value),
    Math.max(count, 1),
    format.significant,
    notation.tiesUp,
  );
  const mantissa = count > 1 ? digits[0] + notation.decimalMark + digits.slice(1) : digits.slice(0, count);
  const power = String(Math.abs(exponent)).padStart(format.exponentDigits, "0");
  return `${signOf(value, digits)}${mantissa}${notation.lowten}${exponent < 0 ? "-" : "+"}${power}`;
}

/** `value * 10 ** -places`, with its digits in groups of three from the decimal mark outwards. */
export function groupedItem(value: number, places: number, notation: Notation): string {
  const sign = value < 0 ? "-" : "";
  const digits = String(Math.abs(value));
  if (places <= 0) return sign + wholeGroups(value === 0 ? digits : digits + "0".repeat(-places));
  const padded = digits.padStart(places, "0");
  const fraction = padded.slice(-places).replace(/\d{3}(?=\d)/g, "$& ");
  return sign + wholeGroups(padded.slice(0, -places)) + notation.decimalMark + fraction;
}

function wholeGroups(digits: string): string {
  const first = digits.length % 3 || 3;
  return digits.slice(0, first) + digits.slice(first).replace(/\d{3}/g, " $&");
}

/** The form that `edit` gives: as few digits as identify the value, with an exponent only if it is far from one. */
export function shortestItem(value: number, single: boolean): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const sign = value < 0 ? "-" : "";
  const { digits, exponent } = shortestDigits(Math.abs(value), single);
  if (exponent < -3 || exponent >= 7) return `${sign}${digits[0]}.${digits.slice(1) || "0"}E${exponent}`;
  if (exponent < 0) return `${sign}0.${"0".repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, "0")}.${digits.slice(exponent + 1) || "0"}`;
}
