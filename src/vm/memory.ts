import { BOOL, CHAR, GADDR, LREAL, REAL, SINT } from "../scode/types.ts";
import { BYTE, HALFWORD, type TypeId } from "./descriptors.ts";

/**
 * The machine's memory, or a copy of it. Little-endian; addresses and sizes are in bytes; every "none" is 0.
 * A GADDR is an OADDR followed by an AADDR, and the storage it names is at their sum.
 * `bytes` and `view` are replaced when the work area grows, so do not keep them.
 */
export class Memory {
  bytes: Uint8Array;
  view: DataView;
  private buffer: Buffer | undefined;

  constructor(buffer: ArrayBuffer) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  attach(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
    this.buffer = undefined;
  }

  /** An INT, a SIZE, or any address but a GADDR. */
  word(address: number): number {
    return this.view.getInt32(address, true);
  }

  setWord(address: number, value: number): void {
    this.view.setInt32(address, value, true);
  }

  /** A value of a simple type. A BOOL is 0 or 1, and a GADDR gives the sum of its parts. */
  read(address: number, type: TypeId): number {
    switch (type) {
      case BOOL:
      case CHAR:
      case BYTE:
        return this.view.getUint8(address);
      case SINT:
        return this.view.getInt16(address, true);
      case HALFWORD:
        return this.view.getUint16(address, true);
      case REAL:
        return this.view.getFloat32(address, true);
      case LREAL:
        return this.view.getFloat64(address, true);
      case GADDR:
        return this.word(address) + this.word(address + 4);
      default:
        return this.word(address);
    }
  }

  /** Stores a value of a simple type. A GADDR gets the value as its OADDR, and an empty AADDR. */
  write(address: number, type: TypeId, value: number): void {
    if (type === BOOL || type === CHAR || type === BYTE) this.view.setUint8(address, value);
    else if (type === SINT || type === HALFWORD) this.view.setUint16(address, value, true);
    else if (type === REAL) this.view.setFloat32(address, value, true);
    else if (type === LREAL) this.view.setFloat64(address, value, true);
    else this.setWord(address, value);
    if (type === GADDR) this.setWord(address + 4, 0);
  }

  /** One string unit for each CHAR. */
  characters(address: number, length: number): string {
    if (length <= 0) return "";
    this.check(address, length);
    this.buffer ??= Buffer.from(this.bytes.buffer);
    return this.buffer.toString("latin1", address, address + length);
  }

  setCharacters(address: number, text: string): void {
    const { bytes } = this;
    this.check(address, text.length);
    for (let index = 0; index < text.length; index++) bytes[address + index] = text.charCodeAt(index);
  }

  private check(address: number, length: number): void {
    if (address < 0 || address + length > this.bytes.length) throw new RangeError("address outside memory");
  }
}
