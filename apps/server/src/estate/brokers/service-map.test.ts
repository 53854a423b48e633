import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ServiceMap } from './service-map.ts';

const NAMES = ['A', 'B', 'C'];

/** A restarted broker hands out the same SEQNO again, to a server of another service. */
const nameOf = ({ seqno, life }) => NAMES[(seqno + life) % NAMES.length];

const recordOf = (server, numbered) => ({
  ...(numbered && { SEQNO: server.seqno }),
  'P-USER-ID': `${server.seqno} ${server.life}`,
  'SERVICE-ACT': 1,
  'WAIT-SERVER-CLASS': server.busy ? '' : 'RPC',
  'WAIT-SERVER-NAME': server.busy ? '' : nameOf(server),
  'WAIT-SERVICE': server.busy ? '' : 'CALLNAT',
});

const reading = fc.uniqueArray(fc.record({ seqno: fc.nat(7), life: fc.nat(1), busy: fc.boolean() }), {
  selector: ({ seqno }) => seqno,
});

test('places every server in any order, and asks only when a busy one is new', async () => {
  const property = fc.asyncProperty(fc.array(reading), fc.boolean(), async (readings, numbered) => {
    const map = new ServiceMap();
    let former = [];
    for (const servers of readings) {
      const of = (name) => servers.filter((one) => nameOf(one) === name).map((one) => recordOf(one, numbered));
      const named = NAMES.filter((name) => of(name).length > 0);
      let asked = false;
      async function info(_, selection) {
        asked = true;
        return { items: of(selection['SERVER-NAME']) };
      }
      const placed = await map.serversByAddress(
        { info },
        servers.map((one) => recordOf(one, numbered)),
        named.map((name) => ({ 'SERVER-CLASS': 'RPC', 'SERVER-NAME': name, SERVICE: 'CALLNAT', 'SERVER-ACT': 1 })),
      );
      expect(placed).toEqual(new Map(named.map((name) => [`RPC/${name}/CALLNAT`, of(name)])));
      const isNew = ({ seqno, life }) => !former.some((old) => old.seqno === seqno && old.life === life);
      expect(asked).toBe(servers.some((one) => one.busy && isNew(one)));
      former = servers;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
