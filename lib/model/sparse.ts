// Weights on disk: a bit for each that says whether it is zero, then the others, without the low
// bits that all of them lack. Each is one signed byte, or ESCAPE and then two bytes.

const ESCAPE = -128;

/** Packs weights. The first byte is the number of low bits dropped. */
export function packSparse(values: Int16Array): Uint8Array {
  let bits = 0;
  for (let i = 0; i < values.length; i++) bits |= values[i];
  const shift = bits === 0 ? 0 : 31 - Math.clz32(bits & -bits);
  let end = 1 + Math.ceil(values.length / 8);
  const bytes = new Uint8Array(end + 3 * values.length);
  bytes[0] = shift;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] >> shift;
    if (value === 0) continue;
    bytes[1 + (i >> 3)] |= 1 << (i & 7);
    if (Math.abs(value) > 127) {
      bytes[end++] = ESCAPE;
      bytes[end++] = value >> 8;
    }
    bytes[end++] = value;
  }
  return bytes.subarray(0, end);
}

/** Fills `values`, and tells whether `packed` held exactly that many. */
export function unpackSparse(packed: Uint8Array, values: Int16Array): boolean {
  const bytes = new Int8Array(packed.buffer, packed.byteOffset, packed.length);
  const shift = bytes[0], length = values.length, last = bytes.length - 1;
  let at = 1 + Math.ceil(length / 8);
  // Half of all weights are zero, at random, so a branch on that would mostly be mispredicted.
  for (let i = 0; i < length; i++) {
    const present = (bytes[1 + (i >> 3)] >> (i & 7)) & 1;
    let value = bytes[Math.min(at, last)] & -present;
    if (value === ESCAPE) {
      value = (bytes[at + 1] << 8) | (bytes[at + 2] & 255);
      at += 2;
    }
    values[i] = value << shift;
    at += present;
  }
  return at === bytes.length;
}
