import type { CisVersions } from '../client/cis-versions.ts';
import type { CisRecord } from '../codec/codec.ts';
import { CisError, type CisErrorKind } from '../errors/cis-error.ts';
import { type ObjectType, objectTypes } from '../layouts/cis-codes.ts';
import { structures } from '../layouts/structures.ts';
import { type CheckResult, checkResult, failedCheck, SEND_REPORT } from './check.ts';

/** The object types without which the console has no status to show. */
const ESSENTIAL: ObjectType[] = ['BROKER', 'SERVICE', 'SERVER'];
const readable = (Object.keys(objectTypes) as ObjectType[]).filter((type) => objectTypes[type].reply);
/**
 * Errors that affect one object type. Any other ends the checks, since the next request would time out or be denied
 * too.
 */
const ONE_TYPE_ONLY: CisErrorKind[] = ['layout', 'refused', 'unsupported'];
const MAX_IMPLAUSIBLE_SHOWN = 3;
/** The number 1 as it reads in the opposite byte order. */
const SWAPPED_ONE = /\b16777216\b/;

function implausibleFieldsOf(record: CisRecord): string[] {
  return Object.entries(record).flatMap(([field, value]) => {
    if (typeof value === 'string' && /\p{Cc}/u.test(value)) return [`${field} is not printable text`];
    const [, pool] = /^(.+)-ALLOCATED$/.exec(field) ?? [];
    const [free, used] = [record[`${pool}-FREE`], record[`${pool}-USED`]];
    if (free === undefined || used === undefined || Number(free) + Number(used) === Number(value)) return [];
    return [`${field} is not FREE plus USED`];
  });
}

/** Signs that fields lie elsewhere than the table says, although the size matches. They name fields, never values. */
export const implausibleFields = (records: CisRecord[]) => [...new Set(records.flatMap(implausibleFieldsOf))];

async function checkObjectType(versions: CisVersions, type: ObjectType): Promise<CheckResult> {
  const { items, recordSize, version } = await versions.list(type, {}, { firstBlockOnly: true });
  if (items.length === 0) {
    return type === 'BROKER'
      ? checkResult(type, 'failed', 'The broker returned no record of itself.', { remedy: SEND_REPORT })
      : checkResult(type, 'unproven', 'The list is empty, which proves nothing about its layout.');
  }
  const size = `Records of ${recordSize} bytes match the table at version ${version} (${items.length} read)`;
  const implausible = implausibleFields(items);
  const lower = version < versions.overall.cisVersion ? ` ${versions.reasonFor(type)}` : '';
  if (implausible.length === 0) return checkResult(type, 'passed', `${size}.${lower}`);
  const more =
    implausible.length > MAX_IMPLAUSIBLE_SHOWN ? `, and ${implausible.length - MAX_IMPLAUSIBLE_SHOWN} more` : '';
  return checkResult(
    type,
    'warning',
    `${size}, but ${implausible.slice(0, MAX_IMPLAUSIBLE_SHOWN).join(', ')}${more}.`,
    {
      remedy: `Compare these values with ETBINFO before you rely on them. ${SEND_REPORT}`,
    },
  );
}

function unreadableCheck(type: ObjectType, error: unknown): CheckResult {
  const optional = error instanceof CisError && ONE_TYPE_ONLY.includes(error.kind) && !ESSENTIAL.includes(type);
  const found = failedCheck(type, error, optional ? 'warning' : 'failed');
  if (!SWAPPED_ONE.test(found.anonymous)) return found;
  return { ...found, remedy: `The reply seems to be in the other byte order. ${SEND_REPORT}` };
}

function speedCheck(times: number[], slowMs: number): CheckResult {
  // The median is used so that one pause on this host does not count against the broker.
  const median = Math.round(times.sort((a, b) => a - b)[Math.floor(times.length / 2)] ?? 0);
  const detail = `A list takes ${median} ms (median of ${times.length}).`;
  const remedy = "Figures will lag. Check the network and the broker's load, or poll less often.";
  return median < slowMs ? checkResult('Speed', 'passed', detail) : checkResult('Speed', 'warning', detail, { remedy });
}

export async function checkObjects(versions: CisVersions, slowMs: number): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  const times: number[] = [];
  for (const type of new Set([...ESSENTIAL, ...readable])) {
    const { reply } = objectTypes[type];
    const version = versions.of(type);
    if (reply && !structures[reply].sizes[version]) {
      results.push(checkResult(type, 'skipped', `CIS version ${version} does not have it.`));
      continue;
    }
    const began = performance.now();
    try {
      results.push(await checkObjectType(versions, type));
    } catch (error) {
      results.push(unreadableCheck(type, error));
      if (!ONE_TYPE_ONLY.includes((error as CisError).kind)) {
        return [...results, checkResult('Other object types', 'skipped', 'Not tried after that failure.')];
      }
    }
    times.push(performance.now() - began);
  }
  return [...results, speedCheck(times, slowMs)];
}
