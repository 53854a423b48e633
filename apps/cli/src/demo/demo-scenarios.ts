import { type Fault, freePort, GUARDED_USER, type Load, startLoad } from '@exx/sandbox';
import type { ScenarioScript } from '@exx/server';
import type { Stage } from './demo-instance.ts';

type Steps = Pick<ScenarioScript, 'isActive' | 'trigger' | 'undo'>;
type Values = Record<string, string>;

interface Row extends Pick<ScenarioScript, 'id' | 'title' | 'description'> {
  instance: string;
  steps(stage: Stage, id: string, brokerId: string): Steps;
}

const BROKER = 'ETB001';

const dies = (cause: (stage: Stage) => Promise<void>) => (stage: Stage) => ({
  isActive: () => !stage.entry.run && stage.entry.failure !== null,
  trigger: () => cause(stage),
  undo: (user: string) => stage.act('start', user),
});

const suffers = (fault: Fault) => (stage: Stage) => ({
  isActive: () => stage.entry.run !== null && stage.fault === fault,
  trigger: () => stage.setFault(fault),
  undo: (user: string) => stage.setFault(null).then(() => stage.act('start', user)),
});

const cannotRegister =
  (comment: string, values: () => Values | Promise<Values>) =>
  (stage: Stage, id: string): Steps => ({
    isActive: () => stage.isEditedBy(id),
    async trigger(user) {
      await stage.act('stop', user);
      await stage.edit(id, await values(), user, comment);
      await stage.setFault('retry');
      await stage.launch(user);
    },
    async undo(user) {
      await stage.revert(id, user);
      await stage.setFault(null);
      await stage.act('restart', user);
    },
  });

function rush(stage: Stage, _id: string, brokerId: string): Steps {
  let load: Load | undefined;
  return {
    isActive: () => load !== undefined,
    async trigger() {
      load = startLoad({ brokerId, address: stage.entry.address ?? '', userId: 'RUSH', clients: 16, workMs: 1500 });
    },
    async undo() {
      await load?.stop();
      load = undefined;
    },
  };
}

const losesWorkers = (stage: Stage, id: string): Steps => ({
  isActive: () => stage.isEditedBy(id),
  async trigger(user) {
    const values = { 'entirex.server.minservers': '1', 'entirex.server.maxservers': '1' };
    await stage.edit(id, values, user, 'Save memory');
    await stage.act('restart', user);
  },
  undo: (user) => stage.revert(id, user).then(() => stage.act('restart', user)),
});

const rows: Row[] = [
  {
    id: 'process-dead',
    title: 'Process dead',
    description: 'Claims crashes with a stack trace and exit code 70.',
    instance: 'Claims',
    steps: dies((stage) => stage.end(() => stage.setFault('crash'))),
  },
  {
    id: 'wrong-broker',
    title: 'Wrong broker',
    description: 'Orders restarts with a port that no broker listens on.',
    instance: 'Orders',
    steps: cannotRegister('Move to the new broker', async () => ({
      'entirex.server.brokerid': `127.0.0.1:${await freePort()}`,
    })),
  },
  {
    id: 'service-not-defined',
    title: 'Service not defined',
    description: 'Accounts restarts with a class that the attribute file lacks.',
    instance: 'Accounts',
    steps: cannotRegister('Rename the service', () => ({ 'entirex.server.serveraddress': 'BANK/ACCOUNTS/CALLNAT' })),
  },
  {
    id: 'bad-credentials',
    title: 'Bad credentials',
    description: 'Orders restarts with a password that the broker refuses.',
    instance: 'Orders',
    steps: cannotRegister('Use the secured user', () => ({
      'entirex.server.userid': GUARDED_USER,
      'entirex.server.password': 'expired',
    })),
  },
  {
    id: 'saturated',
    title: 'Saturated',
    description: 'Sixteen more clients call the eight workers of Pricing and Quotes.',
    instance: 'Pricing',
    steps: rush,
  },
  {
    id: 'stuck-replica',
    title: 'Stuck replica',
    description: 'The workers of Quotes, a replica of Pricing, take requests and never answer.',
    instance: 'Quotes',
    steps: suffers('hang'),
  },
  {
    id: 'slow-replica',
    title: 'Slow replica',
    description: 'Quotes, a replica of Pricing, takes 10 s for each request.',
    instance: 'Quotes',
    steps: suffers('slow'),
  },
  {
    id: 'config-change',
    title: 'Trouble after a config change',
    description: 'Accounts is cut down to one worker and restarted, so requests queue up.',
    instance: 'Accounts',
    steps: losesWorkers,
  },
  {
    id: 'broker-outage',
    title: 'Broker outage',
    description: `${BROKER} is killed and stays down. Its servers give up after 30 s.`,
    instance: BROKER,
    steps: dies((stage) => stage.kill()),
  },
];

/** `stages` are by instance name. An instance takes one scenario at a time. */
export function demoScenarios(stages: Map<string, Stage>, brokerId: string) {
  const scripts: (ScenarioScript & { stage: Stage })[] = [];
  for (const { instance, steps, ...texts } of rows) {
    const stage = stages.get(instance);
    if (!stage) continue;
    const { trigger, ...rest } = steps(stage, texts.id, brokerId);
    async function triggerAlone(user: string) {
      const rival = scripts.find(
        (other) => [instance, BROKER].includes(other.stage.entry.row.name) && other.isActive(),
      );
      if (rival) throw new Error(`Undo "${rival.title}" first.`);
      if (!stage?.entry.run) throw new Error(`${instance} is not running. Start it first.`);
      await trigger(user);
    }
    scripts.push({ ...texts, ...rest, stage, trigger: triggerAlone });
  }
  return scripts;
}
