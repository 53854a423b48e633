import { AciConnection, addressFields, type ConnectionSettings } from '../shared/aci-connection.ts';
import { encodeRpcRequest } from '../shared/rpc-request.ts';

interface Target extends Omit<ConnectionSettings, 'userId'> {
  /** The service must have no other servers, because they would take what is sent. */
  address: string;
  count: number;
  userId?: string;
  serverUserId?: string;
  program?: string;
}

export interface UnitOptions extends Target {
  status?: 'RECEIVED' | 'ACCEPTED' | 'DELIVERED' | 'BACKEDOUT' | 'PROCESSED' | 'CANCELLED' | 'POSTPONED' | 'TIMEOUT';
  /** What the server puts in the user status of a unit that it cancels or postpones. */
  errorCode?: string;
}

export interface HeldTraffic {
  /** The IDs of the units of work or conversations. */
  ids: string[];
  stop(): Promise<void>;
}

/** Logs on the clients and one server, which stay until `stop()`, and calls `make` `count` times to produce the IDs. */
async function withParticipants(
  target: Target,
  clients: number,
  make: (client: AciConnection, server: AciConnection) => Promise<unknown>,
) {
  const { address, count, userId = 'CLIENT', serverUserId = userId } = target;
  const server = new AciConnection({ ...target, userId: serverUserId });
  const senders = Array.from({ length: clients }, () => new AciConnection({ ...target, userId }));
  const connections = [...senders, server];
  async function stop() {
    for (const connection of connections) {
      await connection.call('LOGOFF');
      connection.close();
    }
  }
  const ids: string[] = [];
  try {
    for (const connection of connections) await connection.callOrThrow('LOGON');
    await server.callOrThrow('REGISTER', addressFields(address));
    while (ids.length < count) ids.push(String(await make(senders[ids.length % clients] ?? server, server)));
  } catch (error) {
    await stop();
    throw error;
  }
  return { ids, stop };
}

const requestFor = ({ address, program = 'CALC' }: Target) => encodeRpcRequest({ address, program, ms: 0 });

/** Sends units of work, one to a conversation, and takes them to `status`. Only RECEIVED and DELIVERED need `stop()`. */
export async function sendUnits(options: UnitOptions): Promise<HeldTraffic> {
  const { status = 'ACCEPTED', errorCode = '10010007' } = options;
  const newConversation = { ...addressFields(options.address), 'CONV-ID': 'NEW' };
  const times = { 'UWSTAT-LIFETIME': '1D', UWTIME: status === 'TIMEOUT' ? '1S' : '' };
  const commits = status !== 'RECEIVED' && status !== 'BACKEDOUT';
  const held = await withParticipants(options, 1, async (client, server) => {
    const sent = await client.callOrThrow(
      'SEND',
      { ...newConversation, ...times },
      requestFor(options),
      commits ? 'COMMIT' : 'SYNC',
    );
    const unit = { UOWID: String(sent.UOWID) };
    if (status === 'BACKEDOUT') await client.callOrThrow('SYNCPOINT', unit, undefined, 'BACKOUT');
    if (!commits || status === 'ACCEPTED' || status === 'TIMEOUT') return unit.UOWID;
    await server.callOrThrow('RECEIVE', { ...newConversation, ...unit }, undefined, 'SYNC');
    if (status === 'PROCESSED') await server.callOrThrow('SYNCPOINT', unit, undefined, 'COMMIT');
    else if (status !== 'DELIVERED') {
      await server.callOrThrow('SYNCPOINT', { ...unit, USTATUS: errorCode }, undefined, 'SETUSTATUS');
      const after = await server.callOrThrow('SYNCPOINT', unit, undefined, 'CANCEL');
      // POSTPONED has no status number, so it shows as an empty UOWSTATUS.
      if ((status === 'POSTPONED') !== !after.UOWSTATUS) {
        throw new Error(`A unit is POSTPONED instead of CANCELLED if, and only if, its service has POSTPONE-ATTEMPTS`);
      }
    }
    return unit.UOWID;
  });
  if (status !== 'RECEIVED' && status !== 'DELIVERED') await held.stop();
  return held;
}

/** Opens `count` conversations, shared among `clients`, with one server of its own. */
export function holdConversations(options: Target & { clients?: number }): Promise<HeldTraffic> {
  const newConversation = { ...addressFields(options.address), 'CONV-ID': 'NEW' };
  return withParticipants(options, options.clients ?? 1, async (client, server) => {
    const sent = await client.callOrThrow('SEND', newConversation, requestFor(options));
    await server.callOrThrow('RECEIVE', newConversation, undefined, 'MSG');
    return sent['CONV-ID'];
  });
}
