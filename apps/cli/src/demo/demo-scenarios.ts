import { type Fault, freePort, GUARDED_USER, type LoadGenerator, startLoad } from '@exx/sandbox';
import type { ScenarioScript } from '@exx/server';
import type { DemoInstance } from './demo-instance.ts';

type Steps = Pick<ScenarioScript, 'isActive' | 'trigger' | 'undo'>;
type Values = Record<string, string>;

interface ScenarioDefinition extends Pick<ScenarioScript, 'id' | 'title' | 'description'> {
  instance: string;
  steps(target: DemoInstance, id: string, brokerId: string): Steps;
}

const BROKER = 'ETB001';

const exitScenario = (cause: (target: DemoInstance) => Promise<void>) => (target: DemoInstance) => ({
  isActive: () => !target.entry.run && target.entry.failure !== null,
  trigger: () => cause(target),
  undo: (user: string) => target.runAction('start', user),
});

const faultScenario = (fault: Fault) => (target: DemoInstance) => ({
  isActive: () => target.entry.run !== null && target.fault === fault,
  trigger: () => target.setFault(fault),
  undo: (user: string) => target.setFault(null).then(() => target.runAction('start', user)),
});

const registrationScenario =
  (comment: string, values: () => Values | Promise<Values>) =>
  (target: DemoInstance, id: string): Steps => ({
    isActive: () => target.isEditedBy(id),
    async trigger(user) {
      await target.runAction('stop', user);
      await target.edit(id, await values(), user, comment);
      await target.setFault('retry');
      await target.launch(user);
    },
    async undo(user) {
      await target.revert(id, user);
      await target.setFault(null);
      await target.runAction('restart', user);
    },
  });

function overloadScenario(target: DemoInstance, _id: string, brokerId: string): Steps {
  let load: LoadGenerator | undefined;
  return {
    isActive: () => load !== undefined,
    async trigger() {
      load = startLoad({ brokerId, address: target.entry.address ?? '', userId: 'RUSH', clients: 16, workMs: 1500 });
    },
    async undo() {
      await load?.stop();
      load = undefined;
    },
  };
}

const fewerWorkersScenario = (target: DemoInstance, id: string): Steps => ({
  isActive: () => target.isEditedBy(id),
  async trigger(user) {
    const values = { 'entirex.server.minservers': '1', 'entirex.server.maxservers': '1' };
    await target.edit(id, values, user, 'Save memory');
    await target.runAction('restart', user);
  },
  undo: (user) => target.revert(id, user).then(() => target.runAction('restart', user)),
});

const definitions: ScenarioDefinition[] = [
  {
    id: 'process-dead',
    title: 'Process dead',
    description: 'Claims crashes with a stack trace and exit code 70.',
    instance: 'Claims',
    steps: exitScenario((target) => target.waitForExit(() => target.setFault('crash'))),
  },
  {
    id: 'wrong-broker',
    title: 'Wrong broker',
    description: 'Orders restarts with a port that no broker listens on.',
    instance: 'Orders',
    steps: registrationScenario('Move to the new broker', async () => ({
      'entirex.server.brokerid': `127.0.0.1:${await freePort()}`,
    })),
  },
  {
    id: 'service-not-defined',
    title: 'Service not defined',
    description: 'Accounts restarts with a class that the attribute file lacks.',
    instance: 'Accounts',
    steps: registrationScenario('Rename the service', () => ({
      'entirex.server.serveraddress': 'BANK/ACCOUNTS/CALLNAT',
    })),
  },
  {
    id: 'bad-credentials',
    title: 'Bad credentials',
    description: 'Orders restarts with a password that the broker refuses.',
    instance: 'Orders',
    steps: registrationScenario('Use the secured user', () => ({
      'entirex.server.userid': GUARDED_USER,
      'entirex.server.password': 'expired',
    })),
  },
  {
    id: 'saturated',
    title: 'Saturated',
    description: 'Sixteen more clients call the eight workers of Pricing and Quotes.',
    instance: 'Pricing',
    steps: overloadScenario,
  },
  {
    id: 'stuck-replica',
    title: 'Stuck replica',
    description: 'The workers of Quotes, a replica of Pricing, take requests and never answer.',
    instance: 'Quotes',
    steps: faultScenario('hang'),
  },
  {
    id: 'slow-replica',
    title: 'Slow replica',
    description: 'Quotes, a replica of Pricing, takes 10 s for each request.',
    instance: 'Quotes',
    steps: faultScenario('slow'),
  },
  {
    id: 'config-change',
    title: 'Trouble after a config change',
    description: 'Accounts is cut down to one worker and restarted, so requests queue up.',
    instance: 'Accounts',
    steps: fewerWorkersScenario,
  },
  {
    id: 'broker-outage',
    title: 'Broker outage',
    description: `${BROKER} is killed and stays down. Its servers give up after 30 s.`,
    instance: BROKER,
    steps: exitScenario((target) => target.kill()),
  },
];

/** `targets` is keyed by instance name. An instance takes one scenario at a time. */
export function demoScenarios(targets: Map<string, DemoInstance>, brokerId: string) {
  const scripts: (ScenarioScript & { target: DemoInstance })[] = [];
  for (const { instance, steps, ...texts } of definitions) {
    const target = targets.get(instance);
    if (!target) continue;
    const { trigger, ...rest } = steps(target, texts.id, brokerId);
    async function triggerAlone(user: string) {
      const conflicting = scripts.find(
        (other) => [instance, BROKER].includes(other.target.entry.row.name) && other.isActive(),
      );
      if (conflicting) throw new Error(`Undo "${conflicting.title}" first.`);
      if (!target?.entry.run) throw new Error(`${instance} is not running. Start it first.`);
      await trigger(user);
    }
    scripts.push({ ...texts, ...rest, target, trigger: triggerAlone });
  }
  return scripts;
}
