import type { CisClient, CisCommand, CisRecord } from '@exx/cis';
import type { CommandRequest } from '@exx/contract';
import { isAttachServer } from '../../estate/brokers/server-record.ts';
import { addressOf } from '../../estate/brokers/service-map.ts';
import { conflict, invalid, Refusal } from '../../platform/errors/refusal.ts';
import type { CommandKey } from './command-table.ts';
import { refuseTransition, statusOf, unitAddress } from './unit-status.ts';

interface Effect {
  text: string;
  /** Fields that distinguish the target from a later object that reuses its number. */
  seen?: CisRecord;
}

type EffectReader = (
  client: CisClient,
  command: CisCommand,
  request: CommandRequest,
  broker: CisRecord,
) => Promise<Effect>;

const pluralize = (amount: unknown, noun: string) => `${amount} ${noun}${amount === 1 ? '' : 's'}`;
const targetNotFound = (what: string) => new Refusal(404, 'not-found', `The broker has no such ${what} now.`);
const pick = (record: CisRecord, names: string[]) =>
  Object.fromEntries(Object.entries(record).filter(([name]) => names.includes(name)));
const participantKey = (record: CisRecord, side = '') =>
  JSON.stringify(['USER-ID', 'P-USER-ID', 'TOKEN'].map((name) => record[side + name]));

export const isSelected = (participant: CisRecord, select: NonNullable<CisCommand['select']>) =>
  Object.entries(select).every(
    ([name, value]) => String(participant[name === 'UID' ? 'USER-ID' : name]) === String(value),
  );

/** Lists the broker's conversations, except those of CIS, such as the one that carries this request. */
const conversationsOf = async (client: CisClient) =>
  (await client.info('CONVERSATION')).items.filter((item) => !addressOf(item).startsWith('SAG/ETBCIS/'));

function describeConversationImpact(conversations: CisRecord[], option: CisCommand['option']): string {
  if (conversations.length === 0) return 'affects no conversation';
  const clients = new Set(conversations.map((item) => participantKey(item, 'CLIENT-'))).size;
  const description = `${pluralize(conversations.length, 'conversation')} of ${pluralize(clients, 'client')}`;
  return option === 'QUIESCE' ? `lets ${description} finish` : `ends ${description}`;
}

function assertSameTarget(record: CisRecord, { seen = {} }: CommandRequest): void {
  if (Object.entries(seen).some(([name, value]) => name in record && record[name] !== value)) {
    const detail = 'That number now belongs to another one; the broker may have restarted. Choose the target afresh.';
    throw new Refusal(409, 'target-changed', detail);
  }
}

const participantEffect: EffectReader = async (client, { object, option, select = {} }, request) => {
  const noun = object.toLowerCase();
  const types = object === 'SERVER' ? (['SERVER'] as const) : (['SERVER', 'CLIENT'] as const);
  const matches = new Map<string, CisRecord>();
  for (const type of types) {
    for (const record of (await client.info(type)).items) {
      if (isSelected(record, select)) matches.set(participantKey(record) + record.SEQNO, record);
    }
  }
  const [target] = matches.values();
  if (!target) throw targetNotFound(noun);
  if (matches.size > 1) throw conflict(`This names ${pluralize(matches.size, noun)}. Name exactly one.`);
  assertSameTarget(target, request);
  const own = (await conversationsOf(client)).filter((item) =>
    ['SERVER-', 'CLIENT-'].some((side) => participantKey(item, side) === participantKey(target)),
  );
  return {
    text: `Shuts down ${target['USER-ID']}${target['HOST-NAME'] ? ` on ${target['HOST-NAME']}` : ''} and ${describeConversationImpact(own, option)}.`,
    seen: pick(target, ['USER-ID', 'P-USER-ID', 'TOKEN', 'CREATE-TIME']),
  };
};

