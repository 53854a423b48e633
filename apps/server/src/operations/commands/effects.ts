import type { CisClient, CisCommand, CisRecord } from '@exx/cis';
import type { CommandRequest } from '@exx/contract';
import { isAttachServer } from '../../estate/brokers/server-record.ts';
import { addressOf } from '../../estate/brokers/service-map.ts';
import { conflict, invalid, Refusal } from '../../platform/errors/refusal.ts';
import type { CommandKey } from './command-table.ts';
import { refuseTransition, statusOf, unitAddress } from './unit-status.ts';

interface Effect {
  text: string;
  /** What tells the target from a later one with the same number. */
  seen?: CisRecord;
}

type Reading = (client: CisClient, command: CisCommand, request: CommandRequest, broker: CisRecord) => Promise<Effect>;

const count = (amount: unknown, noun: string) => `${amount} ${noun}${amount === 1 ? '' : 's'}`;
const gone = (what: string) => new Refusal(404, 'not-found', `The broker has no such ${what} now.`);
const pick = (record: CisRecord, names: string[]) =>
  Object.fromEntries(Object.entries(record).filter(([name]) => names.includes(name)));
const identity = (record: CisRecord, side = '') =>
  JSON.stringify(['USER-ID', 'P-USER-ID', 'TOKEN'].map((name) => record[side + name]));

export const isSelected = (participant: CisRecord, select: NonNullable<CisCommand['select']>) =>
  Object.entries(select).every(
    ([name, value]) => String(participant[name === 'UID' ? 'USER-ID' : name]) === String(value),
  );

/** Without the conversation in which the console asks. */
const conversationsOf = async (client: CisClient) =>
  (await client.info('CONVERSATION')).items.filter((item) => !addressOf(item).startsWith('SAG/ETBCIS/'));

function fate(conversations: CisRecord[], option: CisCommand['option']): string {
  if (conversations.length === 0) return 'affects no conversation';
  const clients = new Set(conversations.map((item) => identity(item, 'CLIENT-'))).size;
  const whose = `${count(conversations.length, 'conversation')} of ${count(clients, 'client')}`;
  return option === 'QUIESCE' ? `lets ${whose} finish` : `ends ${whose}`;
}

function assertSame(record: CisRecord, { seen = {} }: CommandRequest): void {
  if (Object.entries(seen).some(([name, value]) => name in record && record[name] !== value)) {
    const detail = 'That number now belongs to another one; the broker may have restarted. Choose the target afresh.';
    throw new Refusal(409, 'target-changed', detail);
  }
}

const participant: Reading = async (client, { object, option, select = {} }, request) => {
  const noun = object.toLowerCase();
  const types = object === 'SERVER' ? (['SERVER'] as const) : (['SERVER', 'CLIENT'] as const);
  const matches = new Map<string, CisRecord>();
  for (const type of types) {
    for (const record of (await client.info(type)).items) {
      if (isSelected(record, select)) matches.set(identity(record) + record.SEQNO, record);
    }
  }
  const [target] = matches.values();
  if (!target) throw gone(noun);
  if (matches.size > 1) throw conflict(`This names ${count(matches.size, noun)}. Name exactly one.`);
  assertSame(target, request);
  const own = (await conversationsOf(client)).filter((item) =>
    ['SERVER-', 'CLIENT-'].some((side) => identity(item, side) === identity(target)),
  );
  return {
    text: `Shuts down ${target['USER-ID']}${target['HOST-NAME'] ? ` on ${target['HOST-NAME']}` : ''} and ${fate(own, option)}.`,
    seen: pick(target, ['USER-ID', 'P-USER-ID', 'TOKEN', 'CREATE-TIME']),
  };
};

const service: Reading = async (client, { option, select = {} }) => {
  const names = {
    'SERVER-CLASS': String(select['SERVER-CLASS']),
    'SERVER-NAME': String(select.SERVER),
    SERVICE: String(select.SERVICE),
  };
  const address = addressOf(names);
  if (address.startsWith('SAG/ETBCIS/')) throw invalid({ select: `${address} is the broker's own service.` });
  if (!(await client.info('SERVICE', names)).items.some((item) => addressOf(item) === address)) throw gone('service');
  const spared = Number(select['EXCLUDE-ATTACH-SERVERS']) > 0;
  const servers = (await client.info('SERVER', names)).items.filter((item) => !(spared && isAttachServer(item)));
  const leaving = new Set(servers.map((server) => identity(server)));
  const hit = (await conversationsOf(client)).filter(
    (item) => addressOf(item) === address || leaving.has(identity(item, 'SERVER-')),
  );
  return { text: `Shuts down ${count(servers.length, 'server')} of ${address} and ${fate(hit, option)}.` };
};

const conversation: Reading = async (client, { select }, request) => {
  const id = String(select?.CONVID);
  const target = (await client.info('CONVERSATION', { 'CONV-ID': id })).items.find((item) => item['CONV-ID'] === id);
  if (!target) throw gone('conversation');
  assertSame(target, request);
  return {
    text: `Ends the conversation of ${target['CLIENT-USER-ID']} with ${addressOf(target)}.`,
    seen: pick(target, ['CLIENT-USER-ID', 'CLIENT-P-USER-ID', 'CLIENT-TOKEN', 'SERVER-NAME']),
  };
};

const unit: Reading = async (client, { command, option, select }, request) => {
  const id = String(select?.UOWID);
  const target = (await client.info('PSF', { UOWID: id })).items.find((item) => item.UOWID === id);
  if (!target) throw gone('unit of work');
  assertSame(target, request);
  refuseTransition(target, command === 'PURGE' ? 'purge' : option === 'ACCEPTED' ? 'accept' : 'cancel');
  const holds = `It is ${statusOf(target)} and holds ${count(target.LMSQCNT, 'message')}`;
  return {
    text: `${holds} from ${target.SENDERUID} for ${unitAddress(target)}.`,
    seen: pick(target, ['SENDERUID', 'CONVID']),
  };
};

const transport: Reading = async (client, { select }) => {
  const id = String(select?.TRANSPORTID);
  if (id === 'NET') return { text: '' };
  const { items } = await client.info(id.startsWith('S') ? 'SSL' : 'TCP');
  const target = items.find((item) => item['CLONE-INDEX'] === Number(id.slice(1)));
  if (!target) throw gone('transport');
  return { text: `Port ${target['PORT-NUMBER']} has ${count(target['OPEN-CONNECTIONS'], 'open connection')}.` };
};

const store: Reading = async (_client, _command, _request, broker) => ({
  text: `Active units of work: ${broker.LTOTALUOWS}.`,
});

/** Each reads whom the command would hit, and refuses a target that is gone or is another one now. */
export const effects: Partial<Record<CommandKey, Reading>> = {
  'BROKER SHUTDOWN': async (client, _command, _request, broker) => ({
    text: `Cuts off ${count(broker['SERVER-ACT'], 'server')} and ${fate(await conversationsOf(client), 'IMMED')}. Active units of work: ${broker.LTOTALUOWS}.`,
  }),
  'SERVICE SHUTDOWN': service,
  'SERVER SHUTDOWN': participant,
  'PARTICIPANT SHUTDOWN': participant,
  'CONVERSATION SHUTDOWN': conversation,
  'PSF PURGE': unit,
  'PSF SET-UOW-STATUS': unit,
  'PSF FORBID-NEWUOWMSGS': store,
  'PSF DISCONNECT-PSTORE': store,
  'TRANSPORT STOP': transport,
  'TRANSPORT SUSPEND': transport,
};
