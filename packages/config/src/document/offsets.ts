export const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

/** Returns the offset after what a sticky pattern matches at `at`. */
export function skip(text: string, at: number, pattern: RegExp): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** Returns the offset before the run of `characters` that ends at `from`. */
export function skipBack(text: string, from: number, characters: string): number {
  let at = from;
  while (at > 0 && characters.includes(text.charAt(at - 1))) at--;
  return at;
}

/** Returns a function from offset to line number. It must be called with offsets in ascending order. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let end = lineEnd(text, 0);
  return (offset) => {
    while (end < offset && end < text.length) {
      line++;
      end = lineEnd(text, end + 1);
    }
    return line;
  };
}
