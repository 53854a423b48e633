import type { BrokerCommand } from '@exx/contract';

export type RecordFields = Record<string, string | number>;

const IDENTITY_FIELDS = [
  'USER-ID',
  'P-USER-ID',
  'TOKEN',
  'CREATE-TIME',
  'CLIENT-USER-ID',
  'CLIENT-P-USER-ID',
  'SENDERUID',
];

/** Returns the selector for one record, and the fields that distinguish it from a later record with the same number. */
export function commandTarget(
  command: BrokerCommand,
  type: string,
  record: RecordFields,
): { select: RecordFields; seen: RecordFields } {
  const values: Record<string, RecordFields[string] | undefined> = {
    UID: record['USER-ID'],
    SERVER: record['SERVER-NAME'],
    CONVID: record['CONV-ID'],
    TRANSPORTID: type === 'NET' ? type : type.charAt(0) + String(record['CLONE-INDEX']).padStart(2, '0'),
    ...record,
  };
  const isFilled = (name: string) => values[name];
  // A command log filter is selected by all its fields, since a subset would select another filter. Other records use
  // the first complete set of fields, which is the most specific.
  const set =
    type === 'CMDLOG_FILTER'
      ? command.select.flat().filter(isFilled)
      : (command.select.find((names) => names.every(isFilled)) ?? []);
  return {
    select: Object.fromEntries(set.map((name) => [name, values[name] ?? ''])),
    seen: Object.fromEntries(Object.entries(record).filter(([name]) => IDENTITY_FIELDS.includes(name))),
  };
}
