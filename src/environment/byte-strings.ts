/** A string with one unit for each element. */
export function unitsOf(elements: Uint8Array | Uint16Array): string {
  const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT } = elements;
  return Buffer.from(buffer, byteOffset, byteLength).toString(BYTES_PER_ELEMENT === 1 ? "latin1" : "utf16le");
}

/** Stores the units of a string, each below 256, from `start` on. */
export function storeUnits(bytes: Uint8Array, start: number, units: string): void {
  for (let index = 0; index < units.length; index++) bytes[start + index] = units.charCodeAt(index);
}

export function bytesOf(units: string): Uint8Array {
  const bytes = new Uint8Array(units.length);
  storeUnits(bytes, 0, units);
  return bytes;
}

export function isAscii(units: string): boolean {
  return !/[\u0080-\uffff]/.test(units);
}
