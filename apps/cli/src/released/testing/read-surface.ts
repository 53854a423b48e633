import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { type Build, preloading, type RunningConsole, settled } from './build.ts';
import type { Surface } from './compare-surfaces.ts';
import { type OpenApi, readApi } from './read-api.ts';
import type { Fields, Shape } from './shape.ts';

type Entries = Surface['entries'];

const PAYROLL = 'local EntireXCore-RpcServerImsConnect-Payroll';

/** Commands that print a table. */
const TABLES = [
  'list inventory components -f csv',
  `list configuration types ${PAYROLL} -f csv`,
  `list diagnostics logs ${PAYROLL} -f csv`,
  'list jobmanager jobs -f csv',
  `get monitoring state ${PAYROLL} -f csv`,
  'etbinfo -b ETB001 -d SERVICE -C',
];

/** Pages with tabs that have addresses of their own. */
const TABBED_PAGES = ['/brokers/ETB001', '/alerts'];

/** Scripts pick CSV columns by position as well as by name, so new columns go at the end. */
export function columnsOf(csv: string): Fields {
  const [header = ''] = csv.replace(/^\uFEFF/, '').split(/\r?\n/);
  return Object.fromEntries(
    header
      .replaceAll('"', '')
      .split(',')
      .map((name, index) => [`column ${name}`, `number ${index + 1}`]),
  );
}

/** Each metric with its type, and the labels of its samples. */
export function metricsOf(exposition: string): Entries {
  const metrics = [...exposition.matchAll(/^# TYPE (\S+) (\w+)$/gm)].map(([, name, type = '']) => {
    const sample = new RegExp(`^${name}(?:\\{(.*)\\})? `, 'm').exec(exposition);
    const labels = [...(sample?.[1] ?? '').matchAll(/(\w+)="(?:[^"\\]|\\.)*"/g)];
    const fields = Object.fromEntries(labels.map(([, label]) => [`label ${label}`, 'string']));
    return [`metric ${name}`, { gives: { ...(sample && { sample: type }), ...fields } }];
  });
  return Object.fromEntries(metrics);
}

/** Field names alone, since one example does not show which types a field may have. */
function namesIn(value: unknown): Shape {
  if (Array.isArray(value)) return { '[]': namesIn(value[0]) };
  if (typeof value !== 'object' || value === null) return 'unknown';
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, namesIn(field)]));
}

async function readMetrics({ api, get }: RunningConsole): Promise<Entries> {
  // Labels show only on samples, and the demo has no agent to give one.
  await api('POST /agents', { body: { name: 'app01' } });
  const read = async () => metricsOf(await (await get('/metrics')).text());
  return settled(read, (metrics) => Object.values(metrics).every(({ gives }) => gives?.sample), 15_000);
}

async function readExports({ get }: RunningConsole): Promise<Entries> {
  const entries: Entries = {};
  for (const path of ['/audit.csv', '/accounting/report.csv']) {
    entries[`export ${path}`] = { gives: columnsOf(await (await get(path)).text()) };
  }
  const [line = ''] = (await (await get('/audit.jsonl')).text()).split('\n');
  return { ...entries, 'export /audit.jsonl': { gives: { line: namesIn(JSON.parse(line)) } } };
}

async function readPages({ url, output }: RunningConsole): Promise<Entries> {
  const browser = await chromium.launch({ executablePath: process.env.EXXC_CHROMIUM });
  try {
    const page = await browser.newPage();
    await page.goto(/\S+#link=\S+/.exec(output())?.[0] ?? url);
    await page.getByRole('navigation', { name: 'Main' }).waitFor();
    // The server answers every address with the same page, so only the router knows which ones exist.
    const addresses = await page.evaluate<string[]>('Object.keys(__TSR_ROUTER__.routesByPath)');
    for (const path of TABBED_PAGES) {
      await page.evaluate(`__TSR_ROUTER__.navigate({ to: '${path}' })`);
      const tabs = page.locator(`nav a[href^="${path}?tab="]`);
      await tabs.first().waitFor();
      for (const tab of await tabs.all()) addresses.push((await tab.getAttribute('href')) ?? '');
    }
    return Object.fromEntries(addresses.map((address) => [`page ${address}`, {}]));
  } finally {
    await browser.close();
  }
}

async function readTables(build: Build, { url, token }: RunningConsole): Promise<Entries> {
  const tables = TABLES.map(async (line) => {
    // A command that fails has no columns, which the comparison then reports.
    const { stdout } = await build
      .run(line.split(' '), { EXXC_URL: url, EXXC_TOKEN: token })
      .catch(() => ({ stdout: '' }));
    return [`output of exxc ${line}`, { gives: columnsOf(stdout) }];
  });
  return Object.fromEntries(await Promise.all(tables));
}

async function readOfflineCommands(build: Build): Promise<Entries> {
  const file = join(build.temporaryFolder(), 'server.cfg');
  writeFileSync(file, 'brokerid=localhost\nclass=RPC\nservername=SRV1\nservice=CALLNAT\nunheardof=1\n');
  const commands = await build.run(['--version'], preloading('print-commands.cjs'));
  const check = await build.run(['check', file, '--json']);
  return {
    ...JSON.parse(commands.stderr),
    'output of exxc check --json': { gives: { json: namesIn(JSON.parse(check.stdout)) } },
  };
}

/** Asks a build, from outside, for everything that its users can rely on. */
export async function readSurface(build: Build): Promise<Surface> {
  const [demo, commands] = await Promise.all([
    build.startConsole('demo', build.temporaryFolder()),
    readOfflineCommands(build),
  ]);
  const { entries, shapes } = readApi((await (await demo.get('/openapi.json')).json()) as OpenApi);
  const metrics = await readMetrics(demo);
  const others = await Promise.all([readPages(demo), readExports(demo), readTables(build, demo)]);
  return { entries: Object.assign(entries, metrics, commands, ...others), shapes };
}
