import type { AciReply } from '../aci/aci-call.ts';
import type { AciSession } from '../aci/aci-session.ts';
import { type CisRecord, NEWEST_VERSION, sizeOf, type Values, type WriteOptions, writeFields } from '../codec/codec.ts';
import { CisError } from '../errors/cis-error.ts';
import { type ObjectType, objectTypes } from '../layouts/cis-codes.ts';
import { blockLengthOf, cisService, receiveLengthOf, sendToCis, shrinkBlocks } from './cis-service.ts';
import { cisReplyError, decodeInfoBlock, headerCode, NOTHING_FOUND, replyStructure } from './info-reply.ts';
import { assertNoEmptySelectors } from './selectors.ts';

const RESERVED_FIELDS = ['BLOCK-LENGTH', 'VERSION', 'OBJECT-TYPE'] as const;
const MAX_RECORDS = 200_000;

export type Selection = Omit<Values<'INFO_REQUEST'>, (typeof RESERVED_FIELDS)[number]>;

export type InfoOptions = WriteOptions & { firstBlockOnly?: boolean };

export interface InfoResult {
  items: CisRecord[];
  /** The broker's clock in Unix seconds, if it gave it. */
  requestTime: number | undefined;
  /** The measured size of one record, or undefined when there are no records. */
  recordSize: number | undefined;
  /** The CIS version of the records. */
  version: number;
}

export function encodeInfoRequest(
  objectType: ObjectType,
  version: number,
  selection: Selection,
  options?: WriteOptions & { blockLength?: number },
): Buffer {
  replyStructure(objectType, version);
  const own = RESERVED_FIELDS.find((name) => name in selection);
  if (own) throw new CisError('invalid', `${own} is not a selection field`);
  assertNoEmptySelectors(selection);
  const values = {
    ...selection,
    'BLOCK-LENGTH': options?.blockLength,
    VERSION: version,
    'OBJECT-TYPE': objectTypes[objectType].code,
  };
  // Published clients send the full length at every version.
  return writeFields('INFO_REQUEST', version, Buffer.alloc(sizeOf('INFO_REQUEST', NEWEST_VERSION)), values, options);
}

/** Lists objects in one conversation with the information service, and always ends it with EOC. */
export async function requestInfo(
  session: AciSession,
  version: number,
  objectType: ObjectType,
  selection: Selection = {},
  options?: InfoOptions,
): Promise<InfoResult> {
  const ask = (): Promise<AciReply> => {
    const request = encodeInfoRequest(objectType, version, selection, {
      ...options,
      blockLength: blockLengthOf(session),
    });
    return sendToCis(session, 'INFO', 'NEW', request).catch((error) => {
      if (shrinkBlocks(session, error)) return ask();
      throw error;
    });
  };
  const { control, data } = await ask();
  const fields = { ...cisService('INFO'), 'CONV-ID': control['CONV-ID'] };
  const read = (block: Buffer) => {
    if (headerCode(block) !== 0) throw cisReplyError(block, version, `to list ${objectType}`, 'information');
    return decodeInfoBlock(objectType, version, block);
  };
  try {
    if (headerCode(data) === NOTHING_FOUND)
      return { items: [], requestTime: undefined, recordSize: undefined, version };
    const { items, total, requestTime, recordSize } = read(data);
    if (options?.firstBlockOnly) return { items, requestTime, recordSize, version };
    if (total > MAX_RECORDS) {
      throw new CisError(
        'refused',
        `${objectType} has ${total} records, more than the limit of ${MAX_RECORDS}. Select fewer.`,
      );
    }
    while (items.length < total) {
      const request = { fields: { ...fields, WAIT: 'NO' }, receiveLength: receiveLengthOf(session) };
      const next = await session.call('RECEIVE', request).catch((error) => {
        if (!(error instanceof CisError && error.kind === 'endOfConversation')) throw error;
      });
      const more = next ? read(next.data).items : [];
      // An incomplete list is an error, because it would be shown as a wrong count.
      if (more.length === 0) {
        throw new CisError(
          'endOfConversation',
          `The ${objectType} list ended after ${items.length} of ${total} records`,
        );
      }
      items.push(...more);
    }
    return { items, requestTime, recordSize, version };
  } finally {
    // Errors are ignored: the broker may have ended the conversation first, and the next request notices a lost
    // connection.
    await session.call('EOC', { fields }).catch(() => {});
  }
}
