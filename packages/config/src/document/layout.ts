export const recordLength = 80;
export const sequenceColumn = 72;

interface Line {
  /** The line as the parsers and the editor see it. */
  text: string;
  /** The text with its padding and sequence number. */
  raw: string;
  sequence: string;
  end: string;
}

/** How a file's text is laid out, kept so that it can be written back in the same form. */
export interface Layout {
  byteOrderMark: boolean;
  /** The most common line end. It is empty if the file consists of fixed records without line ends. */
  lineEnd: string;
  /** Whether lines are padded to 80 columns, and whether the last eight number them. */
  records: 'none' | 'plain' | 'numbered';
  /** The last element is the text after the last line end, so it is usually empty. */
  lines: Line[];
}

const plainLine = (raw: string, end: string): Line => ({ text: raw, raw, sequence: '', end });
const occurrences = (text: string, part: string) => text.split(part).length - 1;
const isNumbered = ({ raw }: Line) =>
  raw.length === recordLength && /^[A-Z\d]{4}\d{4}$/.test(raw.slice(sequenceColumn));

function splitAtLineEnds(content: string, ebcdic: boolean): Line[] {
  // Outside EBCDIC, an occasional 0x85 is more likely a Windows ellipsis than a NEL line end.
  const nel = ebcdic || occurrences(content, '\x85') > Math.max(occurrences(content, '\n'), occurrences(content, '\r'));
  const parts = content.split(nel ? /(\r[\n\x85]|[\r\n\x85])/ : /(\r\n|[\r\n])/);
  const lines: Line[] = [];
  for (let at = 0; at < parts.length; at += 2) lines.push(plainLine(parts[at] ?? '', parts[at + 1] ?? ''));
  return lines;
}

/** Splits a file that has no line ends into 80-column records. A file transfer may have added one final line end. */
function splitFixedRecords(lines: Line[]): Line[] | null {
  const [first, second] = lines;
  if (!first?.raw || lines.length > 2 || second?.raw || first.raw.length % recordLength !== 0) return null;
  if (second && first.raw.length === recordLength) return null;
  const records = (first.raw.match(/.{80}/gs) ?? []).map((raw) => plainLine(raw, ''));
  if (!records.some((record) => record.raw.endsWith(' ') || record.raw.includes('   '))) return null;
  return [...records, { text: '', raw: first.end, sequence: '', end: '' }];
}

function recordsOf(lines: Line[]): Layout['records'] {
  const filled = lines.filter((line) => line.text !== '');
  const numbered = filled.filter(isNumbered);
  const padded = numbered.filter((line) => line.raw.slice(sequenceColumn - 2, sequenceColumn) === '  ');
  if (padded.length > 0) return 'numbered';
  const allFull = filled.every((line) => line.raw.length === recordLength);
  return allFull && filled.some((line) => line.raw.endsWith(' ')) ? 'plain' : 'none';
}

function usualLineEnd(lines: Line[], ebcdic: boolean): string {
  const counts = new Map<string, number>();
  for (const { end } of lines) if (end) counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? (ebcdic ? '\x85' : '\n');
}

/** Splits text into lines. With `blanksCount`, trailing blanks are data, so lines with line ends are never unpadded. */
export function readLayout(raw: string, options: { ebcdic: boolean; blanksCount: boolean }): Layout {
  const byteOrderMark = raw.startsWith('\ufeff');
  const split = splitAtLineEnds(byteOrderMark ? raw.slice(1) : raw, options.ebcdic);
  const mayBePadded = options.ebcdic || !options.blanksCount;
  const bare = mayBePadded || (split[0]?.raw.length ?? 0) > recordLength ? splitFixedRecords(split) : null;
  const lines = bare ?? split;
  const records = bare || mayBePadded ? recordsOf(lines) : 'none';
  const layout: Layout = {
    byteOrderMark,
    lineEnd: bare ? '' : usualLineEnd(lines, options.ebcdic),
    records: bare && records === 'none' ? 'plain' : records,
    lines,
  };
  if (layout.records === 'none') return layout;
  for (const line of lines) {
    if (records === 'numbered' && isNumbered(line)) line.sequence = line.raw.slice(sequenceColumn);
    line.text = (line.sequence ? line.text.slice(0, sequenceColumn) : line.text).trimEnd();
  }
  return layout;
}
