import { type CisRecord, decode, decodeAll, sizeOf } from '../codec/codec.ts';
import { fieldFormats } from '../codec/field-formats.ts';
import { CisError } from '../errors/cis-error.ts';
import { type CisService, explainCis, explainCode } from '../errors/explain.ts';
import { type ObjectType, objectTypes } from '../layouts/cis-codes.ts';
import { type StructureName, structures } from '../layouts/structures.ts';

export const VERSION_REFUSED = 2;
export const NOTHING_FOUND = 4;

export function replyStructure(objectType: ObjectType, version: number): StructureName {
  const structure = Object.hasOwn(objectTypes, objectType) ? objectTypes[objectType].reply : null;
  if (!structure) throw new CisError('invalid', `${objectType} is not an object type that can be listed`);
  if (structures[structure].sizes[version]) return structure;
  const [lowest] = Object.keys(structures[structure].sizes);
  throw new CisError(
    'unsupported',
    `${objectType} needs CIS version ${lowest}; the console reads this broker at version ${version}`,
  );
}

/**
 * Reads ERROR-CODE, which comes first in every header version and so is readable even if the broker refused our
 * version.
 */
export function headerCode(block: Buffer): number {
  if (block.length < 4) throw new CisError('layout', `The reply has ${block.length} bytes, too few for a CIS header`);
  return Number(fieldFormats.integer.read(block, 0, 4));
}

export function cisReplyError(block: Buffer, version: number, what: string, service: CisService): CisError {
  const code = headerCode(block);
  const header = block.length >= sizeOf('HD_CIS', version) ? decode('HD_CIS', version, block) : {};
  const explanation = explainCis(service, code);
  const cause = Number(header['ETB-ERROR-CODE']) ? String(header['ETB-ERROR-CODE']) : '';
  const secondary = cause && `; ${cause} ${header['ETB-ERROR-TEXT'] || (explainCode(cause)?.meaning ?? '')}`;
  const message = `The broker refused ${what}: ${explanation.meaning} (CIS ${service} error ${code}${secondary}). ${explanation.nextStep}`;
  return new CisError(code === VERSION_REFUSED ? 'unsupported' : 'refused', message, String(code), explanation);
}

export interface InfoBlock {
  items: CisRecord[];
  total: number;
  requestTime: number | undefined;
  recordSize: number | undefined;
}

/** Decodes one block. Records of an unexpected size are an error, because the extra bytes could shift any field. */
export function decodeInfoBlock(objectType: ObjectType, version: number, block: Buffer): InfoBlock {
  const primary = replyStructure(objectType, version);
  const header = decode('HD_CIS', version, block);
  const headerSize = sizeOf('HD_CIS', version);
  const count = Number(header['CURRENT-NUM-OBJECTS']);
  const total = Number(header['TOTAL-NUM-OBJECTS']);
  const requestTime = Number(header.REQUESTTIME) || undefined;
  const where = `${objectType} at CIS version ${version}`;
  if (count > total) throw new CisError('layout', `${where}: a block holds ${count} of ${total} records`);
  if (count === 0) return { items: [], total, requestTime, recordSize: undefined };

  const recordSize = (block.length - headerSize) / count;
  const { alternative } = structures[primary];
  const candidates = alternative ? [primary, alternative] : [primary];
  const sizes = (name: StructureName) => [sizeOf(name, version), ...(structures[name].altSizes?.[version] ?? [])];
  const structure = candidates.find((name) => sizes(name).includes(recordSize));
  if (!structure) {
    const expected = candidates.flatMap(sizes).join(' or ');
    const measured = Number.isInteger(recordSize)
      ? recordSize
      : `${block.length - headerSize} bytes for ${count} records`;
    throw new CisError(
      'layout',
      `${where}: expected records of ${expected} bytes, measured ${measured}. Nothing was decoded.`,
    );
  }
  const starts = Array.from({ length: count }, (_, index) => headerSize + index * recordSize);
  const items = decodeAll(structure, version, block, starts);
  return { items, total, requestTime, recordSize };
}
