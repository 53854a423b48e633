import { type AccountingKey, accountingColumns, NEWEST_ACCOUNTING_VERSION } from '@exx/cis';
import { LineFields } from './line-fields.ts';

const COLUMNS = accountingColumns(NEWEST_ACCOUNTING_VERSION);
const REQUIRED_COLUMNS: AccountingKey[] = [
  'clientUserId',
  'clientRequests',
  'clientSentBytes',
  'clientReceivedBytes',
  'clientCompletionCode',
  'serverCompletionCode',
  'conversationId',
  'serverClass',
  'serverName',
  'serviceName',
  'startTime',
  'endTime',
  'cpuMicroseconds',
];
const USUAL_SEPARATORS = [',', ';', '\t', '|'];

export interface ColumnLayout {
  /** Each column's place, or -1. */
  at: Record<AccountingKey, number>;
  /** The accounting version by the number of columns. */
  versions: Map<number, number>;
}

const placed = (place: (column: (typeof COLUMNS)[number], index: number) => number) =>
  Object.fromEntries(COLUMNS.map((column, index) => [column.key, place(column, index)])) as ColumnLayout['at'];

export const STANDARD_LAYOUT: ColumnLayout = {
  at: placed((_, index) => index),
  versions: new Map(COLUMNS.map(({ version }) => [accountingColumns(version).length, version])),
};

/** A separator may end the line. */
export const versionOf = (fields: LineFields, { versions }: ColumnLayout) =>
  versions.get(fields.count) ?? (fields.text(fields.count - 1) ? undefined : versions.get(fields.count - 1));

const normaliseTitle = (title: string) => title.toLowerCase().replace(/[^a-z0-9]/g, '');

/** The layout that a header announces; undefined if the line is none. */
export function headerLayout(fields: LineFields): ColumnLayout | undefined {
  const titles = fields.all().map(normaliseTitle);
  if (titles.at(-1) === '') titles.pop();
  if (!titles.every((title) => /^[a-z]/.test(title))) return undefined;
  const at = placed(({ title }) => titles.indexOf(normaliseTitle(title)));
  const named = COLUMNS.filter(({ key }) => at[key] >= 0);
  // Other wordings of the titles are fine while none is out of place.
  if (STANDARD_LAYOUT.versions.has(titles.length) && named.every(({ key }) => at[key] === STANDARD_LAYOUT.at[key]))
    return STANDARD_LAYOUT;
  if (REQUIRED_COLUMNS.some((key) => at[key] < 0)) return undefined;
  return { at, versions: new Map([[titles.length, Math.max(...named.map(({ version }) => version))]]) };
}

/** The separator that splits the most lines into a record's columns. What follows a line's first time is a candidate. */
export function findSeparator(lines: string[]): string | undefined {
  const sample = lines.filter((line) => line.trim()).slice(0, 50);
  const followers = sample.map((line) => /^ *"?(?:\d{14}|Record Write Time)"?([^"]{1,7})/i.exec(line)?.[1] ?? '');
  const unpadded = followers.flatMap((text) => [text, text.trimStart()]);
  const beginnings = unpadded.flatMap((text) => Array.from(text, (_, last) => text.slice(0, last + 1)));
  const scored = [...new Set([...USUAL_SEPARATORS, ...beginnings])].map((separator) => {
    const fields = new LineFields(separator);
    const fit = (line: string) => {
      if (fields.split(line)) return 0;
      // Part of a longer separator gives the right number of columns too, but no clean time.
      if (versionOf(fields, STANDARD_LAYOUT)) return fields.digits(STANDARD_LAYOUT.at.startTime) > 0 ? 10 : 1;
      return headerLayout(fields) ? 1 : 0;
    };
    return { separator, score: sample.reduce((sum, line) => sum + fit(line), 0) };
  });
  const [best] = scored.sort((a, b) => b.score - a.score || b.separator.length - a.separator.length);
  return best?.score ? best.separator : undefined;
}
