import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '@exx/contract';
import { setFault } from '@exx/sandbox';
import { expect } from 'vitest';
import { buildSite, type Site } from './random-site.ts';
import { type Action, adopt, chooseAction, lifecycle } from './random-site-actions.ts';
import {
  expectBystandersUnharmed,
  expectLiveFilesKept,
  expectNoSecondCopy,
  expectOnlineToServe,
} from './random-site-invariants.ts';
import { planSite, seededChoice } from './random-site-plan.ts';
import { type SiteProcess, siteProcesses } from './random-site-processes.ts';

/** Counts the console's actions by outcome. `required` counts those for which a refusal would have failed the round. */
export type Tally = Record<'done' | 'refused' | 'required', number>;

const ACTIONS = 8;
const SAMPLE_MS = 40;

/** Resolves to why the console refused or failed, or to null if it reported success. */
async function refusalOf(site: Site, action: Action): Promise<string | null> {
  try {
    const job = await action.perform();
    return job ? (await site.console.finished(job)).error : null;
  } catch (error) {
    if (error instanceof ApiError && error.problem.status === 409) return error.message;
    throw error;
  }
}

/** Checks for a second copy while an action runs, because the copy may be gone again when the action ends. */
async function checkWhileRunning(site: Site, action: Promise<unknown>): Promise<void> {
  const ended = Promise.allSettled([action]);
  const hung = site.servers.filter((server) => site.formOf(server) === 'hung');
  for (let isOver = false; !isOver; ) {
    isOver = Boolean(await Promise.race([ended, sleep(SAMPLE_MS)]));
    const processes = siteProcesses(site.root);
    expectNoSecondCopy(site, processes);
    // Only one process is meant to hang, so clear the fault once it has gone, or the next one would hang too.
    for (const server of hung) if (!site.formOf(server, processes)) await setFault(server.path, null);
  }
}

/** Builds the site of this seed, runs its actions and checks the invariants. Each step is appended to `transcript`. */
export async function playRound(seed: number, tally: Tally, transcript: string[]): Promise<void> {
  const choose = seededChoice(seed);
  const plan = planSite(choose);
  const { servers, ...broker } = plan;
  transcript.push(...[broker, ...servers].map((part) => JSON.stringify(part)));
  const site = await buildSite(plan);
  let seen: SiteProcess[] = [];

  async function play(action: Action): Promise<void> {
    const { name, mayEnd, mustSucceed } = action;
    // Processes seen earlier stay in the list, because a signal may take effect only after the check that followed it.
    const spared = [...seen, ...site.processes()].filter(
      ({ isServer, folder }) => isServer && !mayEnd.some((server) => server.folder === folder),
    );
    transcript.push(name);
    const outcome = refusalOf(site, action);
    await checkWhileRunning(site, outcome);
    const refusal = await outcome;
    if (refusal) transcript.push(`  refused: ${refusal}`);
    if (mustSucceed !== undefined) tally[refusal ? 'refused' : 'done']++;
    if (mustSucceed) tally.required++;

    await expectBystandersUnharmed(site, spared);
    expectLiveFilesKept(site);
    if (mustSucceed) expect(refusal, 'Without ambiguity an action succeeds').toBeNull();
    if (!refusal) await action.confirm?.();
    // If the console could not stop a supervised server for good, its supervisor is about to start it again.
    for (const server of mayEnd)
      if (server.begins === 'supervised' && !server.commands) await site.untilServing(server);
    await expectOnlineToServe(site);
    seen = spared;
  }

  for (const server of site.servers) if (server.adopted) await play(adopt(site, server));
  for (const server of site.servers) if (server.begins === 'console') await play(lifecycle(site, server, 'start'));
  for (let count = 0; count < ACTIONS; count++) await play(chooseAction(site, choose));
  if (site.servers.every(({ ref }) => !ref)) return;
  const { surveys } = site.console.services;
  await play({ name: 'wait for a survey', mayEnd: [], perform: async () => void (await once(surveys, 'surveyed')) });
}
