import type { ObjectType } from '@exx/cis';
import type { CommandRequest } from '@exx/contract';
import type { BrokerOptions, HeldTraffic } from '@exx/sandbox';
import { expect, onTestFinished } from 'vitest';
import { startEstate } from './test-estate.ts';

/** An estate whose broker is online, and short ways to command and read it. Commands are named "OBJECT COMMAND". */
export async function startCommands(options: BrokerOptions = {}) {
  const brokerLog: string[] = [];
  const estate = await startEstate({ broker: { ...options, log: (line) => void brokerLog.push(line) } });
  const { api, services } = estate;
  const params = { broker: 'ETB001' };
  await expect.poll(() => services.brokers.get('ETB001').state, { timeout: 20_000 }).toBe('online');
  function request(key: string, rest: Partial<CommandRequest>) {
    const [object = '', command = ''] = key.split(' ');
    return { params, body: { object, command, ...rest } };
  }
  return {
    ...estate,
    params,
    brokerLog,
    brokerId: estate.broker.brokerId,
    run: (key: string, rest: Partial<CommandRequest> = {}) => api('POST /brokers/:broker/commands', request(key, rest)),
    preview: (key: string, rest: Partial<CommandRequest> = {}) =>
      api('POST /brokers/:broker/command-previews', request(key, rest)),
    read: (type: ObjectType) => services.brokers.get('ETB001').use(async (client) => (await client.info(type)).items),
    async keep(work: Promise<HeldTraffic>) {
      const held = await work;
      onTestFinished(() => held.stop());
      return held.ids;
    },
  };
}
