import type { BodyOf, MappingChange, MappingLine, MappingPlan } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { conflict, Refusal } from '../../platform/errors/refusal.ts';
import { staleVersion } from '../config/save-config.ts';
import { keepAround } from './history.ts';
import { planChange } from './plan.ts';
import type { MappingServices } from './services.ts';

type Body = BodyOf<'POST /instances/:installation/:id/mapping-changes'>;

function auditDiff({ path, lines }: MappingPlan, before: string | null, after: string | null): string {
  const text = (sign: string, one: MappingLine | null) =>
    one && `${sign} line ${one.line}: ${one.created ?? 'no timestamp'}`;
  const changed = lines
    .filter(({ verdict }) => verdict !== 'same')
    .flatMap(({ given, deployed }) => [text('-', deployed), text('+', given)]);
  const digests = [before && `- SHA-256 ${before}`, after && `+ SHA-256 ${after}`];
  return [`  ${path}`, ...digests, ...changed].filter(Boolean).join('\n');
}

/** Call it `inTurn`. */
export async function applyChange(
  services: MappingServices,
  instance: InstanceState,
  body: Body,
  user: string,
): Promise<MappingChange> {
  const { audit, installations, store } = services;
  const { plan, bytes, former, before, after } = await planChange(services, instance, body);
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
    keepAround(store, instance.ref, { action: body.action, name, path, user, before, after, verdict }, former, () =>
      bytes ? host.writeFile(path, bytes, { expect: before }) : host.remove(path),
    );
  const diff = auditDiff(plan, before, after);
  const request = audit.underWay(user, instance.key);
  if (request !== undefined) return audit.amend(request, { diff }).then(change);
  return audit.around({ action: 'Write a mapping file', user, installation, target: instance.key, diff }, change);
}
