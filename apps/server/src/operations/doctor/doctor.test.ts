import { CisClient } from '@exx/cis';
import { expect, onTestFinished, test } from 'vitest';
import { problemOf } from '../../platform/errors/problem.ts';
import { startEstate } from '../../testing/test-estate.ts';

test('codes are explained by the API, in problems and in a test of the connection', async () => {
  const { api, connection } = await startEstate();
  const { brokerId, user } = connection;
  expect((await api('GET /codes', { query: { q: '215 148' } })).items).toMatchObject([{ code: '02150148' }]);
  expect(await api('GET /codes/:code', { params: { code: '20119999' } })).toMatchObject({ exact: false });
  await expect(api('GET /codes/:code', { params: { code: '55550001' } })).rejects.toThrow('no known error code');

  const { ok, checks } = await api('POST /broker-tests', { body: { brokerId, user, transport: 'stub' } });
  expect([ok, checks[0].remedy]).toEqual([false, expect.stringContaining('Choose the sandbox transport')]);

  const client = new CisClient({ brokerId, user, transport: { kind: 'sandbox' } });
  onTestFinished(() => client.close());
  const command = { object: 'SERVER', command: 'SHUTDOWN', option: 'IMMED', select: { SEQNO: 999_999 } };
  const { detail, explanation } = problemOf(await client.command(command).catch((error) => error));
  expect(explanation).toMatchObject({ code: 'command-24', meaning: 'There is no such participant' });
  expect(detail).toContain(`(CIS command error 24). ${explanation.nextStep}`);
});
