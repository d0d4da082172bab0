/** Editing and de-editing (Environment Interface, chapter 8 and 9.2). */
import { storeUnits } from "../byte-strings.ts";
import type { Caller, Routines } from "../caller.ts";
import { type Item, scanGrouped, scanInteger, scanReal } from "../numbers/de-editing.ts";
import { fixedItem, groupedItem, realItem, shortestItem } from "../numbers/editing.ts";
import { type Field, integerLength, storeFixed, storeInteger, storeReal } from "../numbers/fields.ts";
import { Status } from "../status.ts";

/** An item with more digits than this is taken to be too long for any field. */
const MOST_DIGITS = 100_000;

const BLANK = 32;
const LONG_EXPONENT_DIGITS = 3;

export function editingRoutines(caller: Caller): Routines {
  const { settings, state } = caller;
  const significant = settings.significantDigits;

  const fixed = (value: number, places: number, notation = state.notation): string | undefined =>
    places < 0 || places > MOST_DIGITS ? undefined : fixedItem(value, places, significant, notation);
  const exponentDigitsOf = (single: boolean): number => (single ? settings.realExponentDigits : LONG_EXPONENT_DIGITS);
  const real = (value: number, digits: number, single: boolean, notation = state.notation): string | undefined => {
    if (digits < 0 || digits > MOST_DIGITS) return undefined;
    return realItem(value, digits, { significant, exponentDigits: exponentDigitsOf(single) }, notation);
  };
  const grouped = (value: number, places: number): string | undefined =>
    Math.abs(places) > MOST_DIGITS ? undefined : groupedItem(value, places, state.notation);

  function overflow(length: number): void {
    caller.setStatus(Status.textTooShort);
    if (settings.warnOfEditOverflow) {
      caller.host.warn(`a number does not fit in its field of ${length} characters, which is filled with asterisks`);
    }
  }

  const field = (start: number, length: number): Field => ({ bytes: caller.memoryWith(start, length), start, length });

  /** Right-adjusts an item in a field. */
  function put(address: number, length: number, item: string | undefined, digits = 0): void {
    const bytes = caller.memoryWith(address, length);
    if (digits < 0) caller.setStatus(Status.negativeFraction);
    else if (item === undefined || item.length > length) overflow(length);
    else {
      const start = address + length - item.length;
      bytes.fill(BLANK, address, start);
      storeUnits(bytes, start, item);
    }
  }

  function got(item: Item | undefined, inRange: (value: number) => boolean): number {
    if (item === undefined) return caller.setStatus(Status.notNumeric);
    caller.setVariable("ITSIZE", item.length);
    return inRange(item.value) ? item.value : caller.setStatus(Status.valueOutOfRange);
  }

  const putFixed: Routines[string] = (object, offset, length, value, places) => {
    if (storeFixed(field(object + offset, length), value, places, state.notation)) return;
    put(object + offset, length, fixed(value, places), places);
  };
  const putReal =
    (single: boolean): Routines[string] =>
    (object, offset, length, value, digits) => {
      if (storeReal(field(object + offset, length), value, digits, exponentDigitsOf(single), state.notation)) return;
      put(object + offset, length, real(value, digits, single), digits);
    };
  const putAddress: Routines[string] = (object, offset, length, value) => put(object + offset, length, String(value));

  /** A routine that writes an item at the start of a string, and exports the item's length. */
  const leftAdjusting =
    (item: (...values: number[]) => string | undefined): Routines[string] =>
    (object, offset, length, ...values) => {
      const edited = item(...values);
      return edited === undefined
        ? caller.setStatus(Status.textTooShort)
        : caller.fill(object + offset, length, edited);
    };
  const roundingUp = () => ({ ...state.notation, tiesUp: true });
  const addressOr = (none: string) => leftAdjusting((...parts) => (parts.some(Boolean) ? parts.join("+") : none));

  return {
    GETINT: (object, offset, length) =>
      got(scanInteger(caller.memoryWith(object + offset, length), object + offset, length), isInteger),
    GTREAL: (object, offset, length) =>
      got(
        scanReal(caller.memoryWith(object + offset, length), object + offset, length, state.notation),
        Number.isFinite,
      ),
    GTFRAC: (object, offset, length) =>
      got(scanGrouped(caller.memoryWith(object + offset, length), object + offset, length, state.notation), isInteger),

    PUTINT: (object, offset, length, value) => {
      if (!storeInteger(field(object + offset, length), value)) overflow(length);
    },
    PUTFIX: putFixed,
    PTLFIX: putFixed,
    PTREAL: putReal(true),
    PLREAL: putReal(false),
    PTFRAC: (object, offset, length, value, places) => put(object + offset, length, grouped(value, places)),
    PTSIZE: putAddress,
    PTOADR: putAddress,
    PTAADR: putAddress,
    PTPADR: putAddress,
    PTRADR: putAddress,

    LOWTEN: (character) => {
      state.notation = { ...state.notation, lowten: String.fromCharCode(character) };
    },
    DCMARK: (character) => {
      const earlier = state.notation.decimalMark;
      state.notation = { ...state.notation, decimalMark: String.fromCharCode(character) };
      return earlier.charCodeAt(0);
    },

    // What S-PORT's later run-time systems add.
    PUTSTR: leftAdjusting((object, offset, length) => caller.characters(object + offset, length)),
    PUTINT2: leftAdjusting(String),
    PUTSIZE: leftAdjusting(String),
    PUTHEX: leftAdjusting((value) => `0x${(value >>> 0).toString(16).toUpperCase()}`),
    PUTFIX2: leftAdjusting((value, places) => fixed(value, places, roundingUp())),
    PTLFIX2: leftAdjusting((value, places) => fixed(value, places, roundingUp())),
    PTREAL2: leftAdjusting((value, digits) => real(value, digits, true, roundingUp())),
    PLREAL2: leftAdjusting((value, digits) => real(value, digits, false, roundingUp())),
    PTOADR2: addressOr("NONE"),
    PTAADR2: addressOr("NOFIELD"),
    PTGADR2: addressOr("NONAME"),
    PTPADR2: addressOr("NOWHERE"),
    PTRADR2: addressOr("NOBODY"),
    STREQL: (object, offset, length, otherObject, otherOffset, otherLength) =>
      Number(caller.characters(object + offset, length) === caller.characters(otherObject + otherOffset, otherLength)),

    // Ours: the shortest form of a number, left-adjusted, and the lengths that items need.
    PTSHOR: (object, offset, length, value, single) =>
      caller.fill(object + offset, length, shortestItem(value, single !== 0)),
    LENINT: integerLength,
    LENFIX: (value, places) => fixed(value, places)?.length ?? 1,
    LENREA: (value, digits, single) => real(value, digits, single !== 0)?.length ?? 1,
    LENFRA: (value, places) => grouped(value, places)?.length ?? 1,
  };
}

function isInteger(value: number): boolean {
  return (value | 0) === value;
}
