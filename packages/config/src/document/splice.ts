import type { Splice } from './document.ts';

/** For each line of an edited text, the index of the original line that it came from, or undefined if it is new. */
export type LineOrigins = (number | undefined)[];

/** Applies splices, which must be in the order of the text. */
export function applySplices(text: string, splices: Splice[]): string {
  let result = '';
  let at = 0;
  for (const splice of splices) {
    result += text.slice(at, splice.start) + splice.text;
    at = Math.max(at, splice.end);
  }
  return result + text.slice(at);
}

/** Updates line origins for these splices. A resulting line comes from the first original line whose text it holds. */
export function originsAfter(text: string, origins: LineOrigins, splices: Splice[]): LineOrigins {
  const result: LineOrigins = [undefined];
  let line = 0;
  let taken = -1;
  const take = () => {
    if (line <= taken || result.at(-1) !== undefined) return;
    result[result.length - 1] = origins[line];
    taken = line;
  };
  const breaks = (part: string) => part.split('\n').length - 1;
  let at = 0;
  for (const splice of [...splices, { start: text.length, end: text.length, text: '' }]) {
    const kept = text.slice(at, splice.start).split('\n');
    kept.forEach((piece, index) => {
      const ends = index < kept.length - 1;
      if (piece || ends) take();
      if (ends) result.push(undefined);
      if (ends) line++;
    });
    for (let added = breaks(splice.text); added > 0; added--) result.push(undefined);
    line += breaks(text.slice(Math.max(at, splice.start), splice.end));
    at = Math.max(at, splice.end);
  }
  return result;
}
