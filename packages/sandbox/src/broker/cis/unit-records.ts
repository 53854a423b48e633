import { type CisRecord, uowStatuses, type Values } from '@exx/cis';
import { matchesService, serviceFields, serviceNamesOf } from '../core/services.ts';
import type { Broker, Unit } from '../core/state.ts';
import { ctime } from './reply.ts';
import { matchesSelector, userSelection } from './selection.ts';

const NO_STATUS = 255;
const MOST_ATTEMPTS = 2 ** 31 - 1;
export const unitBytes = ({ messages }: Unit) => messages.reduce((sum, { data }) => sum + data.length, 0);

function unitRecord(unit: Unit): Values<'INFO_PSF'> {
  const { conversation, sender, receiver, statusLifetime, lifetime } = unit;
  const [serverClass, server, service] = conversation.service.names;
  const { postponeAttempts, postponeDelay } = conversation.service.attributes;
  return {
    UOWID: unit.id,
    CONVID: conversation.id,
    SENDERUID: sender.userId,
    SENDERTOKEN: sender.token,
    RECVRUID: receiver?.userId,
    RECVRTOKEN: receiver?.token,
    ...(unit.to === conversation.server
      ? { RECVRCLASS: serverClass, RECVRSERVER: server, RECVRSERVICE: service }
      : { SENDERCLASS: serverClass, SENDERSERVER: server, SENDERSERVICE: service }),
    USERSTATUS: unit.userStatus,
    UWSTATUS: uowStatuses[unit.status] ?? 0,
    CEOC: Number(!!conversation.ended),
    CUOWSTATSTORE: statusLifetime ? Math.min(NO_STATUS - 1, Math.ceil(statusLifetime / lifetime)) : NO_STATUS,
    CSTORE: Number(unit.persistent),
    LATTEMPTCOUNT: unit.attempts,
    LMSQCNT: unit.messages.length,
    LMSQSIZE: unitBytes(unit),
    UWCREATETIME: ctime(unit.created),
    UWLIFETIME: lifetime,
    'MAX-POSTPONE-ATTEMPTS': Math.min(postponeAttempts, MOST_ATTEMPTS),
    'REMAINING-POSTPONE-ATTEMPTS': Math.min(unit.postponesLeft, MOST_ATTEMPTS),
    'POSTPONE-DELAY': postponeDelay,
    'TIME-BACK-TO-ACCEPTED': ctime(unit.postponedUntil),
    'COMMIT-TIME': ctime(unit.committed),
    'CREATE-TIME': ctime(unit.created),
  };
}

/** Record fields by the request field that selects on them. */
const selectors = {
  UOWID: 'UOWID',
  'CONV-ID': 'CONVID',
  UOWSTATUS: 'UWSTATUS',
  USERSTATUS: 'USERSTATUS',
  RECVUID: 'RECVRUID',
  RECVTOKEN: 'RECVRTOKEN',
  RECVCLASS: 'RECVRCLASS',
  RECVSERVER: 'RECVRSERVER',
  RECVSERVICE: 'RECVRSERVICE',
} as const;

function selectedUnits(broker: Broker, request: CisRecord): Unit[] {
  const [names, sentBy] = [serviceNamesOf(request), userSelection(request)];
  return [...broker.units.values()].filter(
    (unit) => matchesService(names, unit.conversation.service) && sentBy(unit.sender),
  );
}

export const unitRecords = (broker: Broker, request: CisRecord) =>
  selectedUnits(broker, request)
    .map(unitRecord)
    .filter((record) =>
      Object.entries(selectors).every(([asked, field]) => matchesSelector(request[asked], record[field])),
    );

export function unitStatistics(broker: Broker, request: CisRecord): CisRecord[] {
  const records = new Map<string, CisRecord>();
  for (const unit of selectedUnits(broker, request)) {
    const { service } = unit.conversation;
    const record = records.get(service.address) ?? (serviceFields(service) as CisRecord);
    records.set(service.address, record);
    const add = (field: string, amount: number) => {
      record[field] = Number(record[field] ?? 0) + amount;
    };
    const raise = (field: string, value: number) => add(field, Math.max(0, value - Number(record[field] ?? 0)));
    add(`NUMBER-OF-UOWS-WITH-STATUS-${unit.status}`, 1);
    if (!broker.activeUnits.has(unit)) continue;
    add('CURRENT-NUMBER-OF-UOWS', 1);
    add('CURRENT-NUMBER-OF-UOW-MESSAGES', unit.messages.length);
    add('CURRENT-NUMBER-OF-BYTES-IN-ALL-UOW-MESSAGES', unitBytes(unit));
    raise('MAX-VALUE-MESSAGES-IN-ONE-UOW', unit.messages.length);
    raise('MAX-VALUE-NUMBER-OF-BYTES-IN-ONE-UOW', unitBytes(unit));
    // Units are kept in the order of their creation.
    record['OLDEST-TIME-OF-UOW-CREATION'] ??= ctime(unit.created);
    record['NEWEST-TIME-OF-UOW-CREATION'] = ctime(unit.created);
  }
  return [...records.values()];
}
