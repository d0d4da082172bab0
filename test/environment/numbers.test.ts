import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOf, unitsOf } from "../../src/environment/byte-strings.ts";
import { scanGrouped, scanInteger, scanReal } from "../../src/environment/numbers/de-editing.ts";
import { fixedItem, groupedItem, realItem, shortestItem } from "../../src/environment/numbers/editing.ts";
import { storeFixed, storeInteger, storeReal } from "../../src/environment/numbers/fields.ts";
import { NarrowStreams, WideStreams } from "../../src/environment/numbers/random.ts";

const NOTATION = { lowten: "&", decimalMark: "." };
const EXACT = { significant: Number.POSITIVE_INFINITY, exponentDigits: 3 };
const SEEDED = { seed: 1967, numRuns: 1500 };

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
/** Multiples of 1/64 often lie half way between two decimals. */
const tying = fc.integer({ min: -1e6, max: 1e6 }).map((count) => count / 64);
const scan = (scanner, text) => scanner(bytesOf(`#${text}7`), 1, text.length, NOTATION);

/** A long real as a fraction, from its bits. */
function fractionOf(value) {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0];
  const exponent = bits >> 52n;
  const mantissa = (bits & (2n ** 52n - 1n)) | (exponent > 0n ? 2n ** 52n : 0n);
  return [mantissa << (exponent > 0n ? exponent : 1n), 2n ** 1075n];
}

/** Checks that no multiple of 10 ** power is nearer to the value than `digits` of them, and that a tie is even. */
function expectNearest(value, digits, power) {
  const [numerator, denominator] = fractionOf(value);
  const unit = denominator * 10n ** BigInt(Math.max(power, 0));
  const difference = numerator * 10n ** BigInt(Math.max(-power, 0)) - digits * unit;
  const twice = 2n * (difference < 0n ? -difference : difference);
  expect(twice < unit || (twice === unit && digits % 2n === 0n)).toBe(true);
}

describe("editing", () => {
  test("a fixed item is the nearest decimal", () => {
    const places = fc.oneof(fc.nat(8), fc.nat(130));
    fc.assert(
      fc.property(fc.oneof(finite, tying), places, (value, count) => {
        const item = fixedItem(value, count, EXACT.significant, NOTATION);
        expect(item).toMatch(new RegExp(`^-?(0|[1-9]\\d*)${count > 0 ? `\\.\\d{${count}}` : ""}$`));
        expectNearest(value, BigInt(item.replace(/[-.]/g, "")), -count);
      }),
      SEEDED,
    );
  });

  test("a real item is the nearest decimal", () => {
    const digits = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 130 }));
    fc.assert(
      fc.property(fc.oneof(finite, tying), digits, (value, count) => {
        const [mantissa, exponent] = realItem(value, count, EXACT, NOTATION).replace(/^-|\./g, "").split("&");
        expect(mantissa).toHaveLength(count);
        expect(mantissa[0] === "0").toBe(value === 0);
        expectNearest(value, BigInt(mantissa), Number(exponent) - count + 1);
      }),
      SEEDED,
    );
  });

  test.each([
    [0.5, 0, "0"],
    [2.5, 0, "2"],
    [0.125, 2, "0.12"],
    [1.005, 2, "1.00"],
    [-0.004, 2, "0.00"],
    [0.1, 20, "0.10000000000000001000"],
    [2 ** 70, 1, "1180591620717411300000.0"],
    [Number.NEGATIVE_INFINITY, 1, "-Inf"],
  ])("%d to %d places is %s", (value, places, item) => {
    expect(fixedItem(value, places, 17, NOTATION)).toBe(item);
  });

  test.each([
    [5656, false, "5656.0"],
    [Math.fround(56.49), true, "56.49"],
    [Math.fround(56.49), false, "56.4900016784668"],
    [-0.00125, false, "-0.00125"],
    [1e7, true, "1.0E7"],
    [0, true, "0.0"],
  ])("the shortest form of %d", (value, single, item) => {
    expect(shortestItem(value, single)).toBe(item);
  });
});

