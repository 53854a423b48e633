/** For shorter text, the native search is faster than stepping through pairs. */
const STEPPING_LENGTH = 8;
/** The step is limited by the number of bits in a mask. */
const MOST_PAIRS = 31;

type Finder = (bytes: Buffer, from: number) => number;

/** Finds ASCII text in bytes. The finder gives the index of the first match, or -1. */
export function createByteFinder(text: string, matchCase: boolean): Finder {
  const lower = Buffer.from(matchCase ? text : text.toLowerCase());
  const upper = Buffer.from(matchCase ? text : text.toUpperCase());
  if (lower.equals(upper) && lower.length < STEPPING_LENGTH) return (bytes, from) => bytes.indexOf(lower, from);
  if (lower.length > 1) return byPairs(lower, upper);
  return (bytes, from) => {
    for (let at = from; at < bytes.length; at++) if (bytes[at] === lower[0] || bytes[at] === upper[0]) return at;
    return -1;
  };
}

/**
 * Samples one pair of bytes in every stretch as long as the text, and compares in full only if the text has that pair.
 * The step is fixed, so the processor can run ahead, which it cannot with Horspool's data-dependent skips.
 */
function byPairs(lower: Buffer, upper: Buffer): Finder {
  const { length } = lower;
  const step = Math.min(length - 1, MOST_PAIRS);
  /** For each pair of bytes, a mask with one bit for every position at which the text has that pair. */
  const places = new Int32Array(0x10000);
  for (let place = 0; place < step; place++) {
    for (const first of [lower, upper]) {
      for (const second of [lower, upper]) {
        const pair = (first.readUInt8(place) << 8) | second.readUInt8(place + 1);
        places[pair] = (places[pair] as number) | (1 << place);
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
      for (let mask = places[((bytes[at] as number) << 8) | (bytes[at + 1] as number)] as number; mask !== 0; ) {
        const place = 31 - Math.clz32(mask);
        if (at - place + length <= bytes.length && isAt(bytes, at - place)) return at - place;
        mask ^= 1 << place;
      }
    }
    return -1;
  };
}
