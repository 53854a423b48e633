import { type ConfigDocument, ConfigError, type ConfigFormat, readConfig } from '@exx/config';
import { encodingNamed } from '@exx/text';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { invalid } from '../../platform/errors/refusal.ts';
import { maskedDiff } from '../config/masked-diff.ts';
import type { ConfigServices } from '../config/services.ts';

const keysOf = ({ entries }: ConfigDocument) => entries.map(({ key }) => key).join();

/** The encoding chosen for today's file may garble an older one, and garbled secrets would not be masked. */
function decode(bytes: Uint8Array, format: ConfigFormat, chosen: string | null): ConfigDocument {
  const detected = readConfig(bytes, { format });
  if (chosen === null) return detected;
  try {
    const document = readConfig(bytes, { format, encoding: encodingNamed(chosen) });
    return keysOf(document) === keysOf(detected) ? document : detected;
  } catch (error) {
    if (error instanceof ConfigError) return detected;
    throw error;
  }
}

export async function readRevision(
  { revisions }: Pick<ConfigServices, 'revisions'>,
  { ref, kind, row }: InstanceState,
  number: number | string,
) {
  const { revision, bytes } = await revisions.stored.read(ref, number);
  const document =
    revision.file !== null && kind.format
      ? decode(bytes, kind.format, row.encoding)
      : decode(bytes, 'properties', null);
  return { revision, bytes, document };
}

export async function diffRevisions(
  services: ConfigServices,
  instance: InstanceState,
  number: string,
  fromNumber?: number,
) {
  const to = await readRevision(services, instance, number);
  const of = to.revision.file === null ? 'margins' : 'file';
  const from = fromNumber ?? (await services.revisions.stored.newest(instance.ref, of, to.revision.number))?.number;
  if (from === undefined) return { from: null, identical: false, diff: [], omittedDiffLines: 0 };
  const { revision, bytes, document } = await readRevision(services, instance, from);
  if ((revision.file === null) !== (of === 'margins')) {
    throw invalid({ from: 'One of these revisions is of the file and the other of the margins.' });
  }
  return { from, identical: bytes.equals(to.bytes), ...maskedDiff(document, to.document) };
}
