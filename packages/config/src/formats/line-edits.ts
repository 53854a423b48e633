import type { ConfigEntry, Draft, Span, Splice } from '../document/document.ts';
import { lineEnd, skip, skipBack } from '../document/offsets.ts';

/** How a format that has one `key=value` after another writes them. */
export interface LineStyle {
  escape?(value: string): string;
  /** Matches the first character of a remark after a value. */
  remarkStart: RegExp;
  /** Spells a new key like `model`, a key that the file already has. */
  spellKey?(key: string, model: string): string;
  /** Tells whether the last value of the file would swallow a line that is added at this offset. */
  endsInOpenValue?(draft: Draft, at: number): boolean;
  remove?(text: string, entry: Span): Splice;
  add?(draft: Draft, key: string, values: string[]): Splice;
}

export const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });

function replaceValue(style: LineStyle, text: string, entry: ConfigEntry, value: string): Splice {
  const separator = entry.valueStart === entry.keyEnd ? '=' : '';
  const printed = separator + (style.escape?.(value) ?? value);
  const remark = skip(text, entry.end, / */y);
  if (!style.remarkStart.test(text.charAt(remark)) || remark - entry.end < 2 || entry.value.includes('\n')) {
    return { start: entry.valueStart, end: entry.end, text: printed };
  }
  // The remark keeps its column as long as two blanks are left before it.
  return { start: entry.valueStart, end: remark, text: `${printed}  `.padEnd(remark - entry.valueStart) };
}

/** Removes the last entry of a line, and the whole line if no other entry is on it. */
export function removeLastOnLine(text: string, entry: Span): Splice {
  const start = skipBack(text, entry.start, ' \t\f');
  if (start > 0 && text[start - 1] !== '\n') return { start: skipBack(text, start, ' \t,'), end: entry.end, text: '' };
  const end = lineEnd(text, entry.end);
  return end < text.length ? { start, end: end + 1, text: '' } : { start: Math.max(0, start - 1), end, text: '' };
}

/** Writes one line for each value, with the separator and letter case of the file's last entry. */
export function newLines(style: LineStyle, { text, entries }: Draft, name: string, values: string[]): string[] {
  const model = entries.at(-1);
  const written = model ? text.slice(model.start, model.keyEnd) : '';
  const between = model ? text.slice(model.keyEnd, model.valueStart).replace(/[ \t]+/g, ' ') : '';
  const separator = /^ ?[=:] ?$/.test(between) ? between : '=';
  const key = style.spellKey?.(name, written) ?? name;
  return values.map((value) => key + separator + (style.escape?.(value) ?? value));
}

export function appendLines(style: LineStyle, draft: Draft, lines: string[]): Splice {
  const { text } = draft;
  const at = text.endsWith('\x1a') ? text.length - 1 : text.length;
  // An empty line ends a value that was left open.
  const block = (style.endsInOpenValue?.(draft, at) ? '\n' : '') + lines.join('\n');
  return insertion(at, at === 0 || text[at - 1] === '\n' ? `${block}\n` : `\n${block}`);
}

function addEntries(style: LineStyle, draft: Draft, key: string, values: string[]): Splice {
  if (style.add) return style.add(draft, key, values);
  const sibling = draft.entries.findLast((entry) => entry.key === key);
  const lines = newLines(style, draft, key, values);
  if (!sibling) return appendLines(style, draft, lines);
  return insertion(lineEnd(draft.text, sibling.end), `\n${lines.join('\n')}`);
}

/** Gives a key exactly these values, by replacing, removing and adding entries. */
export function setLineValues(style: LineStyle, draft: Draft, key: string, values: string[]): Splice[] {
  const entries = draft.entries.filter((entry) => entry.key === key);
  const splices = entries.flatMap((entry, index) => {
    const value = values[index];
    if (value === undefined) return [(style.remove ?? removeLastOnLine)(draft.text, entry)];
    return value === entry.value ? [] : [replaceValue(style, draft.text, entry, value)];
  });
  const added = values.slice(entries.length);
  return added.length > 0 ? [...splices, addEntries(style, draft, key, added)] : splices;
}
