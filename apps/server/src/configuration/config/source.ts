import { type ConfigDocument, kpiMargins, marginValues, readConfig } from '@exx/config';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Services } from '../../app/services.ts';
import { type ConfigType, KPI_TYPE } from './config-types.ts';

/** Where a configuration type is kept, as just read. */
export interface Source {
  /** Null for the console's own margins, which are edited as if they were a .properties file. */
  file: string | null;
  bytes: Uint8Array;
  document: ConfigDocument;
  version: string;
}

/** Overrides that the console already holds would hide what is written to the file, so they stay the truth. */
const marginsAreInFile = ({ row, kind }: Entry) =>
  row.configFile !== null && kind.format === 'properties' && row.margins === '{}';

/** With `cached`, the file is read only if its size or time has changed. */
export async function readFileSource({ inventory, vault }: Services, entry: Entry, cached = false): Promise<Source> {
  if (cached) await inventory.refreshConfig(entry);
  const { bytes, document } = (cached && entry.config) || (await inventory.readConfig(entry));
  return { file: entry.row.configFile, bytes, document, version: vault.digest(bytes) };
}

export async function readSource(
  services: Services,
  entry: Entry,
  { type }: ConfigType,
  cached = false,
): Promise<Source> {
  const { inventory, vault } = services;
  if (type !== KPI_TYPE || marginsAreInFile(entry)) return readFileSource(services, entry, cached);
  await inventory.refreshConfig(entry);
  const margins = marginValues({ ...entry.config?.document.values, ...JSON.parse(entry.row.margins) }, entry.kind.id);
  const lines = Object.entries(margins).map(([key, value]) => `${key}=${value}\n`);
  const bytes = Buffer.from(lines.join(''));
  return { file: null, bytes, document: readConfig(bytes, { format: 'properties' }), version: vault.digest(bytes) };
}

/** The margins in force if the source read like this. */
export const marginsWith = ({ row }: Entry, { file }: Source, { values }: ConfigDocument) =>
  kpiMargins(file === null ? values : { ...values, ...JSON.parse(row.margins) });
