/** The fingerprints of an hour's imported rows. Each excuses one row, so equal rows within a file all count. */
export class ImportedFingerprints {
  readonly #fingerprints: Float64Array;
  /** At the first of equal fingerprints: how many of them were claimed. */
  readonly #claimed: Uint32Array;

  constructor(chunks: Uint8Array[]) {
    const bytes = Buffer.concat(chunks);
    this.#fingerprints = new Float64Array(bytes.length / 8).map((_, index) => bytes.readDoubleLE(index * 8)).sort();
    this.#claimed = new Uint32Array(this.#fingerprints.length);
  }

  claim(fingerprint: number): boolean {
    let first = 0;
    for (let end = this.#fingerprints.length; first < end; ) {
      const middle = (first + end) >>> 1;
      if ((this.#fingerprints[middle] ?? 0) < fingerprint) first = middle + 1;
      else end = middle;
    }
    const claimed = this.#claimed[first] ?? 0;
    if (this.#fingerprints[first + claimed] !== fingerprint) return false;
    this.#claimed[first] = claimed + 1;
    return true;
  }
}
