import { type ConfigDocument, formatOf, marginValues, withDecoySecrets } from '@exx/config';
import type { BodyOf, TemplateStep } from '@exx/contract';
import { isAdministratorOf } from '../../access/auth/authorise.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { type LoadedConfig, loadConfig } from '../../estate/instances/loaded-config.ts';
import type { Caller } from '../../platform/caller.ts';
import { configTypeOf, KPI_TYPE } from '../config/config-types.ts';
import { maskedDiff } from '../config/masked-diff.ts';
import { type Proposal, propose, testProposal } from '../config/proposal.ts';
import { type ConfigSource, readFileSource, readSource } from '../config/source.ts';
import { keepEncrypted } from './encrypted-passwords.ts';
import { draftInstance, emptyDraft } from './new-instance.ts';
import { PlanNotes, TemplateError } from './notes.ts';
import type { TemplateServices } from './services.ts';
import type { TemplateTarget } from './targets.ts';
import { type Draft, draftWithBytes, mergedSettings, wantedFile } from './wanted-file.ts';

export interface PlannedStep {
  step: TemplateStep;
  target: TemplateTarget;
  /** Null for an instance that exists. */
  request: BodyOf<'POST /instances'> | null;
  /** Only those that change something. */
  proposals: Proposal[];
  /** The file afterwards. */
  config: LoadedConfig | null;
  versions: string[];
}

/** An empty file still has one line, which the diff would keep. */
function wholeFile(document: ConfigDocument) {
  const { diff, omittedDiffLines } = maskedDiff(emptyDraft(document).document, document);
  const lines = diff.filter(({ change, text }, at) => change !== 'removed' && (text || diff[at + 1]));
  return { diff: lines.map((line) => ({ ...line, change: 'added' as const })), omittedDiffLines };
}

function withMargins(draft: Draft, instance: InstanceState, target: TemplateTarget, notes: PlanNotes): Draft {
  const settings = mergedSettings(target).filter(({ type }) => type === KPI_TYPE);
  if (settings.length === 0) return draft;
  const fields = Object.fromEntries(settings.map(({ field, value }) => [field, value]));
  const edited = configTypeOf(instance, KPI_TYPE).edit(draft.document, { version: '', fields });
  if ('bytes' in edited) return draftWithBytes(draft, edited.bytes);
  for (const [name, message] of Object.entries(edited.errors)) {
    notes.error(settings.find(({ field }) => field === name)?.line ?? target.line, message);
  }
  return draft;
}

/** Null if they are part of the instance's file. */
async function ownMargins(
  services: TemplateServices,
  instance: InstanceState,
  isNew: boolean,
): Promise<ConfigSource | null> {
  if (!isNew) {
    const source = await readSource(services, instance, configTypeOf(instance, KPI_TYPE));
    return source.file === null ? source : null;
  }
  if (formatOf(instance.kind)?.holdsKpiMargins) return null;
  const lines = Object.entries(marginValues({}, instance.kind.id)).map(([key, value]) => `${key}=${value}\n`);
  return {
    ...draftWithBytes(emptyDraft({ format: 'properties' }), Buffer.from(lines.join(''))),
    file: null,
    version: '',
  };
}

async function draftChange(
  services: TemplateServices,
  instance: InstanceState,
  target: TemplateTarget,
  notes: PlanNotes,
) {
  if (instance.row.configFile === null) {
    if (target.file || mergedSettings(target).some(({ type }) => type !== KPI_TYPE)) {
      throw new TemplateError(target.line, `${target.id} is only observed: the console has no config file of it.`);
    }
    return { entry: instance, request: null, source: null, wanted: null };
  }
  const source = await readFileSource(services, instance);
  const wanted = await keepEncrypted(services, instance, source, wantedFile(source, target, notes));
  return { entry: instance, request: null, source, wanted };
}

/** With `dryRun`, a caller who is no administrator learns nothing about stored secrets. Null after an error. */
export async function planStep(
  services: TemplateServices,
  target: TemplateTarget,
  { caller, notes, dryRun }: { caller: Caller; notes: PlanNotes; dryRun: boolean },
): Promise<PlannedStep | null> {
  const { installation, id, kind } = target;
  const found = services.inventory.find(target);
  const draft = await (found ? draftChange(services, found, target, notes) : draftInstance(services, target, notes));
  if (!draft) return null;
  const { entry, request, source, wanted } = draft;
  const margins = await ownMargins(services, entry, !found);
  const completed = (file: Draft, into: PlanNotes) => (margins ? file : withMargins(file, entry, target, into));

  const file = source && wanted && propose(source, completed(wanted, notes).bytes);
  if (file && dryRun && !isAdministratorOf(caller, installation)) {
    const [before, unheard] = [withDecoySecrets(file.source.document), new PlanNotes()];
    const after = completed(wantedFile({ ...file.source, document: before }, target, unheard), unheard).document;
    file.decoy = { before, after };
  }
  const all = [file, margins && propose(margins, withMargins(margins, entry, target, notes).bytes)];
  const proposals = all.flatMap((proposal) => {
    if (!proposal) return [];
    const { before, after } = proposal.decoy ?? { before: proposal.source.document, after: proposal.after };
    return before.text !== after.text || (proposal === file && !found) ? [proposal] : [];
  });

  const step: TemplateStep = {
    ...{ installation, id, start: false, needsRestart: false, changes: [], outcome: 'planned', error: null },
    action: !found ? 'create' : proposals.length > 0 ? 'update' : 'none',
  };
  for (const proposal of proposals) {
    const test = await testProposal(services, entry, proposal, caller);
    const { diff, omittedDiffLines } = proposal === file && !found ? wholeFile(file.after) : test;
    step.changes.push({ file: proposal.source.file, diff, omittedDiffLines });
    step.needsRestart ||= proposal === file && test.needsRestart && entry.run !== null;
    for (const { severity, blocking, line, message, remedy } of test.problems) {
      if (severity === 'info') continue;
      // Typed settings may have moved the lines of an embedded file.
      const text = line === null ? undefined : proposal.after.text.split('\n')[line - 1];
      const at = text && proposal === file ? (target.file?.text.split('\n').indexOf(text) ?? -1) : -1;
      const place = target.file && at >= 0 ? target.file.line + at : target.line;
      notes[blocking ? 'error' : 'warn'](place, [`${target.name}:`, message, remedy].filter(Boolean).join(' '));
    }
  }
  const config = file && loadConfig(kind, file.bytes, entry.row.encoding);
  step.start = !found && !kind.mainframe && entry.startable;
  if (!found && !step.start)
    notes.skip(target.line, `Starting ${target.name}: The installation has no start script for it.`);
  return { step, target, request, proposals, config, versions: [source, margins].map((one) => one?.version ?? '') };
}
