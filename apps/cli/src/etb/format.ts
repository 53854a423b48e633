import type { ObjectRecord } from '@exx/contract';
import { compactCsvCell } from '@exx/text';
import { parseKeyword } from './keywords.ts';
import { stripControls } from './terminal.ts';

export interface LineFormat {
  /** The CIS fields that the format prints. */
  fields: string[];
  line(record: ObjectRecord, readAt: Date): string;
}

const MAX_WIDTH = 999;
const TOKEN = /%%|\\[nt\\]|%(-?)(\d*)(?:\.(\d*))?([A-Za-z](?:[\w-]*[A-Za-z\d])?)?/g;
const LITERALS: Record<string, string> = { '%%': '%', '\\n': '\n', '\\t': '\t', '\\\\': '\\' };

const local = (time: Date) => new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString();
const timeFields: Record<string, (time: Date) => string> = {
  DATE: (time) => local(time).slice(0, 10),
  TIME: (time) => local(time).slice(11, 23),
};

/** Parses text with printf-style `%[-][width][.precision]FIELD` placeholders. `known` are the object type's fields. */
export function parseFormat(format: string, type: string, known: string[]): LineFormat {
  const fields: string[] = [];
  const parts: LineFormat['line'][] = [];
  const keep = (text: string) => parts.push(() => text);
  let done = 0;
  for (const match of format.matchAll(TOKEN)) {
    const [token, left, width, precision, typed] = match;
    keep(format.slice(done, match.index) + (LITERALS[token] ?? ''));
    done = match.index + token.length;
    if (token in LITERALS) continue;
    if (!typed) throw new Error(`"${token}" in the format needs a field name after it. Write %% for a percent sign.`);
    if (Math.max(Number(width), Number(precision ?? 0)) > MAX_WIDTH) {
      throw new Error(`"${token}" in the format is wider than ${MAX_WIDTH} characters.`);
    }
    const name = parseKeyword(`field of ${type}`, typed, [...known, ...Object.keys(timeFields)]);
    const stamp = known.includes(name) ? undefined : timeFields[name];
    if (!stamp) fields.push(name);
    parts.push((record, readAt) => {
      const whole = stamp?.(readAt) ?? stripControls(String(record[name] ?? ''));
      const text = precision === undefined ? whole : whole.slice(0, Number(precision));
      return left ? text.padEnd(Number(width)) : text.padStart(Number(width));
    });
  }
  keep(format.slice(done));
  return { fields, line: (record, readAt) => parts.map((part) => part(record, readAt)).join('') };
}

/** Joins the lines of a profile into one format, because line breaks in a profile do not break the output. */
export const profileFormat = (text: string) =>
  text
    .trim()
    .split(/\s*\n\s*/)
    .join(' ');

export const csvLine = (values: (ObjectRecord[string] | undefined)[]) =>
  values.map((value) => compactCsvCell(typeof value === 'string' ? stripControls(value) : value)).join(',');
