import type { Instance, LifecycleAction } from '@exx/contract';

const STEPS = {
  server: {
    start: 'Its launcher starts it, and the job waits until the server has registered at its broker.',
    stop: 'Workers get time to finish their current requests, then the process ends.',
    restart: 'Workers get time to finish their current requests, then the process starts again with its config file.',
  },
  observed: {
    start: 'The start command runs, and the job waits until the server has registered at its broker.',
    stop: 'The broker tells the servers to finish their current requests and end.',
    restart: 'The broker tells the servers to finish their current requests and end, then the start command runs.',
  },
  broker: {
    start: 'Its launcher starts it, and the job waits until the broker answers.',
    stop: 'The broker shuts down. Open conversations and units of work that are not persistent are lost.',
    restart:
      'The broker shuts down and starts again. Open conversations and units of work that are not persistent are lost.',
  },
};

/** Describes what the action will do, with one sentence each for managed servers, observed servers and brokers. */
export function describeAction(action: LifecycleAction, targets: Instance[]): string {
  const steps = targets.map(
    ({ kind, managed }) => STEPS[kind === 'Broker' ? 'broker' : managed ? 'server' : 'observed'][action],
  );
  const final = action === 'stop' && targets.some(({ managed, startable }) => !managed && !startable);
  return [...new Set(steps), ...(final ? ['Without a start command, the console cannot start it again.'] : [])].join(
    ' ',
  );
}

const MAX_LISTED_NAMES = 8;

export const formatNameList = (names: string[]) =>
  names.slice(0, MAX_LISTED_NAMES).join(', ') +
  (names.length > MAX_LISTED_NAMES ? ` and ${names.length - MAX_LISTED_NAMES} more` : '');
