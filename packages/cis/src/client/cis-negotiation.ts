import type { AciSession } from '../aci/aci-session.ts';
import { CisError } from '../errors/cis-error.ts';
import { cisService } from './cis-service.ts';
import { BASELINE_VERSION, CisVersions, isVersionRefusal } from './cis-versions.ts';
import { requestInfo } from './info-request.ts';

const OLDEST_VERSION = 4;

async function readHighestVersion(session: AciSession, asked: number): Promise<CisVersions> {
  try {
    const [broker] = (await requestInfo(session, asked, 'BROKER')).items;
    return new CisVersions(session, asked, broker && Number(broker['HIGHEST-CIS-VERSION']));
  } catch (error) {
    if (!(error instanceof CisError)) throw error;
    // The broker accepted the version, so other object types may be readable. Listing BROKER reports the size mismatch.
    if (error.kind === 'layout') return new CisVersions(session, asked, undefined);
    if (!isVersionRefusal(error)) throw error;
    if (asked === BASELINE_VERSION) return readHighestVersion(session, OLDEST_VERSION);
    throw new CisError(
      'unsupported',
      'The broker refuses CIS versions 8 and 4; older ones are not supported',
      error.code,
      error.explanation,
    );
  }
}

/**
 * Reads a type's first block, so that any version fallback is known early. Errors are left for a later listing to
 * report.
 */
export async function probeVersion(versions: CisVersions, objectType: 'BROKER' | 'SERVER'): Promise<void> {
  if (versions.of(objectType) <= BASELINE_VERSION) return;
  await versions.list(objectType, {}, { firstBlockOnly: true }).catch((error) => {
    if (!(error instanceof CisError && ['layout', 'refused', 'unsupported'].includes(error.kind))) throw error;
  });
}

export async function negotiateCisVersions(session: AciSession): Promise<CisVersions> {
  const versions = await readHighestVersion(session, BASELINE_VERSION);
  await probeVersion(versions, 'BROKER');
  return versions;
}

export type Padding = 'nul' | 'blank';

/** Sources disagree on how names are padded, so look up one that must exist: the information service's own. */
export async function findPadding(versions: CisVersions): Promise<Padding> {
  for (const padding of ['nul', 'blank'] as const) {
    try {
      if ((await versions.list('SERVICE', cisService('INFO'), { padding })).items.length) return padding;
    } catch (error) {
      if (!(error instanceof CisError)) throw error;
      // A record that cannot be decoded was found all the same.
      if (error.kind === 'layout') return padding;
      if (error.kind !== 'refused') throw error;
    }
  }
  return 'nul';
}
