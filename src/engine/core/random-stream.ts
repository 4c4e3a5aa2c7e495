// Values from here end up in users' snapshots: no constant and no step of this file may change.

/** Gives the next random number, at least 0 and less than 1. */
export type Draw = () => number;

/**
 * The random numbers, at least 0 and less than 1, that belong to a text. The text is hashed into 128 bits,
 * since 32 would repeat within a large test suite, and those seed the sfc32 generator.
 */
export class RandomStream {
  private a = 0x243f6a88;
  private b = 0x13198a2e;
  private c = 0x299f31d0;
  private d = 0x082efa98;

  /** The text comes in pieces, since joining them takes longer than hashing. */
  constructor(pieces: readonly string[]) {
    let { a, b, c, d } = this;
    for (const text of pieces) {
      for (let at = 0; at < text.length; at++) {
        const char = text.charCodeAt(at);
        a = stir(a ^ char, 0x85ebca6b | 0);
        b = stir(b ^ char, 0xc2b2ae35 | 0);
        c = stir(c ^ char, 0x27d4eb2f);
        d = stir(d ^ char, 0x9e3779b1 | 0);
      }
    }
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    // Similar texts give similar states until these rounds have mixed the four lanes.
    for (let round = 0; round < 12; round++) this.next32();
  }

  next(): number {
    return ((this.next32() >>> 11) * 2 ** 32 + (this.next32() >>> 0)) / 2 ** 53;
  }

  private next32(): number {
    const { a, b, c, d } = this;
    const result = (((a + b) | 0) + d) | 0;
    this.d = (d + 1) | 0;
    this.a = b ^ (b >>> 9);
    this.b = (c + (c << 3)) | 0;
    this.c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result;
  }
}

export function randomStream(text: string): Draw {
  const stream = new RandomStream([text]);
  return () => stream.next();
}

function stir(lane: number, multiplier: number): number {
  const product = Math.imul(lane, multiplier);
  return product ^ (product >>> 15);
}
