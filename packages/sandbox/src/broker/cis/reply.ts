import { type CisRecord, decode, encode, sizeOf, type Values } from '@exx/cis';
import type { Broker } from '../core/state.ts';

const BAD_VERSION = 2;

/** An error code for the reply header. The information and command services each have their own list of codes. */
export class CisReplyError extends Error {
  constructor(readonly code: number) {
    super(`CIS error ${code}`);
  }
}

/** A running total as a 32-bit field shows it. */
export const wrappedCounter = ({ counters }: Broker, count: number) => (counters.counterStart + count) % 2 ** 32;

export const unixTime = (ms: number) => Math.floor(ms / 1000);
export const secondsSince = (ms: number) => Math.max(0, unixTime(Date.now() - ms));

let lastTime = { second: Number.NaN, text: '' };

/** C's `ctime` form, in local time: `Sat Jan  3 08:15:09 2026`. */
export function ctime(ms: number | undefined): string {
  if (ms === undefined) return '';
  // The last result is cached, because workers start in the same second and formatting is the slowest part of a record.
  if (lastTime.second !== unixTime(ms)) {
    const [weekday, month, day, year, time] = new Date(ms).toString().split(' ');
    lastTime = { second: unixTime(ms), text: `${weekday} ${month} ${String(Number(day)).padStart(2)} ${time} ${year}` };
  }
  return lastTime.text;
}

export const replyHeader = (version: number, values: Values<'HD_CIS'>) =>
  encode('HD_CIS', version, { REQUESTTIME: unixTime(Date.now()), ...values }, { dropNewer: true });

/** Decodes a request at its own version and runs it. A refusal becomes a reply of one header. */
export function answerRequest(
  broker: Broker,
  structure: 'INFO_REQUEST' | 'COMMAND_REQUEST',
  data: Buffer,
  run: (request: CisRecord, version: number) => Buffer[],
): Buffer[] {
  const asked = Number(decode(structure, 1, data).VERSION);
  const version = Math.max(1, Math.min(asked, broker.cisVersion));
  try {
    if (version !== asked) throw new CisReplyError(BAD_VERSION);
    // Some clients leave out the trailing fields that they do not use.
    return run(decode(structure, version, Buffer.concat([data], sizeOf(structure, version))), version);
  } catch (error) {
    if (error instanceof CisReplyError) return [replyHeader(version, { 'ERROR-CODE': error.code })];
    throw error;
  }
}
