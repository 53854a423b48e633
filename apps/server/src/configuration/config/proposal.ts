import type { ConfigDocument } from '@exx/config';
import type { ApplyOptions, ConfigProblem, ConfigTest, Job } from '@exx/contract';
import { administers } from '../../access/auth/authorise.ts';
import type { Caller } from '../../access/auth/credentials.ts';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import { pendingKeys } from '../../estate/instances/loaded-config.ts';
import { mappingFolderProblems } from './mapping-folder.ts';
import type { Services } from '../../app/services.ts';
import { fileProblems, marginProblems, NEEDS_ADMINISTRATOR, portProblems, roleProblems } from './change-problems.ts';
import { readLike } from './encoding.ts';
import { maskedDiff } from './masked-diff.ts';
import { saveAndRestart, startsCold } from './safe-restart.ts';
import { saveConfig } from './save-config.ts';
import type { Source } from './source.ts';

/** New bytes for a source, however they came about. */
export interface Proposal {
  source: Source;
  bytes: Uint8Array;
  after: ConfigDocument;
  /** The same change to a file with decoy secrets. Replies go by it, so that they confirm no guessed password. */
  decoy?: { before: ConfigDocument; after: ConfigDocument };
  /** Reports on the KPI margins even if the change leaves their warnings as they were. */
  aboutMargins?: boolean;
  /** The bytes are those of an earlier revision. */
  restored?: boolean;
}

export const propose = (source: Source, bytes: Uint8Array): Proposal => ({
  source,
  bytes,
  after: readLike(source.document, bytes),
});

export async function problemsOf(
  services: Services,
  entry: Entry,
  proposal: Proposal,
  caller: Caller,
): Promise<ConfigProblem[]> {
  const { source, after, decoy, aboutMargins } = proposal;
  const margins = marginProblems(entry, source, after);
  const marginsTouched = JSON.stringify(margins) !== JSON.stringify(marginProblems(entry, source, source.document));
  const beyondRole = (old: ConfigDocument, changed: ConfigDocument) =>
    administers(caller, entry.row.installation) ? [] : roleProblems(entry, old, changed);
  const forbidden = decoy ? beyondRole(decoy.before, decoy.after) : [];
  const held = await portProblems(services, entry, source, after);
  const ofFile = fileProblems(services, entry, source, after);
  return [
    ...(forbidden.length > 0 ? forbidden : beyondRole(source.document, after)),
    ...(ofFile.some(({ code, blocking }) => blocking && code === 'port-clash') ? [] : held),
    ...ofFile,
    ...(await mappingFolderProblems(services, entry, after)),
    ...(marginsTouched || aboutMargins ? margins : []),
  ];
}

/** What saving would do. Test reports this, and Apply goes by it. */
export async function testProposal(
  services: Services,
  entry: Entry,
  proposal: Proposal,
  caller: Caller,
): Promise<ConfigTest> {
  const problems = await problemsOf(services, entry, proposal, caller);
  const { before, after } = proposal.decoy ?? { before: proposal.source.document, after: proposal.after };
  const ok = !problems.some(({ blocking }) => blocking);
  return {
    ok,
    errors: [],
    problems,
    ...maskedDiff(before, after),
    needsRestart: pendingKeys(before, after).length > 0,
    overridable: !ok && administers(caller, entry.row.installation),
    coldStart: startsCold(after),
  };
}

export function refusalOf({ errors, problems }: Pick<ConfigTest, 'errors' | 'problems'>): Refusal {
  const blocking = problems.filter((problem) => problem.blocking);
  const all = [
    ...errors,
    ...blocking.map(({ key = '', line, message }) => ({
      field: key,
      message: line === null || message.startsWith('Line ') ? message : `Line ${line}: ${message}`,
    })),
  ];
  const detail = `Nothing was saved. ${all[0]?.message}`;
  return blocking.some(({ code }) => code === NEEDS_ADMINISTRATOR)
    ? new Refusal(403, 'forbidden', detail, all)
    : new Refusal(422, 'config-refused', detail, all);
}

/** Checks and saves; resolves to the restart's job, if one was asked for. Call it `inTurn`. */
export async function applyProposal(
  services: Services,
  entry: Entry,
  proposal: Proposal,
  options: ApplyOptions,
  caller: Caller,
): Promise<Job | null> {
  const { source, bytes } = proposal;
  if (options.override && !administers(caller, entry.row.installation)) {
    throw new Refusal(403, 'forbidden', 'Nothing was saved. Only an administrator may override errors.');
  }
  const problems = await problemsOf(services, entry, proposal, caller);
  const overridden = [...new Set(problems.filter(({ blocking }) => blocking).map(({ code }) => code))];
  if (overridden.length > 0 && !options.override) throw refusalOf({ errors: [], problems });

  const remarks = [options.comment, overridden.length > 0 && `Errors overridden: ${overridden.join(', ')}`];
  const comment = remarks.filter(Boolean).join(' · ') || undefined;
  async function save() {
    if (Buffer.compare(bytes, source.bytes) === 0) return;
    await saveConfig(services, entry, {
      file: source.file,
      before: source.bytes,
      after: bytes,
      user: caller.user,
      comment,
      source: proposal.restored ? 'restored' : 'saved',
    });
  }
  if (options.restart) return saveAndRestart(services, entry, proposal, { ...options, user: caller.user, save });
  await save();
  return null;
}
