/** Correctly rounded decimal digits of binary numbers. A tie goes to the even digit, unless `tiesUp`. */

/** The most digits that the built-in conversions give. They round exactly too, except that a tie goes up. */
const BUILT_IN_DIGITS = 100;
const BUILT_IN_FIXED_LIMIT = 1e21;
/** No long real has a non-zero digit further than this from its first one, or from the decimal mark. */
const EXACT_DIGITS = 1100;

/** The powers of ten that a long real holds exactly. */
export const EXACT_POWERS: readonly number[] = Array.from({ length: 23 }, (_, places) => Number(`1e${places}`));
/** A product below this is out by far less than the margin, so away from a tie it rounds as the exact one would. */
const QUICK_LIMIT = 2e9;
const QUICK_MARGIN = 1e-5;

/** `value * 10 ** places` with a single rounding; NaN if the power is not exact. */
export function timesPower(value: number, places: number): number {
  const power = EXACT_POWERS[Math.abs(places)] ?? Number.NaN;
  return places < 0 ? value / power : value * power;
}

/** The integer nearest to `magnitude * 10 ** places`, if it is small and plainly no tie. */
export function quicklyScaled(magnitude: number, places: number): number | undefined {
  const product = timesPower(magnitude, places);
  const isPlain = product < QUICK_LIMIT && Math.abs(product - Math.floor(product) - 0.5) > QUICK_MARGIN;
  return isPlain ? Math.round(product) | 0 : undefined;
}

/** Whether `magnitude * 10 ** places` may end in exactly one half. */
function mayTie(magnitude: number, places: number): boolean {
  return places < 0 ? Number.isInteger(magnitude) : (magnitude * 2 ** (places + 1)) % 2 === 1;
}

/** The integer nearest to `magnitude * 10 ** places`. */
function scaled(magnitude: number, places: number, tiesUp: boolean): bigint {
  let whole = magnitude;
  let denominator = 1n;
  for (; !Number.isInteger(whole); whole *= 2) denominator *= 2n;
  let numerator = BigInt(whole);
  if (places < 0) denominator *= 10n ** BigInt(-places);
  else numerator *= 10n ** BigInt(places);
  const quotient = numerator / denominator;
  const twiceRest = 2n * (numerator % denominator);
  return twiceRest > denominator || (twiceRest === denominator && (tiesUp || quotient % 2n === 1n))
    ? quotient + 1n
    : quotient;
}

export interface Scientific {
  readonly digits: string;
  /** The power of ten of the first digit. */
  readonly exponent: number;
}

/** The first `count` digits of a finite number that is not negative; all but the first `significant` are zeros. */
export function scientificDigits(magnitude: number, count: number, significant: number, tiesUp = false): Scientific {
  const wanted = Math.min(count, significant, EXACT_DIGITS);
  const [mantissa = "", power = ""] = magnitude.toExponential(Math.min(wanted, BUILT_IN_DIGITS) - 1).split("e");
  const exponent = Number(power);
  let digits = mantissa.replace(".", "");
  // A tie that carried into a new first digit went to an even digit already.
  const isPowerOfTen = /^10*$/.test(digits) && wanted <= BUILT_IN_DIGITS;
  if (!isPowerOfTen && (wanted > BUILT_IN_DIGITS || mayTie(magnitude, wanted - 1 - exponent))) {
    digits = scaled(magnitude, wanted - 1 - exponent, tiesUp).toString();
  }
  return { digits: digits.padEnd(count, "0"), exponent };
}

/** The digits of a finite number that is not negative, rounded to `places` decimals, with at least one before those. */
export function fixedDigits(magnitude: number, places: number, significant: number, tiesUp = false): string {
  const quick = quicklyScaled(magnitude, places);
  if (quick !== undefined) return String(quick).padStart(places + 1, "0");
  const exactPlaces = Math.min(places, EXACT_DIGITS);
  const builtIn = places <= BUILT_IN_DIGITS && magnitude < BUILT_IN_FIXED_LIMIT && !mayTie(magnitude, places);
  let digits = builtIn
    ? magnitude.toFixed(places).replace(".", "")
    : scaled(magnitude, exactPlaces, tiesUp).toString() + "0".repeat(places - exactPlaces);
  if (digits.length > significant && digits.replace(/^0+/, "").length > significant) {
    const rounded = scientificDigits(magnitude, significant, significant);
    digits = rounded.digits.padEnd(rounded.exponent + 1 + places, "0");
  }
  return digits.padStart(places + 1, "0");
}

/** The fewest digits that read back as the same value, in binary32 or binary64. */
export function shortestDigits(magnitude: number, single: boolean): Scientific {
  let written = magnitude.toExponential();
  for (let decimals = 0; single && decimals < 9; decimals++) {
    written = magnitude.toExponential(decimals);
    if (Math.fround(Number(written)) === magnitude) break;
  }
  const [mantissa = "", power = ""] = written.split("e");
  return { digits: mantissa.replace(".", ""), exponent: Number(power) };
}
