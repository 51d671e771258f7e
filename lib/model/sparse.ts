// Weights on disk: a bit for each that says whether it is zero, then the others as zigzag varints,
// without the low bits that all of them lack.

/** Packs weights. The first byte is the number of low bits dropped. */
export function packSparse(values: Int16Array): Uint8Array {
  let bits = 0;
  for (let i = 0; i < values.length; i++) bits |= values[i];
  const shift = bits === 0 ? 0 : 31 - Math.clz32(bits & -bits);
  let end = 1 + Math.ceil(values.length / 8);
  const bytes = new Uint8Array(end + 3 * values.length);
  bytes[0] = shift;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0) continue;
    bytes[1 + (i >> 3)] |= 1 << (i & 7);
    let zigzag = ((values[i] >> shift) << 1) ^ (values[i] >> 15);
    for (; zigzag > 127; zigzag >>= 7) bytes[end++] = zigzag | 128;
    bytes[end++] = zigzag;
  }
  return bytes.subarray(0, end);
}

/** Fills zeroed `values`, and tells whether `bytes` held exactly that many. */
export function unpackSparse(bytes: Uint8Array, values: Int16Array): boolean {
  const shift = bytes[0], groups = Math.ceil(values.length / 8);
  let at = 1 + groups;
  for (let group = 0; group < groups; group++) {
    for (let present = bytes[1 + group]; present !== 0; present &= present - 1) {
      let zigzag = bytes[at++];
      if (zigzag > 127) {
        zigzag = (zigzag & 127) | (bytes[at++] << 7);
        if (zigzag > 16383) zigzag = (zigzag & 16383) | (bytes[at++] << 14);
      }
      values[8 * group + 31 - Math.clz32(present & -present)] = ((zigzag >> 1) ^ -(zigzag & 1)) <<
        shift;
    }
  }
  return at === bytes.length;
}
