// Values from here end up in users' snapshots: no constant and no step of this file may change.

/**
 * The random numbers, at least 0 and less than 1, that belong to a text. The text is hashed into 128 bits,
 * since 32 would repeat within a large test suite, and those seed the sfc32 generator.
 */
export function randomStream(text: string): () => number {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  let c = 0x299f31d0;
  let d = 0x082efa98;
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    a = stir(a ^ char, 0x85ebca6b);
    b = stir(b ^ char, 0xc2b2ae35);
    c = stir(c ^ char, 0x27d4eb2f);
    d = stir(d ^ char, 0x9e3779b1);
  }
  const next32 = (): number => {
    const result = (a + b + d) | 0;
    d = (d + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result >>> 0;
  };
  // Similar texts give similar states until these rounds have mixed the four lanes.
  for (let round = 0; round < 12; round++) next32();
  return () => ((next32() >>> 11) * 2 ** 32 + next32()) / 2 ** 53;
}

function stir(lane: number, multiplier: number): number {
  const product = Math.imul(lane, multiplier);
  return product ^ (product >>> 15);
}
