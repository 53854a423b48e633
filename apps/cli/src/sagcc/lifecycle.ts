import { ApiError, type LifecycleAction } from '@exx/contract';
import type { Command } from 'commander';
import { connect } from '../remote/connect.ts';
import { ExitError, exitCodes } from '../remote/exit.ts';
import { parseChoice } from '../remote/suggest.ts';
import { findComponents, toInstanceRef } from './components.ts';
import { EXAMPLE_COMPONENT, leafCommand, type SagccFlags, withComponentArguments } from './flags.ts';
import { jobResult, readJobs } from './jobs.ts';
import { printResult } from './print-result.ts';

type LifecycleFlags = SagccFlags & { confirmColdStart?: boolean; servers?: string };

const actions = ['start', 'stop', 'restart'] as const;

/** Advice to add to an API error, by its problem code. */
const HINTS: Record<string, string> = {
  'confirm-cold-start': 'To accept that, add --confirm-cold-start.',
  'choose-servers': 'To choose, add --servers with some of those keys, joined by commas.',
};

async function runLifecycleAction(
  action: LifecycleAction,
  node: string,
  pattern: string,
  flags: LifecycleFlags,
): Promise<void> {
  const { api } = connect();
  const instances = (await findComponents(api, node, pattern)).map(toInstanceRef);
  const [params] = instances;
  if (!params) throw new ExitError(exitCodes.refused, `No component of ${node} matches ${pattern}.`);
  const body = { action, confirmColdStart: flags.confirmColdStart };
  const servers = flags.servers?.split(',').map((key) => key.trim());
  if (servers && instances.length > 1) throw new Error('--servers goes with one component.');
  const request = async () =>
    instances.length === 1
      ? [await api('POST /instances/:installation/:id/lifecycle', { params, body: { ...body, servers } })]
      : (await api('POST /lifecycle', { body: { ...body, instances } })).items;
  const jobs = await request().catch((error: unknown) => {
    const hint = error instanceof ApiError && HINTS[error.problem.code];
    throw hint ? new ExitError(exitCodes.refused, `${error.message}\n${hint}`) : error;
  });
  const follows = flags.syncJob || flags.expectedValues;
  await printResult(flags, async () => jobResult(follows ? await readJobs(api, jobs) : jobs));
}

const lifecycleCommand = (name: string, description: string, example: string) =>
  withComponentArguments(
    leafCommand(name, `${description}; * and ? in the id are wildcards`, [`exec lifecycle ${example}`]),
  )
    .option('--confirm-cold-start', "let a start erase a broker's persistent store (PSTORE=COLD)")
    .option(
      '--servers <keys>',
      'of an observed instance: the groups to stop, each as USER@HOST/PROCESS, joined by commas',
    );

export const lifecycleCommands = (): Command[] => [
  ...actions.map((action) =>
    lifecycleCommand(action, `Begin a job to ${action} a component`, `${action} ${EXAMPLE_COMPONENT} -j`).action(
      (node: string, id: string, flags: LifecycleFlags) => runLifecycleAction(action, node, id, flags),
    ),
  ),
  lifecycleCommand(
    'components',
    'Begin such a job, with the action last',
    `components ${EXAMPLE_COMPONENT} restart -e DONE`,
  )
    .argument('<action>', actions.join(', '))
    .action((node: string, id: string, action: string, flags: LifecycleFlags) =>
      runLifecycleAction(parseChoice('action', action, actions), node, id, flags),
    ),
];
