import type { BodyOf, InstanceRef, MappingChange, MappingLine, MappingPlan } from '@exx/contract';
import { HostError } from '@exx/host';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { conflict, Refusal } from '../../platform/errors/refusal.ts';
import { staleVersion } from '../config/save-config.ts';
import type { MappingChangeStore } from './mapping-change-store.ts';
import { planMappingChange } from './plan.ts';
import type { MappingServices } from './services.ts';

const KEPT_CHANGES = 50;

type Body = BodyOf<'POST /instances/:installation/:id/mapping-changes'>;

function auditDiff({ path, lines }: MappingPlan, before: string | null, after: string | null): string {
  const text = (sign: string, mappingLine: MappingLine | null) =>
    mappingLine && `${sign} line ${mappingLine.line}: ${mappingLine.created ?? 'no timestamp'}`;
  const changed = lines
    .filter(({ verdict }) => verdict !== 'same')
    .flatMap(({ given, deployed }) => [text('-', deployed), text('+', given)]);
  const digests = [before && `- SHA-256 ${before}`, after && `+ SHA-256 ${after}`];
  return [`  ${path}`, ...digests, ...changed].filter(Boolean).join('\n');
}

/** Stores the former content before `write` runs, so that no crash loses it. */
async function writeWithBackup(
  changes: MappingChangeStore,
  ref: InstanceRef,
  details: Omit<MappingChange, 'revision' | 'at' | 'confirmed'>,
  former: Uint8Array | null,
  write: () => Promise<void>,
): Promise<MappingChange> {
  const revision = ((await changes.list(ref))[0]?.revision ?? 0) + 1;
  const change = { ...details, revision, at: new Date().toISOString() };
  const formerContent = former && Buffer.from(former).toString('base64');
  await changes.add({ ...ref, ...change, formerContent, confirmed: 0 });
  try {
    await write();
  } catch (error) {
    // Drop the record only if the host refused the write. After any other failure, such as a lost agent, the file may
    // have been written.
    const refused = error instanceof HostError && error.code !== 'failed';
    if (refused) await changes.remove(ref, revision);
    throw error;
  }
  await changes.confirm(ref, revision);
  await changes.removeUpTo(ref, revision - KEPT_CHANGES);
  return { ...change, confirmed: true };
}

/** Checks a change and makes it. The caller must hold the installation's lock (`installations.withLock`). */
export async function applyMappingChange(
  services: MappingServices,
  instance: InstanceState,
  body: Body,
  user: string,
): Promise<MappingChange> {
  const { audit, installations, mappingChanges } = services;
  const { plan, bytes, former, before, after } = await planMappingChange(services, instance, body);
  const { name, path, verdict } = plan;
  if (body.version !== plan.version) throw staleVersion(path);
  if (plan.problems.length > 0) {
    throw new Refusal(422, 'mapping-refused', `Nothing was changed. ${plan.problems.join(' ')}`);
  }
  if (verdict === 'same') throw conflict(`Nothing was changed: ${name} is in that state already.`);
  if (plan.goesBack && !(body.action === 'deploy' && body.allowOlder)) {
    const detail = `Nothing was changed. ${name} has lines older than the deployed ones; confirm it with allowOlder.`;
    throw new Refusal(409, 'confirm-older', detail);
  }

  const { installation } = instance.ref;
  const host = installations.host(installation);
  const change = () =>
    writeWithBackup(
      mappingChanges,
      instance.ref,
      { action: body.action, name, path, user, before, after, verdict },
      former,
      () => (bytes ? host.writeFile(path, bytes, { expect: before }) : host.remove(path)),
    );
  const diff = auditDiff(plan, before, after);
  const request = audit.findSaveInProgress(user, instance.key);
  if (request !== undefined) return audit.amend(request, { diff }).then(change);
  return audit.around({ action: 'Write a mapping file', user, installation, target: instance.key, diff }, change);
}
