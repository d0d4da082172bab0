import { type SourceFile, sourceFile } from "./source-file.ts";

/** The largest source file, in bytes. */
export const MAX_SOURCE_BYTES = 32 * 1024 * 1024;
/** A line of input may not be longer, so that a stream without line ends cannot fill the memory. */
export const LONGEST_LINE = 16 * 1024 * 1024;

/** What Windows-1252 has where Latin-1 has control characters. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const CTRL_Z = "\x1a";
const SAMPLE_BYTES = 4096;

/** Reads UTF-8 and UTF-16, each with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return latin1(bytes.subarray(marked ? 3 : 0)).replace(/[\x80-\x9f]/g, (unit) =>
      WINDOWS_1252.charAt(unit.charCodeAt(0) - 0x80),
    );
  }
}

/** A file's bytes as source. Ctrl-Z ends the file when only padding follows it. */
export function decodeSource(path: string, bytes: Uint8Array): SourceFile {
  const text = decodeText(bytes);
  let end = text.length;
  for (let index = end - 1; index >= 0 && `${CTRL_Z}\0\r\n `.includes(text.charAt(index)); index--) {
    if (text[index] === CTRL_Z) end = index;
  }
  return sourceFile(path, text.slice(0, end));
}

/** One unit for each byte. */
export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** Programs are mostly ASCII, so in UTF-16 every other byte is mostly zero. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let balance = 0;
  for (let pair = 0; pair < pairs; pair++) {
    balance += Number(bytes[2 * pair + 1] === 0) - Number(bytes[2 * pair] === 0);
  }
  if (Math.abs(balance) * 4 <= pairs) return undefined;
  return balance > 0 ? "utf-16le" : "utf-16be";
}
