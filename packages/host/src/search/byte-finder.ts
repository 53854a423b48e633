/** For shorter text, the native search is faster than stepping through pairs. */
const STEPPING_LENGTH = 8;
/** The step is limited by the number of bits in a mask. */
const MAX_STEP = 31;

type Finder = (bytes: Buffer, from: number) => number;

/** Finds ASCII text in bytes. The finder gives the index of the first match, or -1. */
export function createByteFinder(text: string, matchCase: boolean): Finder {
  const lower = Buffer.from(matchCase ? text : text.toLowerCase());
  const upper = Buffer.from(matchCase ? text : text.toUpperCase());
  if (lower.equals(upper) && lower.length < STEPPING_LENGTH) return (bytes, from) => bytes.indexOf(lower, from);
  if (lower.length > 1) return createPairFinder(lower, upper);
  return (bytes, from) => {
    for (let at = from; at < bytes.length; at++) if (bytes[at] === lower[0] || bytes[at] === upper[0]) return at;
    return -1;
  };
}

/**
 * Samples one pair of bytes in every stretch as long as the text, and compares in full only if the text has that pair.
 * The step is fixed, so the processor can run ahead, which it cannot with Horspool's data-dependent skips.
 */
function createPairFinder(lower: Buffer, upper: Buffer): Finder {
  const { length } = lower;
  const step = Math.min(length - 1, MAX_STEP);
  /** For each pair of bytes, a mask with one bit for every position at which the text has that pair. */
  const positions = new Int32Array(0x10000);
  for (let position = 0; position < step; position++) {
    for (const first of [lower, upper]) {
      for (const second of [lower, upper]) {
        const pair = (first.readUInt8(position) << 8) | second.readUInt8(position + 1);
        positions[pair] = (positions[pair] as number) | (1 << position);
      }
    }
  }

  function isAt(bytes: Buffer, start: number): boolean {
    for (let index = 0; index < length; index++) {
      const byte = bytes[start + index];
      if (byte !== lower[index] && byte !== upper[index]) return false;
    }
    return true;
  }

  return (bytes, from) => {
    for (let at = from + step - 1, end = bytes.length - 1; at < end; at += step) {
      for (let mask = positions[((bytes[at] as number) << 8) | (bytes[at + 1] as number)] as number; mask !== 0; ) {
        const position = 31 - Math.clz32(mask);
        if (at - position + length <= bytes.length && isAt(bytes, at - position)) return at - position;
        mask ^= 1 << position;
      }
    }
    return -1;
  };
}
