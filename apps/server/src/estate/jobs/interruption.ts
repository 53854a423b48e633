import type { Job } from '@exx/contract';

/** The stages of a job, each with the step that records it. */
const STAGES = {
  save: { name: 'saving the file', step: /^Saved / },
  stop: { name: 'stopping the instance', step: /^(Stopped|Already stopped)$/ },
  launch: { name: 'running its start script', step: /^(Ran |Waiting for .* to register|Already (running|registered))/ },
  confirm: { name: 'seeing it come up', step: /^(Registered|The broker answers|Already registered)$/ },
  restore: { name: 'restoring the previous revision', step: /^Restored the previous revision$/ },
};
const { save, stop, launch, confirm, restore } = STAGES;
const PLANS: Record<string, (typeof save)[]> = {
  start: [launch, confirm],
  stop: [stop],
  restart: [stop, launch, confirm],
  apply: [save, stop, launch, confirm],
};

/**
 * Describes what an interrupted job did and did not do. A stage is recorded only after it has finished, so the first
 * unrecorded stage is reported as not confirmed.
 */
export function interruptionOf({ action, steps }: Pick<Job, 'action' | 'steps'>): string {
  const texts = steps.map(({ text }) => text);
  const failedAt = texts.findIndex((text) => text.startsWith('It did not register'));
  const plan = failedAt < 0 ? (PLANS[action] ?? []) : [restore, stop, launch, confirm];
  const recorded = texts.slice(failedAt + 1);
  const reached = plan.findLastIndex(({ step }) => recorded.some((text) => step.test(text))) + 1;
  const part = (label: string, stages: typeof plan) =>
    stages.length > 0 && `${label}: ${stages.map(({ name }) => name).join(', ')}.`;
  return [
    'The console was shut down before this job ended.',
    failedAt >= 0 && 'The new configuration was saved, did not register, and was being rolled back.',
    part('Done', plan.slice(0, reached)),
    part('Not confirmed', plan.slice(reached, reached + 1)),
    part('Not done', plan.slice(reached + 1)),
    plan.length === 0 && texts.length > 0 && `Its last step: ${texts.at(-1)}.`,
    'It will not be resumed. The instance shows its present state.',
  ]
    .filter(Boolean)
    .join(' ');
}
