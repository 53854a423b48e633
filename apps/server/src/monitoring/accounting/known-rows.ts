/** The fingerprints of an hour's imported rows. Each excuses one row, so equal rows within a file all count. */
export class KnownRows {
  readonly #prints: Float64Array;
  /** At the first of equal fingerprints: how many of them were claimed. */
  readonly #claimed: Uint32Array;

  constructor(pieces: Uint8Array[]) {
    const bytes = Buffer.concat(pieces);
    this.#prints = new Float64Array(bytes.length / 8).map((_, index) => bytes.readDoubleLE(index * 8)).sort();
    this.#claimed = new Uint32Array(this.#prints.length);
  }

  claim(print: number): boolean {
    let first = 0;
    for (let end = this.#prints.length; first < end; ) {
      const middle = (first + end) >>> 1;
      if ((this.#prints[middle] ?? 0) < print) first = middle + 1;
      else end = middle;
    }
    const claimed = this.#claimed[first] ?? 0;
    if (this.#prints[first + claimed] !== print) return false;
    this.#claimed[first] = claimed + 1;
    return true;
  }
}
