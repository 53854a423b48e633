import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encode } from '@exx/text';
import { expect, test } from 'vitest';
import { startConsole } from '../../testing/test-console.ts';
import { startEstate } from '../../testing/test-estate.ts';

const idl = `Library 'Shop' : 'ORDERS' Is
  /* Größe
  Program 'PlaceOrder' : 'PLACE' Is
    Define Data Parameter
    1 Customer (A20) In
    1 Lines (/5) In
      2 Article (N7.2)
    1 Receipt (I4) Out
    End-Define
  Program 'Note' Is
    Define Data Parameter
    1 Remark (AV) In
    End-Define
`;
const params = { name: 'shop' };
const query = { library: 'Shop', program: 'PlaceOrder' };
const upload = (content: string | Uint8Array) => ({
  body: { ...params, content: Buffer.from(content).toString('base64') },
});

test('the same text is one version however it was saved, and survives a restart', async () => {
  const { api, close, dataFolder } = await startConsole();
  const cards = idl.replace(/(.*)\n/g, (_, line) => line.padEnd(80));
  const copies = [
    idl,
    encode(`\ufeff${idl.replaceAll('\n', '\r\n')}`, 'utf-16le'),
    encode(idl, 'iso-8859-1'),
    encode(idl, 'ibm037'),
    encode(cards, 'ibm037'),
  ];
  const results = await Promise.all(copies.map((copy) => api('POST /interfaces', upload(copy))));
  expect(results.map(({ version }) => version)).toEqual([1, 1, 1, 1, 1]);
  await close();

  const again = await startConsole({ dataFolder });
  const program = await again.api('GET /interfaces/:name/program', { params, query });
  expect(program.parameters.map(({ depth, name, type, direction }) => [depth, name, type, direction])).toEqual([
    [0, 'Customer', 'A20', 'In'],
    [0, 'Lines', 'group', 'In'],
    [1, 'Article', 'N7.2', 'In'],
    [0, 'Receipt', 'I4', 'Out'],
  ]);
  expect(program.reliableObstacle).toContain('Receipt');
  expect(program.declarations.filter(({ text }) => /customer/i.test(text))).toHaveLength(3);
});

test('an error is shown with its line, and nothing is stored', async () => {
  const { api } = await startConsole();
  const broken = upload(idl.replace('(A20)', '(Q20)'));
  const { faults } = await api('POST /interface-previews', broken);
  expect(faults[0]).toMatchObject({ line: 5, column: 17, excerpt: { text: '    1 Customer (Q20) In', offset: 16 } });
  await expect(api('POST /interfaces', broken)).rejects.toThrow('Line 5, column 17');
  for (const content of ['', new Uint8Array([1, 0, 2, 3, 4, 5, 6])]) {
    await expect(api('POST /interfaces', upload(content))).rejects.toMatchObject({ problem: { status: 422 } });
  }
  expect((await api('GET /interfaces')).total).toBe(0);
});

test('a breaking change is named before and after it is stored', async () => {
  const { api } = await startConsole();
  await api('POST /interfaces', upload(idl));
  const changed = upload(idl.replace('(I4)', '(A8)'));
  const { changes } = await api('POST /interface-previews', changed);
  expect(changes).toMatchObject([{ breaking: true, subject: 'Shop.PlaceOrder: Receipt' }]);
  expect(await api('POST /interfaces', changed)).toMatchObject({ version: 2, outcome: 'changed' });
  expect((await api('GET /interfaces/:name/comparison', { params, query: { from: 1, to: 2 } })).items).toEqual(changes);
  await api('DELETE /interfaces/:name', { params });
  expect(await api('POST /interfaces', changed)).toMatchObject({ version: 1, outcome: 'new' });
});

test('programs are found by alias, parameter and attached service', async () => {
  const { api } = await startEstate();
  const find = async (query: { search?: string; call?: string }) =>
    (await api('GET /interface-programs', { query })).items.map(({ program }) => program);
  const service = { broker: 'ETB001', address: 'RPC/TILL/CALLNAT' };
  await api('POST /interfaces', upload(idl));
  await api('POST /interfaces/:name/services', { params, body: service });
  expect(await find({ search: 'till article' })).toEqual(['PlaceOrder']);
  expect(await find({ call: 'orders.PLACE' })).toEqual(['PlaceOrder']);
  expect(await find({ call: 'OTHER.PLACE' })).toEqual([]);
  await api('DELETE /interfaces/:name/services', { params, query: service });
  expect(await find({ search: 'till' })).toEqual([]);
});

test('found files of one name stay apart, and a changed one is offered as a version', async () => {
  const { api, root } = await startEstate();
  function write(path: string, text: string) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const states = async () => (await api('GET /found-interfaces')).items.map(({ name, outcome }) => [name, outcome]);
  write('a/shop.idl', idl);
  write('b/shop.IDL', idl.replace('Shop', 'Store'));
  write('c/broken.idl', 'Library');
  expect(await states()).toEqual([
    ['shop', 'new'],
    ['shop-2', 'new'],
    ['broken', 'faulty'],
  ]);
  await api('POST /interface-imports', { body: { ...params, installation: 'local', path: 'a/shop.idl' } });
  write('a/shop.idl', idl.replace('A20', 'A30'));
  expect(await states()).toEqual([
    ['shop', 'changed'],
    ['shop-2', 'new'],
    ['broken', 'faulty'],
  ]);
});

test("a program's callers are listed, and unknown once the broker is gone", async () => {
  const { api, hold, load, broker } = await startEstate();
  const address = 'RPC/ORDERS/CALLNAT';
  await api('POST /interfaces', upload(idl));
  await hold({ address, workers: 2 });
  load({ address, clients: 2, workMs: 2000, program: 'PLACE' });
  const callers = async (program: string) =>
    (await api('GET /interfaces/:name/callers', { params, query: { ...query, program } })).items[0];
  const patience = { timeout: 20_000 };
  await expect
    .poll(() => callers('PlaceOrder'), patience)
    .toMatchObject({ clients: { total: 2 }, conversations: { items: [{ address }, { address }] } });
  expect(await callers('Note')).toMatchObject({ error: null, clients: { total: 0 }, conversations: { total: 0 } });
  await broker.close();
  await expect.poll(() => callers('PlaceOrder'), patience).toMatchObject({ readAt: null, error: expect.any(String) });
});

test('a broker too old to name programs has unknown callers, not none', async () => {
  const { api } = await startEstate({ broker: { cisVersion: 5 } });
  await api('POST /interfaces', upload(idl));
  await expect
    .poll(async () => (await api('GET /interfaces/:name/callers', { params, query })).items[0]?.error, {
      timeout: 20_000,
    })
    .toContain('CIS version 6');
});
