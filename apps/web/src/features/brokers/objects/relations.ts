import type { ObjectRecord } from '@exx/contract';
import { splitValues } from './field-text.ts';

interface Relation {
  label: string;
  type: string;
  /** Fields of the other type, and the fields of this record that they must equal. */
  on: Record<string, string>;
}

const byAddress = (label: string, type: string): Relation => ({ label, type, on: { address: 'address' } });

/**
 * Join fields for a participant, which is identified by user ID and token, or by physical user ID if it has no token.
 */
const participant = (theirs: string, ours: string) =>
  Object.fromEntries(['USER-ID', 'TOKEN', 'P-USER-ID'].map((field) => [theirs + field, ours + field]));

const service = byAddress('Service', 'SERVICE');
const units = byAddress('Units of work', 'PSF');
const inRoles: Relation[] = [
  { label: 'As a client', type: 'CLIENT', on: participant('', '') },
  { label: 'As a server', type: 'SERVER', on: participant('', '') },
];

const RELATIONS: Record<string, Relation[]> = {
  SERVICE: [byAddress('Servers', 'SERVER'), byAddress('Conversations', 'CONVERSATION'), units],
  SERVER: [service, { label: 'Conversations', type: 'CONVERSATION', on: participant('SERVER-', '') }],
  CLIENT: [
    { label: 'Conversations', type: 'CONVERSATION', on: participant('CLIENT-', '') },
    { label: 'Units of work', type: 'PSF', on: { SENDERUID: 'USER-ID', SENDERTOKEN: 'TOKEN' } },
  ],
  CONVERSATION: [
    service,
    { label: 'Client', type: 'CLIENT', on: participant('', 'CLIENT-') },
    { label: 'Server', type: 'SERVER', on: participant('', 'SERVER-') },
    { label: 'Units of work', type: 'PSF', on: { CONVID: 'CONV-ID' } },
  ],
  PSF: [service, { label: 'Conversation', type: 'CONVERSATION', on: { 'CONV-ID': 'CONVID' } }],
  UOW_STATISTICS: [service, units],
  PARTICIPANT: inRoles,
  USER: inRoles,
};

/** Links to a record's related objects. A relation gives one link for each value of its first field. */
export function relatedLinks(type: string, record: ObjectRecord) {
  return (RELATIONS[type] ?? []).flatMap(({ label, type: other, on }) => {
    const given = Object.entries(on).filter(([, ours]) => record[ours]);
    const hasToken = given.some(([theirs]) => theirs.endsWith('TOKEN'));
    const used = given.filter(([theirs]) => !(hasToken && theirs.endsWith('P-USER-ID')));
    const where = Object.fromEntries(used.map(([theirs, ours]) => [theirs, record[ours]]));
    const [theirs = '', ours = ''] = Object.entries(on)[0] ?? [];
    const values = splitValues(record[ours]);
    return values.map((value) => ({
      label: values.length > 1 ? `${label} ${value}` : label,
      type: other,
      where: { ...where, [theirs]: value },
    }));
  });
}