const serviceEffect: EffectReader = async (client, { option, select = {} }) => {
  const names = {
    'SERVER-CLASS': String(select['SERVER-CLASS']),
    'SERVER-NAME': String(select.SERVER),
    SERVICE: String(select.SERVICE),
  };
  const address = addressOf(names);
  if (address.startsWith('SAG/ETBCIS/')) throw invalid({ select: `${address} is the broker's own service.` });
  if (!(await client.info('SERVICE', names)).items.some((item) => addressOf(item) === address))
    throw targetNotFound('service');
  const excludesAttachServers = Number(select['EXCLUDE-ATTACH-SERVERS']) > 0;
  const servers = (await client.info('SERVER', names)).items.filter(
    (item) => !(excludesAttachServers && isAttachServer(item)),
  );
  const leaving = new Set(servers.map((server) => participantKey(server)));
  const affected = (await conversationsOf(client)).filter(
    (item) => addressOf(item) === address || leaving.has(participantKey(item, 'SERVER-')),
  );
  return {
    text: `Shuts down ${pluralize(servers.length, 'server')} of ${address} and ${describeConversationImpact(affected, option)}.`,
  };
};

const conversationEffect: EffectReader = async (client, { select }, request) => {
  const id = String(select?.CONVID);
  const target = (await client.info('CONVERSATION', { 'CONV-ID': id })).items.find((item) => item['CONV-ID'] === id);
  if (!target) throw targetNotFound('conversation');
  assertSameTarget(target, request);
  return {
    text: `Ends the conversation of ${target['CLIENT-USER-ID']} with ${addressOf(target)}.`,
    seen: pick(target, ['CLIENT-USER-ID', 'CLIENT-P-USER-ID', 'CLIENT-TOKEN', 'SERVER-NAME']),
  };
};

const unitEffect: EffectReader = async (client, { command, option, select }, request) => {
  const id = String(select?.UOWID);
  const target = (await client.info('PSF', { UOWID: id })).items.find((item) => item.UOWID === id);
  if (!target) throw targetNotFound('unit of work');
  assertSameTarget(target, request);
  refuseTransition(target, command === 'PURGE' ? 'purge' : option === 'ACCEPTED' ? 'accept' : 'cancel');
  const summary = `It is ${statusOf(target)} and holds ${pluralize(target.LMSQCNT, 'message')}`;
  return {
    text: `${summary} from ${target.SENDERUID} for ${unitAddress(target)}.`,
    seen: pick(target, ['SENDERUID', 'CONVID']),
  };
};

const transportEffect: EffectReader = async (client, { select }) => {
  const id = String(select?.TRANSPORTID);
  if (id === 'NET') return { text: '' };
  const { items } = await client.info(id.startsWith('S') ? 'SSL' : 'TCP');
  const target = items.find((item) => item['CLONE-INDEX'] === Number(id.slice(1)));
  if (!target) throw targetNotFound('transport');
  return { text: `Port ${target['PORT-NUMBER']} has ${pluralize(target['OPEN-CONNECTIONS'], 'open connection')}.` };
};

const storeEffect: EffectReader = async (_client, _command, _request, broker) => ({
  text: `Active units of work: ${broker.LTOTALUOWS}.`,
});

/** Each function reads what its command would affect, and refuses if the target is gone or has been replaced. */
export const effects: Partial<Record<CommandKey, EffectReader>> = {
  'BROKER SHUTDOWN': async (client, _command, _request, broker) => ({
    text: `Cuts off ${pluralize(broker['SERVER-ACT'], 'server')} and ${describeConversationImpact(await conversationsOf(client), 'IMMED')}. Active units of work: ${broker.LTOTALUOWS}.`,
  }),
  'SERVICE SHUTDOWN': serviceEffect,
  'SERVER SHUTDOWN': participantEffect,
  'PARTICIPANT SHUTDOWN': participantEffect,
  'CONVERSATION SHUTDOWN': conversationEffect,
  'PSF PURGE': unitEffect,
  'PSF SET-UOW-STATUS': unitEffect,
  'PSF FORBID-NEWUOWMSGS': storeEffect,
  'PSF DISCONNECT-PSTORE': storeEffect,
  'TRANSPORT STOP': transportEffect,
  'TRANSPORT SUSPEND': transportEffect,
};
