import type { ObjectType } from '@exx/cis';
import type { ObjectQuery } from '@exx/contract';
import { invalid } from '../../platform/errors/refusal.ts';
import type { Poller } from '../brokers/poller.ts';
import type { ObjectReading } from './feed.ts';

type Selection = Omit<ObjectQuery, 'fresh'>;

const user = ['USER-ID', 'P-USER-ID', 'TOKEN'] as const;
const address = ['SERVER-CLASS', 'SERVER-NAME', 'SERVICE'] as const;
const receiver = ['RECVUID', 'RECVTOKEN', 'RECVCLASS', 'RECVSERVER', 'RECVSERVICE'] as const;

const selectors: Partial<Record<ObjectType, readonly (keyof Selection)[]>> = {
  CLIENT: user,
  PARTICIPANT: user,
  SERVER: [...user, ...address],
  SERVICE: [...user, ...address],
  CONVERSATION: [...user, ...address, 'CONV-ID', 'CONVERSATION-TYPE'],
  PSF: [...receiver, 'UOWID', 'UOWSTATUS'],
  UOW_STATISTICS: address,
};

/**
 * Lets the broker do the filtering, because records lack some criteria: a server's record does not name its services.
 */
export async function readSelected(poller: Poller, type: ObjectType, selection: Selection): Promise<ObjectReading> {
  // A broker ignores a selector that does not apply to the type, and would return the whole list as if it matched.
  const unsupported = Object.keys(selection).find((name) => !selectors[type]?.some((known) => known === name));
  if (unsupported) throw invalid({ [unsupported]: `It does not select among ${type} objects.` });
  const at = Date.now();
  const { items } = await poller.use((client) => client.info(type, selection));
  return { items, at, stale: false };
}
