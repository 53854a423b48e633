import type { InstanceState } from '../../../estate/instances/instance-state.ts';
import type { Observation } from '../../../estate/ownership/observer.ts';
import { ownershipView } from '../../../estate/ownership/ownership-view.ts';
import type { ProblemDescription } from './rule.ts';

/** How long it stays news that a stopped instance came back. */
const COMEBACK_SHOWN_MS = 3_600_000;

/** A process that something besides the console has started: a second copy, or one that undid a stop. */
export function strayProcess(
  instance: InstanceState,
  observation: Observation,
): (ProblemDescription & { since?: string }) | undefined {
  const { run, row, ref, transition } = instance;
  const { programs } = observation.own;
  const respawned =
    run?.respawned && Date.now() - Date.parse(run.respawned.at) < COMEBACK_SHOWN_MS ? run.respawned : null;
  if (!run || transition || (programs.length < 2 && !respawned)) return undefined;
  const advice =
    ownershipView(instance, observation).proposal?.reason ??
    (instance.launcher.type === 'commands' ? '' : 'If a supervisor starts it, give it the commands launcher.');
  const common = { remedies: [{ type: 'setup' as const, instance: ref }] };
  if (programs.length > 1) {
    const described = programs.map(({ pid, supervisor }) => {
      const starter = run.proof === 'launched' && pid === run.process?.pid ? 'the console' : supervisor?.program;
      return starter ? `${pid} (started by ${starter})` : `${pid}`;
    });
    return {
      ...common,
      cause: 'duplicate-process',
      // Two brokers on one set of files can damage the store.
      severity: instance.controlMode === 'broker' ? 'critical' : 'warning',
      title: `${row.name} runs ${programs.length === 2 ? 'twice' : `${programs.length} times`}`,
      explanation:
        `Several processes run with its config file, and share its log and ports. End all but one on the host. ${advice}`.trim(),
      evidence: { Processes: described.join(', '), 'Config file': row.configFile },
    };
  }
  const seconds = respawned && Math.round((Date.parse(respawned.at) - Date.parse(respawned.stoppedAt)) / 1000);
  return {
    ...common,
    cause: 'came-back',
    severity: 'warning',
    title: `${row.name} came back after it was stopped`,
    explanation: `The console stopped it, and something else started it again. ${advice}`.trim(),
    evidence: { Process: run.process?.pid.toString(), 'Found after': `${seconds} s` },
    since: respawned?.at,
  };
}