describe("an item that is written straight into its field", () => {
  const notation = { lowten: "E", decimalMark: "," };
  const decimal = fc
    .tuple(fc.integer(), fc.integer({ min: -25, max: 12 }))
    .map(([n, power]) => Number(`${n}e${power}`));
  const nearPower = fc
    .tuple(fc.integer({ min: -20, max: 28 }), fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 16 }))
    .map(([power, steps, place]) => Number(`1e${power}`) * (1 + steps * 10 ** -place));
  const values = fc.oneof(fc.double(), tying, decimal, nearPower, fc.constantFrom(0, -0, -1e-9));

  test.each([
    ["fixed", storeFixed, (value, count) => fixedItem(value, count, 17, notation), [notation]],
    ["real", storeReal, (value, count) => realItem(value, count, EXACT, notation), [3, notation]],
  ])("is the %s item, or the field is left alone", (_, store, item, format) => {
    let stored = 0;
    fc.assert(
      fc.property(values, fc.nat(11), fc.nat(24), (value, count, length) => {
        const bytes = bytesOf("#".repeat(length + 2));
        const isStored = store({ bytes, start: 1, length }, value, count, ...format);
        expect(unitsOf(bytes)).toBe(`#${isStored ? item(value, count).padStart(length) : "#".repeat(length)}#`);
        stored += Number(isStored);
      }),
      { ...SEEDED, numRuns: 6000 },
    );
    expect(stored).toBeGreaterThan(1000);
  });
});

describe("de-editing", () => {
  test("a real item gives the nearest long real", () => {
    const digits = fc.stringMatching(/^[0-9]{1,11}$/);
    fc.assert(
      fc.property(digits, digits, fc.integer({ min: -40, max: 40 }), (whole, fraction, power) => {
        expect(scan(scanReal, `${whole}.${fraction}&${power}`).value).toBe(Number(`${whole}.${fraction}e${power}`));
      }),
      SEEDED,
    );
  });

  test("reads back what editing wrote", () => {
    fc.assert(
      fc.property(fc.integer(), fc.nat(14), finite, (integer, places, real) => {
        const field = new Uint8Array(11);
        expect(storeInteger({ bytes: field, start: 0, length: 11 }, integer)).toBe(true);
        expect(unitsOf(field)).toBe(String(integer).padStart(11));
        expect(scanInteger(field, 0, 11)).toEqual({ value: integer, length: 11 });
        expect(scan(scanGrouped, groupedItem(integer, places, NOTATION)).value).toBe(integer);
        expect(scan(scanReal, realItem(real, 17, EXACT, NOTATION)).value).toBe(real + 0);
      }),
      SEEDED,
    );
  });

  test.each([
    [" - 12.5&+1x", -125, 10],
    ["&3", 1000, 2],
    [".5", 0.5, 2],
    ["3.", 3, 1],
    ["3&", 3, 1],
    ["3&-x", 3, 1],
    ["1.5&&2", 150, 6],
    [`1&${"9".repeat(400)}`, Number.POSITIVE_INFINITY, 402],
  ])("takes the longest real item of %j", (text, value, length) => {
    expect(scan(scanReal, text)).toEqual({ value, length });
  });

  test.each(["", "  ", "-", ".", "&", "x1", "+-1"])("finds no number in %j", (text) => {
    for (const scanner of [scanInteger, scanReal, scanGrouped]) expect(scan(scanner, text)).toBeUndefined();
  });

  test("two blanks or a second mark end a grouped item", () => {
    expect(scan(scanGrouped, "1 234  5")).toEqual({ value: 1234, length: 5 });
    expect(scan(scanGrouped, "1.2.3")).toEqual({ value: 12, length: 3 });
  });
});

describe("random streams", () => {
  function drawings(streams, seed, count) {
    const made = [];
    for (let next = seed; made.length < count; ) {
      next = streams.advance(next);
      made.push({ seed: next, fraction: streams.fraction });
    }
    return made;
  }

  test("a negative seed gives the antithetic drawings", () => {
    const streams = new NarrowStreams();
    const antithetic = drawings(streams, 907, 50).map(({ seed, fraction }) => ({
      seed: -seed,
      fraction: 1 - fraction,
    }));
    expect(drawings(streams, -907, 50)).toEqual(antithetic);
  });

  test("wide streams follow 64-bit arithmetic, also when interleaved", () => {
    const streams = new WideStreams();
    const seeds = [12345, 12345, 0, -8];
    const states = seeds.map(BigInt);
    for (let round = 0; round < 400; round++) {
      const which = (round * round + (round >> 2)) % seeds.length;
      states[which] = BigInt.asUintN(64, states[which] * 5n ** 27n) | 1n;
      seeds[which] = streams.advance(seeds[which]);
      expect(streams.fraction).toBeCloseTo(Number(states[which]) / 2 ** 64, 14);
    }
  });

  test("a seed saved from a wide stream repeats its drawings", () => {
    const streams = new WideStreams();
    const first = drawings(streams, 4711, 1000);
    expect(drawings(streams, first[599].seed, 400)).toEqual(first.slice(600));
  });

  test("a clone of wide streams goes on by itself", () => {
    const streams = new WideStreams();
    const { seed } = drawings(streams, 3, 10)[9];
    const clone = streams.clone();
    expect(drawings(streams, seed, 5)).toEqual(drawings(clone, seed, 5));
  });
});
