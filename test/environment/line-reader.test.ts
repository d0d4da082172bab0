import fc from "fast-check";
import { expect, test } from "vitest";
import { LineReader } from "../../src/environment/line-reader.ts";

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  markedUtf8: (text) => Buffer.from(`\ufeff${text}`),
  latin1: (text) => Buffer.from(text, "latin1"),
  utf16: (text) => Buffer.from(text, "utf16le"),
  markedUtf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  bigEndian: (text) => Buffer.from(text, "utf16le").swap16(),
  markedBigEndian: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

function linesOf(bytes, chunkSize) {
  const reader = new LineReader();
  let position = 0;
  const source = () => {
    position += chunkSize;
    return bytes.subarray(position - chunkSize, position);
  };
  const lines = [];
  for (let line = reader.read(source); line !== undefined; line = reader.read(source)) lines.push(line);
  return lines;
}

test("lines are the same in every encoding, with every ending, however the bytes arrive", () => {
  const line = fc.string({ unit: fc.constantFrom(..."ab 1\tåØé") });
  fc.assert(
    fc.property(
      fc.array(line),
      fc.constantFrom(...Object.values(ENCODINGS)),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.constantFrom("ending", "", "\x1a"),
      fc.integer({ min: 1, max: 40 }),
      (middle, encode, ending, last, chunkSize) => {
        const lines = ["first", ...middle, "last"];
        const text = lines.join(ending) + (last === "ending" ? ending : last);
        expect(linesOf(encode(text), chunkSize)).toEqual(lines);
      },
    ),
    { seed: 1967, numRuns: 1000 },
  );
});

test("an empty stream has no lines, and a lone line end has one", () => {
  expect(linesOf(Buffer.from(""), 8)).toEqual([]);
  expect(linesOf(Buffer.from("\ufeff"), 8)).toEqual([]);
  expect(linesOf(Buffer.from("\n"), 8)).toEqual([""]);
});

test("a short line from a terminal is given without waiting for more", () => {
  const typed = [Buffer.from("y\n")];
  expect(new LineReader().read(() => typed.shift() ?? expect.unreachable())).toBe("y");
});

test("a line without an end stops at the limit", () => {
  const endless = new Uint8Array(1 << 20).fill(65);
  expect(new LineReader().read(() => endless)).toMatchObject({
    reason: expect.stringContaining("the limit of 16777216 characters"),
  });
});
