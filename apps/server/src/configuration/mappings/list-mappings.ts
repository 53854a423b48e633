import type { MappingFolder } from '@exx/contract';
import { type FileInfo, HostError } from '@exx/host';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { messageOf } from '../../platform/errors/refusal.ts';
import { isNotFoundError, locateFolder, missingFolderWarning } from '../config/mapping-folder.ts';
import { MAX_MAPPING_BYTES, type Mapping, newestTimestampOf, readMapping, toLineView } from './read-mapping.ts';
import type { MappingServices } from './services.ts';

const MAX_FILES = 2000;
const MAX_FOLDER_BYTES = 20_000_000;

export interface DeployedMapping {
  name: string;
  facts: FileInfo;
  /** Null if the file could not be read. */
  mapping: Mapping | null;
  problem: string | null;
}

export type FolderContent = Omit<MappingFolder, 'items' | 'total'> & { files: DeployedMapping[] };

export async function readFolder(services: MappingServices, instance: InstanceState): Promise<FolderContent> {
  const empty = { files: [], truncated: false, warnings: [] };
  const location = await locateFolder(services, instance);
  if (location.folder === null) return { ...empty, ...location };
  const host = services.installations.host(instance.row.installation);
  const listing = await host.listFiles(location.folder, { depth: 1, limit: MAX_FILES }).catch((error: unknown) => {
    if (error instanceof HostError) return error;
    throw error;
  });
  if (listing instanceof HostError) {
    if (!isNotFoundError(listing)) return { ...empty, ...location, state: 'unreadable', message: listing.message };
    const { message, remedy } = missingFolderWarning(location.folder);
    return { ...empty, ...location, state: 'missing', message: `${message} ${remedy}` };
  }
  const files: DeployedMapping[] = [];
  let bytesRead = 0;
  for (const facts of listing.files.filter(({ path }) => /\.svm$/i.test(path))) {
    const file = { name: facts.path.split(/[\\/]/).at(-1) ?? '', facts };
    try {
      if (bytesRead > MAX_FOLDER_BYTES) throw new Error('Not read: the files before it exceed the limit of 20 MB.');
      const mapping = readMapping(await host.readFile(facts.path, MAX_MAPPING_BYTES));
      bytesRead += facts.size;
      files.push({ ...file, mapping, problem: mapping.problem });
    } catch (error) {
      files.push({ ...file, mapping: null, problem: messageOf(error) });
    }
  }
  return { ...location, state: 'ready', message: null, files, truncated: listing.truncated };
}

export async function listMappings(services: MappingServices, instance: InstanceState): Promise<MappingFolder> {
  const { files, ...folder } = await readFolder(services, instance);
  const items = files.map(({ name, facts, mapping, problem }) => ({
    name,
    size: facts.size,
    modifiedAt: new Date(facts.modifiedAt).toISOString(),
    digest: mapping?.digest ?? null,
    encoding: mapping?.encoding ?? null,
    newest: newestTimestampOf(mapping),
    lines: mapping?.lines.map(toLineView) ?? [],
    problem,
  }));
  return { ...folder, items, total: items.length };
}
