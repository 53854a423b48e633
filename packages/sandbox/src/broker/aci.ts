import {
  type AciFunction,
  aciFunctions,
  aciOptions,
  CisError,
  decodeControlBlock,
  type Frame,
  NEWEST_VERSION,
  writeFields,
} from '@exx/cis';
import { PRODUCT_VERSION } from '../shared/product.ts';
import { findConversation, leaveConversation } from './core/conversations.ts';
import { logCall } from './core/log-files.ts';
import { deregister, findOrLogOn, logOff, register } from './core/participants.ts';
import { AciError, responses } from './core/responses.ts';
import { serviceNamesOf, servicesOf } from './core/services.ts';
import { type AciCall, type Broker, type CallResult, type Connection, nextId, type Participant } from './core/state.ts';
import { handleReceive } from './receive.ts';
import { handleSend } from './send.ts';
import { handleSyncpoint } from './syncpoint.ts';

type Handler = (call: AciCall) => CallResult | Promise<CallResult>;

const asUser =
  (handler: (call: AciCall, participant: Participant) => CallResult | Promise<CallResult>): Handler =>
  (call) =>
    handler(call, findOrLogOn(call, false));

const handlers: Partial<Record<AciFunction, Handler>> = {
  VERSION: () => ({
    data: Buffer.from(`Sandbox Broker Stub Version=${PRODUCT_VERSION}, Highest API Supported=${NEWEST_VERSION}`),
  }),
  KERNELVERS: ({ broker }) => ({
    text: `Version ${PRODUCT_VERSION}`,
    fields: { 'API-VERSION': NEWEST_VERSION, KERNELSECURITY: broker.users ? 'Y' : 'N' },
  }),
  // The loopback socket is never encrypted, so there is nothing to set.
  SETSSLPARMS: () => ({}),
  'GET-MESSAGE-ID': ({ broker }) => ({ fields: { 'MESSAGE-ID': nextId(broker, 'message') } }),
  LOGON: (call) => ({ fields: { 'SECURITY-TOKEN': findOrLogOn(call, true).securityToken } }),
  LOGOFF: asUser(({ broker }, participant) => {
    logOff(broker, participant);
    return {};
  }),
  REGISTER: asUser((call, participant) => {
    register(call, participant);
    return {};
  }),
  DEREGISTER: asUser(({ broker, control }, participant) => {
    const services = servicesOf(participant, serviceNamesOf(control));
    if (!services.length) throw new AciError('noServer');
    for (const service of services) deregister(broker, participant, service, control.OPTION === aciOptions.IMMED);
    return {};
  }),
  EOC: asUser(({ broker, control }, participant) => {
    const id = String(control['CONV-ID']);
    const ending = id === 'ANY' ? [...participant.conversations] : [findConversation(broker, participant, id)];
    const response = control.OPTION === aciOptions.CANCEL ? 'partnerCancelled' : 'partnerEnded';
    for (const conversation of ending) leaveConversation(broker, conversation, participant, response);
    return {};
  }),
  SEND: asUser(handleSend),
  RECEIVE: asUser(handleReceive),
  SYNCPOINT: asUser(handleSyncpoint),
};

const functions = new Map<unknown, AciFunction>(
  Object.entries(aciFunctions).map(([name, { code }]) => [code, name as AciFunction]),
);

function errorResult(error: unknown): CallResult {
  if (error instanceof AciError) return { response: error.response };
  if (error instanceof CisError) return { response: 'badCall', text: error.message };
  throw error;
}

/** Performs one call of `broker()`. Rejects only if the frame is too short to hold an error code. */
export async function handleAciCall(broker: Broker, connection: Connection, frame: Frame): Promise<Partial<Frame>> {
  const started = performance.now();
  broker.counters.calls++;
  const asked = frame.control[1] ?? 0;
  const supported = asked >= 1 && asked <= NEWEST_VERSION;
  const version = supported ? asked : 1;
  const block = Buffer.from(frame.control).fill(version, 1, 2);
  const control = decodeControlBlock(block);
  const name = functions.get(control.FUNCTION);

  let result: CallResult;
  try {
    const handler = name && aciFunctions[name].since <= version && handlers[name];
    if (!handler || !supported || control['API-TYPE'] !== 1) throw new AciError('badCall');
    const data = Buffer.from(frame.send.subarray(0, Number(control['SEND-LENGTH'])));
    const outcome = handler({ broker, connection, control, data, started });
    broker.counters.busyMs += performance.now() - started;
    result = await outcome;
  } catch (error) {
    result = errorResult(error);
  }

  const { data = Buffer.alloc(0), fields } = result;
  const receiveLength = Number(control['RECEIVE-LENGTH']);
  const response = result.response ?? (data.length > receiveLength ? 'truncated' : undefined);
  const [code, text] = response ? responses[response] : ['00000000', ''];
  logCall(broker, name, control, code);
  const changed = { 'API-VERSION': asked, ...fields, 'ERROR-CODE': code, 'RETURN-LENGTH': data.length };
  return {
    control: writeFields('ETBCB', version, block, changed, { dropNewer: true, padding: 'blank' }),
    receive: data.subarray(0, receiveLength),
    errorText: Buffer.from(result.text ?? text, 'latin1').subarray(0, Number(control['ERRTEXT-LENGTH'])),
    returnValue: Number(code),
  };
}
