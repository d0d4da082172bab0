import { decodeText, LONGEST_LINE } from "../source/decode.ts";
import { bytesOf, isAscii, unitsOf } from "./byte-strings.ts";
import { type HostFailure, isFailure } from "./host.ts";

type Encoding = "bytes" | "utf-16le" | "utf-16be";

const END_OF_FILE_MARK = "\x1a";
const LINE_END = /[\r\n]/g;

/** Supplies the next bytes of a stream, and none at its end. */
export type ByteSource = () => Uint8Array | HostFailure;

/**
 * Splits a stream into lines of Unicode text. The stream may be UTF-8, UTF-16 or Latin-1, with or without a byte-order
 * mark, and lines may end in LF, CR LF or CR. It never asks for bytes past the end of the line that it returns, so it
 * can read a terminal.
 */
export class LineReader {
  private encoding: Encoding | undefined;
  /** Bytes that have arrived but do not yet make a unit, or do not yet tell the encoding. */
  private carried = "";
  private units = "";
  private offset = 0;
  private afterReturn = false;
  private ended = false;

  clone(): LineReader {
    return Object.assign(new LineReader(), this);
  }

  /** The next line without its ending, or undefined when there is none. */
  read(source: ByteSource): string | undefined | HostFailure {
    let line = "";
    for (;;) {
      if (this.offset === this.units.length) {
        if (this.ended) return this.lastLine(line);
        const bytes = source();
        if (isFailure(bytes)) return bytes;
        this.accept(bytes);
        continue;
      }
      if (this.afterReturn && this.units[this.offset] === "\n") this.offset++;
      this.afterReturn = false;
      LINE_END.lastIndex = this.offset;
      const found = LINE_END.test(this.units);
      const next = found ? LINE_END.lastIndex : this.units.length;
      line += this.units.slice(this.offset, found ? next - 1 : next);
      this.offset = next;
      if (line.length > LONGEST_LINE) {
        return { failure: "other", reason: `a line is longer than the limit of ${LONGEST_LINE} characters` };
      }
      if (found) {
        this.afterReturn = this.units[next - 1] === "\r";
        return this.decode(line);
      }
    }
  }

  private lastLine(units: string): string | undefined {
    const line = units.endsWith(END_OF_FILE_MARK) ? units.slice(0, -1) : units;
    return line === "" ? undefined : this.decode(line);
  }

  private decode(line: string): string {
    return this.encoding !== "bytes" || isAscii(line) ? line : decodeText(bytesOf(line));
  }

  private accept(arrived: Uint8Array): void {
    this.ended = arrived.length === 0;
    let bytes = this.carried + unitsOf(arrived);
    this.carried = "";
    this.units = "";
    this.offset = 0;
    if (this.encoding === undefined) {
      if (bytes.length < 4 && !this.ended && !/[\r\n]/.test(bytes)) {
        this.carried = bytes;
        return;
      }
      const mark = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.exec(bytes)?.[0] ?? "";
      this.encoding = encodingOf(bytes, mark);
      bytes = bytes.slice(mark.length);
    }
    if (this.encoding === "bytes") {
      this.units = bytes;
      return;
    }
    const high = this.encoding === "utf-16le" ? 1 : 0;
    const pairs = new Uint16Array(bytes.length >> 1);
    for (let pair = 0; pair < pairs.length; pair++) {
      pairs[pair] = (bytes.charCodeAt(2 * pair + high) << 8) | bytes.charCodeAt(2 * pair + 1 - high);
    }
    this.units = unitsOf(pairs);
    this.carried = bytes.slice(2 * pairs.length);
  }
}

/** Without a mark, UTF-16 shows in the zero half of each of the first characters. */
function encodingOf(bytes: string, mark: string): Encoding {
  if (mark === "\xff\xfe" || /^([^\0]\0){2}/.test(bytes)) return "utf-16le";
  if (mark === "\xfe\xff" || /^(\0[^\0]){2}/.test(bytes)) return "utf-16be";
  return "bytes";
}
