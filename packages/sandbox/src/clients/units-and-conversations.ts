import { addressFields, Line, type Login } from '../shared/aci-connection.ts';
import { encodeWork } from '../shared/rpc-request.ts';

interface Target extends Omit<Login, 'userId'> {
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

export interface Held {
  /** The IDs of the units of work or conversations. */
  ids: string[];
  stop(): Promise<void>;
}

/** Logs on the clients and one server, which stay until `stop()`, and calls `make` `count` times to produce the IDs. */
async function hold(target: Target, clients: number, make: (client: Line, server: Line) => Promise<unknown>) {
  const { address, count, userId = 'CLIENT', serverUserId = userId } = target;
  const server = new Line({ ...target, userId: serverUserId });
  const senders = Array.from({ length: clients }, () => new Line({ ...target, userId }));
  const lines = [...senders, server];
  async function stop() {
    for (const line of lines) {
      await line.call('LOGOFF');
      line.close();
    }
  }
  const ids: string[] = [];
  try {
    for (const line of lines) await line.demand('LOGON');
    await server.demand('REGISTER', addressFields(address));
    while (ids.length < count) ids.push(String(await make(senders[ids.length % clients] ?? server, server)));
  } catch (error) {
    await stop();
    throw error;
  }
  return { ids, stop };
}

const workFor = ({ address, program = 'CALC' }: Target) => encodeWork({ address, program, ms: 0 });

/** Sends units of work, one to a conversation, and takes them to `status`. Only RECEIVED and DELIVERED need `stop()`. */
export async function sendUnits(options: UnitOptions): Promise<Held> {
  const { status = 'ACCEPTED', errorCode = '10010007' } = options;
  const fresh = { ...addressFields(options.address), 'CONV-ID': 'NEW' };
  const times = { 'UWSTAT-LIFETIME': '1D', UWTIME: status === 'TIMEOUT' ? '1S' : '' };
  const commits = status !== 'RECEIVED' && status !== 'BACKEDOUT';
  const held = await hold(options, 1, async (client, server) => {
    const sent = await client.demand('SEND', { ...fresh, ...times }, workFor(options), commits ? 'COMMIT' : 'SYNC');
    const unit = { UOWID: String(sent.UOWID) };
    if (status === 'BACKEDOUT') await client.demand('SYNCPOINT', unit, undefined, 'BACKOUT');
    if (!commits || status === 'ACCEPTED' || status === 'TIMEOUT') return unit.UOWID;
    await server.demand('RECEIVE', { ...fresh, ...unit }, undefined, 'SYNC');
    if (status === 'PROCESSED') await server.demand('SYNCPOINT', unit, undefined, 'COMMIT');
    else if (status !== 'DELIVERED') {
      await server.demand('SYNCPOINT', { ...unit, USTATUS: errorCode }, undefined, 'SETUSTATUS');
      const after = await server.demand('SYNCPOINT', unit, undefined, 'CANCEL');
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
export function holdConversations(options: Target & { clients?: number }): Promise<Held> {
  const fresh = { ...addressFields(options.address), 'CONV-ID': 'NEW' };
  return hold(options, options.clients ?? 1, async (client, server) => {
    const sent = await client.demand('SEND', fresh, workFor(options));
    await server.demand('RECEIVE', fresh, undefined, 'MSG');
    return sent['CONV-ID'];
  });
}
