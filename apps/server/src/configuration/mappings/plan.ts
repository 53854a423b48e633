import { posix } from 'node:path';
import type { MappingPlan, MappingRequest } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { conflict, notFound, Refusal } from '../../platform/errors/refusal.ts';
import { isNotFoundError, locateFolder, mappingFolderProblems } from '../config/mapping-folder.ts';
import { compareMappings } from './compare-mappings.ts';
import { MAX_MAPPING_BYTES, readMapping } from './read-mapping.ts';
import type { MappingServices } from './services.ts';

const SHOWN_FAULTS = 20;

async function requestedContent({ mappingChanges }: MappingServices, instance: InstanceState, request: MappingRequest) {
  if (request.action === 'undeploy') return { name: request.name, bytes: null };
  if (request.action === 'undo') {
    const undone = await mappingChanges.find(instance.ref, request.revision);
    if (!undone) throw notFound('kept mapping change', String(request.revision));
    const { name, formerContent } = undone;
    return { name, bytes: formerContent === null ? null : Buffer.from(formerContent, 'base64'), undone };
  }
  const bytes = Buffer.from(request.content, 'base64');
  if (bytes.length <= MAX_MAPPING_BYTES) return { name: request.name, bytes };
  throw new Refusal(413, 'too-large', `${request.name} is larger than 2 MB, the limit for a mapping file.`);
}

/** Works out what a request would do. The preview and the change itself both use this plan. */
export async function planMappingChange(services: MappingServices, instance: InstanceState, request: MappingRequest) {
  const location = await locateFolder(services, instance);
  if (location.folder === null) throw conflict(location.message);
  const { name, bytes, undone } = await requestedContent(services, instance, request);
  const path = posix.join(location.folder, name);
  const host = services.installations.host(instance.row.installation);
  const former = await host.readFile(path, MAX_MAPPING_BYTES).catch((error: unknown) => {
    if (isNotFoundError(error)) return null;
    throw error;
  });
  const [given, deployed] = [bytes && readMapping(bytes), former && readMapping(former)];
  const [before, after] = [deployed?.digest ?? null, given?.digest ?? null];
  const { verdict, lines } = compareMappings(given, deployed);

  // Only uploads are validated: an undo restores the former content even if that is malformed.
  const upload = request.action === 'deploy' ? given : null;
  const faults = [upload, ...(upload?.lines ?? [])].flatMap((part) => part?.problem ?? []);
  const problems = [
    ...faults.slice(0, SHOWN_FAULTS),
    faults.length > SHOWN_FAULTS && `Further faulty lines: ${faults.length - SHOWN_FAULTS}.`,
    request.action === 'undeploy' && !deployed && `${name} is not deployed.`,
    undone && undone.path !== path && `That change was made to ${undone.path}; the mapping folder is now another.`,
  ];
  const folderProblems =
    instance.config && !deployed ? await mappingFolderProblems(services, instance, instance.config.document) : [];
  const warnings = [
    ...location.warnings,
    given && folderProblems.length > 0 && `The folder ${location.folder} does not exist. Deploying creates it.`,
    deployed?.problem && `The deployed file cannot be compared by line. ${deployed.problem}`,
    undone && undone.after !== before && verdict !== 'same' && 'The file has changed since. That is undone too.',
  ];
  const onlyStrings = (list: unknown[]) => list.filter((text): text is string => typeof text === 'string');
  const plan: MappingPlan = {
    name,
    path,
    version: services.vault.digest(Buffer.from(JSON.stringify([path, before]))),
    verdict,
    lines,
    problems: onlyStrings(problems),
    warnings: onlyStrings(warnings),
    goesBack: upload !== null && (verdict === 'older' || verdict === 'mixed'),
  };
  return { plan, bytes, former, before, after };
}
