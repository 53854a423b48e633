import type { BrokerConnection } from '@exx/contract';
import { conflict, invalid } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import type { Installations } from '../installations/installations.ts';
import type { Inventory } from '../instances/inventory.ts';
import { brokerView } from './broker-view.ts';
import type { Brokers } from './brokers.ts';
import { brokerIdMatches } from './connection.ts';

interface BrokersServices {
  brokers: Brokers;
  installations: Installations;
  inventory: Inventory;
}

export const brokersFeature: Feature<BrokersServices> = ({ brokers, installations, inventory }) => {
  function validateConnection(name: string, { brokerId, agent }: BrokerConnection): void {
    if (agent && !installations.links().some((link) => link.name === agent)) {
      throw invalid({ agent: `There is no host "${agent}".` });
    }
    // Adding a broker twice would double the polling and split its instances between the two.
    const duplicate = brokers
      .all()
      .find(({ row }) => row.name !== name && brokerIdMatches(row, brokerId, agent ?? 'local'));
    if (duplicate) throw invalid({ brokerId: `This broker was already added, as "${duplicate.row.name}".` }, 409);
  }

  return {
    routes: {
      'GET /brokers': () => list(brokers.all().map(brokerView)),
      'GET /brokers/:broker': ({ params }) => brokerView(brokers.get(params.broker)),

      async 'POST /brokers'({ body: { name, ...settings } }) {
        if (brokers.find(name)) throw invalid({ name: `"${name}" is already a broker.` }, 409);
        validateConnection(name, settings);
        return brokerView(await brokers.save(name, settings));
      },

      async 'PUT /brokers/:broker'({ params, body }) {
        const { name } = brokers.get(params.broker).row;
        validateConnection(name, body);
        return brokerView(await brokers.save(name, body));
      },

      async 'DELETE /brokers/:broker'({ params }) {
        const bound = inventory.all().filter(({ row }) => row.broker === params.broker);
        if (bound.length > 0) {
          const names = bound.slice(0, 5).map(({ row }) => row.name);
          throw conflict(`This broker still has instances bound to it (${names.join(', ')}). Delete them first.`);
        }
        await brokers.remove(params.broker);
      },

      async 'POST /brokers/:broker/reconnect'({ params }) {
        const poller = await brokers.reconnect(params.broker);
        await poller.refresh();
        return brokerView(poller);
      },
    },
  };
};
