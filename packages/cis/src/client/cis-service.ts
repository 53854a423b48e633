import type { AciReply } from '../aci/aci-call.ts';
import type { AciSession } from '../aci/aci-session.ts';
import { CisError } from '../errors/cis-error.ts';

/** Room for records in one block; the NET transport stops at 30545 bytes. */
const BLOCK_LENGTH = 30_000;
/** The header comes on top of BLOCK-LENGTH. */
const HEADER_ROOM = 100;
/** The smallest block that still holds the longest record, which is BROKER. */
const SHORTEST_BLOCK = 2400;

export const receiveLengthOf = (session: AciSession) => session.receiveLimit ?? BLOCK_LENGTH + HEADER_ROOM;
export const blockLengthOf = (session: AciSession) => receiveLengthOf(session) - HEADER_ROOM;

/** Halves the block length if `error` says that it is too long. Returns whether a retry is worthwhile. */
export function shrinkBlocks(session: AciSession, error: unknown): boolean {
  const length = blockLengthOf(session);
  if (!(error instanceof CisError && error.code === '00200218') || length <= SHORTEST_BLOCK) return false;
  session.receiveLimit = Math.max(Math.floor(length / 2), SHORTEST_BLOCK) + HEADER_ROOM;
  return true;
}

export const cisService = (service: string) => ({ 'SERVER-CLASS': 'SAG', 'SERVER-NAME': 'ETBCIS', SERVICE: service });

export function sendToCis(
  session: AciSession,
  service: string,
  convId: 'NEW' | 'NONE',
  send: Buffer,
): Promise<AciReply> {
  const { timeoutMs } = session;
  // The broker should give up a little before we do, since our own time-out costs a new connection.
  const seconds = Math.max(1, Math.floor(timeoutMs * 0.0008));
  const fields = { ...cisService(service), 'CONV-ID': convId, WAIT: `${seconds}S` };
  return session.call('SEND', { fields, send, receiveLength: receiveLengthOf(session), timeoutMs });
}
