import { ConfigError } from '../config-error.ts';
import type { ConfigFormat, Entry, Span, Splice, Syntax } from '../document.ts';
import { sectionOfOwner, splitAttributeKey } from '../formats/attributes.ts';
import { escapeProperty } from '../formats/properties.ts';
import { brokerAttributes } from '../kinds/broker-attributes.ts';
import { lineEnd, lineStart, skip } from '../text/lines.ts';

export interface Draft extends Syntax {
  format: ConfigFormat;
  text: string;
}

const printValue = ({ format }: Draft, value: string) => (format === 'properties' ? escapeProperty(value) : value);
const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });
const endsLine = (text: string, at: number) => '\n*#'.includes(text.charAt(skip(text, at, /[ \t,]*/y)));

function skipBack(text: string, from: number, characters: string): number {
  let at = from;
  while (at > 0 && characters.includes(text.charAt(at - 1))) at--;
  return at;
}

export function replaceValue(draft: Draft, entry: Entry, value: string): Splice {
  const { text } = draft;
  const separator = entry.valueStart === entry.keyEnd ? '=' : '';
  const printed = separator + printValue(draft, value);
  const remark = skip(text, entry.end, / */y);
  const hasRemark = draft.format === 'cfg' ? /\S/.test(text.charAt(remark)) : /[*#]/.test(text.charAt(remark));
  if (!hasRemark || remark - entry.end < 2 || entry.value.includes('\n')) {
    return { start: entry.valueStart, end: entry.end, text: printed };
  }
  // The remark keeps its column as long as two blanks are left before it.
  return { start: entry.valueStart, end: remark, text: `${printed}  `.padEnd(remark - entry.valueStart) };
}

export function removeEntry({ format, text }: Draft, entry: Entry): Splice {
  const start = skipBack(text, entry.start, ' \t\f');
  if (format === 'attributes' && !endsLine(text, entry.end)) {
    return { start: entry.start, end: skip(text, entry.end, /[ \t,]*/y), text: '' };
  }
  if (start > 0 && text[start - 1] !== '\n') return { start: skipBack(text, start, ' \t,'), end: entry.end, text: '' };
  const end = lineEnd(text, entry.end);
  return end < text.length ? { start, end: end + 1, text: '' } : { start: Math.max(0, start - 1), end, text: '' };
}

/** New lines, spelled like an entry of the file. */
function linesLike(draft: Draft, model: Entry | undefined, name: string, values: string[]): string[] {
  const { format, text } = draft;
  const written = model ? text.slice(model.start, model.keyEnd) : '';
  const between = model ? text.slice(model.keyEnd, model.valueStart).replace(/[ \t]+/g, ' ') : '';
  const separator = /^ ?[=:] ?$/.test(between) ? between : '=';
  const key = format === 'cfg' && /^[^a-z]+$/.test(written) ? name.toUpperCase() : name;
  return values.map((value) => key + separator + printValue(draft, value));
}

function atEnd({ format, text, entries }: Draft, lines: string[]): Splice {
  const at = text.endsWith('\x1a') ? text.length - 1 : text.length;
  // An empty line ends a last value that is left open by a backslash.
  const open =
    format === 'properties' && entries.at(-1)?.end === at && text[skipBack(text, at, ' \t\f\n') - 1] === '\\';
  const block = (open ? '\n' : '') + lines.join('\n');
  return insertion(at, at === 0 || text[at - 1] === '\n' ? `${block}\n` : `\n${block}`);
}

function afterAttribute({ text }: Draft, anchor: Span, lines: string[]): Splice {
  if (!endsLine(text, anchor.end)) return insertion(anchor.end, lines.map((line) => `, ${line}`).join(''));
  const start = lineStart(text, anchor.start);
  const indent = text.slice(start, skip(text, start, /[ \t]*/y));
  return insertion(lineEnd(text, anchor.end), lines.map((line) => `\n${indent}${line}`).join(''));
}

export function addEntries(draft: Draft, key: string, values: string[]): Splice {
  const like = (name: string, list: string[]) => linesLike(draft, draft.entries.at(-1), name, list);
  const sibling = draft.entries.findLast((entry) => entry.key === key);
  if (draft.format !== 'attributes') {
    const lines = like(key, values);
    return sibling ? insertion(lineEnd(draft.text, sibling.end), `\n${lines.join('\n')}`) : atEnd(draft, lines);
  }
  const { owner, name } = splitAttributeKey(key);
  const home =
    draft.definitions.find(({ address }) => address === owner) ??
    draft.sections.find((section) => section.name === owner);
  if (home) return afterAttribute(draft, sibling ?? home.entries.at(-1) ?? home, like(name, values));
  if (Object.hasOwn(brokerAttributes, owner))
    return atEnd(draft, [...like('DEFAULTS', [owner]), ...like(name, values)]);
  const cause =
    sectionOfOwner(owner) === owner
      ? `${owner} is not a section`
      : `the file does not define ${owner} (letter case counts)`;
  throw new ConfigError('bad-key', `Cannot set ${key}: ${cause}.`, { key });
}
