import { workFolderOf } from '../../estate/instances/instance-paths.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { TraceServices } from './services.ts';

const TIMEOUT_MS = 15_000;
const QUOTED_CHARACTERS = 500;
const UNFINISHED = 'trace-command-unfinished';

/** A command that was cut short may have changed the level; one that failed by itself has not. */
export const mayHaveWorked = (error: unknown) => error instanceof Refusal && error.code === UNFINISHED;

export async function runTraceCommand(
  { installations }: TraceServices,
  instance: InstanceState,
  program: string,
  level: number,
) {
  const { exitCode, output, timedOut } = await installations
    .host(instance.row.installation)
    .run({ program, args: [String(level)], cwd: workFolderOf(instance) }, TIMEOUT_MS);
  if (exitCode === 0) return;
  const outputTail = output.trim().slice(-QUOTED_CHARACTERS);
  const cutShort = timedOut ? `did not end within ${TIMEOUT_MS / 1000} s` : 'was ended by a signal';
  throw new Refusal(
    502,
    exitCode === null ? UNFINISHED : 'trace-command-failed',
    `The trace command ${program} ${exitCode === null ? cutShort : `ended with exit code ${exitCode}`}${outputTail ? `: ${outputTail}` : '.'}`,
  );
}
