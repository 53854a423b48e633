import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { accountingColumns } from '@exx/cis';
import { type Client, createClient } from '@exx/contract';
import { holdWorkers } from '@exx/sandbox';
import { type Build, type RunningConsole, settled } from './build.ts';
import { RECORDED_FOLDER, SECRETS, STORED_PORTS, type startSurroundings } from './recorded-site.ts';

type Surroundings = Awaited<ReturnType<typeof startSurroundings>>;

const AT = '/instances/:installation/:id';
const BROKER_ID = `127.0.0.1:${STORED_PORTS.broker}`;
const PAYROLL = { installation: 'local', id: 'EntireXCore-RpcServerImsConnect-Payroll' };
const PRICING = { installation: 'remote', id: 'EntireXCore-RpcServerC-Pricing' };
const POLICIES = { installation: 'observed', id: 'EntireXCore-RpcServerCics-Policies' };
export const PAYROLL_SCRIPT = 'installations/local/payroll/start.sh';

const base64 = (text: string) => Buffer.from(text, 'latin1').toString('base64');

async function until(what: string, isSo: () => Promise<unknown>): Promise<void> {
  if (!(await settled(isSo, Boolean, 60_000))) throw new Error(`Gave up waiting until ${what}.`);
}

function layOutInstallations({ checkout, env }: Build): void {
  const variables = Object.entries(env).map(([name, value]) => `${name}='${value}'`);
  const server = `'${process.execPath}' '${join(checkout, 'apps/cli/dist/sandbox-process.js')}' server RpcServerImsConnect`;
  const files = {
    [PAYROLL_SCRIPT]: `#!/bin/sh\ncd "$(dirname "$0")"\nexec env ${variables.join(' ')} ${server} "$@"\n`,
    'installations/local/payroll/trace.sh': '#!/bin/sh\nexit 0\n',
    'installations/local/payroll/server.properties': `# Payroll
entirex.server.brokerid=${BROKER_ID}
entirex.server.serveraddress=RPC/PAYROLL/CALLNAT
entirex.server.minservers=2
entirex.server.maxservers=4
entirex.server.password=file-secret
ims.host=ims.example.com
ims.port=9999
ims.datastoreid=IMS1
ims.mapping.folder=svm
`,
    'installations/remote/pricing/start.sh': '#!/bin/sh\necho "The library libpricing.so is missing."\nexit 3\n',
    'installations/remote/pricing/server.cfg': `brokerid=${BROKER_ID}\nclass=RPC\nservername=PRICING\nservice=CALLNAT\n`,
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(RECORDED_FOLDER, path)), { recursive: true });
    writeFileSync(join(RECORDED_FOLDER, path), text, { mode: path.endsWith('.sh') ? 0o755 : 0o644 });
  }
}

async function addEstate(build: Build, { api, url }: RunningConsole, { broker, startAgent }: Surroundings) {
  layOutInstallations(build);
  const { token } = await api('POST /agents', { body: { name: 'app01' } });
  await startAgent(url, RECORDED_FOLDER, { EXXC_JOIN_TOKEN: token });
  await api('POST /agents', { body: { name: 'app02', validMinutes: 1440 } });
  const root = (name: string) => join(RECORDED_FOLDER, 'installations', name);
  await api('POST /installations', { body: { name: 'local', root: root('local') } });
  await api('POST /installations', { body: { name: 'remote', host: 'app01', root: root('remote') } });

  const password = SECRETS.brokerPassword;
  await api('POST /brokers', {
    body: { name: 'ETB001', brokerId: BROKER_ID, transport: 'sandbox', password, pollIdleMs: 1000 },
  });
  // The agent has no stub library, so this broker is never dialled.
  const sslParameters = 'trust_store=ca.pem&key_passwd=ssl-secret';
  await api('POST /brokers', {
    body: { name: 'ZOS', brokerId: 'zos.example:1958:SSL', agent: 'app01', user: 'OPER', sslParameters },
  });
  await api('PUT /brokers/:broker/read-only', { params: { broker: 'ZOS' }, body: { readOnly: true } });

  await api('POST /installations/:installation/adoptions', {
    params: { installation: 'local' },
    body: {
      name: 'Payroll',
      kind: 'RpcServerImsConnect',
      configFile: 'payroll/server.properties',
      startScript: 'payroll/start.sh',
      traceCommand: 'payroll/trace.sh',
    },
  });
  await api('POST /installations/:installation/adoptions', {
    params: { installation: 'remote' },
    body: { name: 'Pricing', kind: 'RpcServerC', configFile: 'pricing/server.cfg', startScript: 'pricing/start.sh' },
  });
  await api(`PATCH ${AT}/setup`, { params: PRICING, body: { broker: 'ETB001', encoding: 'utf-8' } });
  const address = 'RPC/POLICIES/CALLNAT';
  const workers = await holdWorkers({ brokerId: broker.brokerId, address, workers: 3, userId: 'CICSPROD' });
  build.onClose(() => workers.stop());
  await api('POST /brokers/:broker/observations', {
    params: { broker: 'ETB001' },
    body: { address, name: 'Policies', kind: 'RpcServerCics', userId: 'CICSPROD' },
  });
}

async function addUsers({ api, url }: RunningConsole) {
  const password = SECRETS.userPassword;
  const grants = [
    { installation: null, role: 'viewer' as const },
    { installation: 'local', role: 'operator' as const },
  ];
  await api('POST /users', { body: { name: 'olga', grants, password } });
  await api('POST /users', { body: { name: 'former', grants, password } });
  await api('PATCH /users/:user', { params: { user: 'former' }, body: { disabled: true } });
  const post = (path: string, body: object, cookie = '') =>
    fetch(`${url}/api/v1${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', cookie, origin: url },
      body: JSON.stringify(body),
    });
  const cookie = (await post('/session', { user: 'olga', password })).headers.get('set-cookie')?.split(';')[0] ?? '';
  const { token } = (await (await post('/tokens', { name: 'scripts', expiresInDays: 90 }, cookie)).json()) as {
    token: string;
  };
  // For a refusal in the audit log.
  await createClient({ url, token })('POST /agents', { body: { name: 'refused' } }).catch(() => {});
  return { token, cookie };
}

async function configure(api: Client): Promise<void> {
  async function save(instance: typeof PAYROLL, type: string, fields: Record<string, string>) {
    const params = { ...instance, type };
    const { version } = await api(`GET ${AT}/configuration/:type`, { params });
    await api(`PATCH ${AT}/configuration/:type`, {
      params,
      body: { version, fields, comment: 'Für den Monatsabschluss' },
    });
  }
  await save(PAYROLL, 'EXX-MONITORING-KPIS', { 'entirex.generic.kpi.1.max': '4' });
  await save(POLICIES, 'EXX-MONITORING-KPIS', { 'entirex.generic.kpi.1.max': '12' });
  await api(`PUT ${AT}/auto-start`, {
    params: PRICING,
    body: { withConsole: false, afterCrash: true, maxAttempts: 7, delaySeconds: 3600, stableSeconds: 120 },
  });

  for (const stamp of ['202401311259597', '202502010000001']) {
    const content = base64(`${'PAYROLL PAYSLIP'.padEnd(276)}${stamp}0042 DATA\r\n`);
    const body = { action: 'deploy' as const, name: 'PAY.svm', content };
    const { version } = await api(`POST ${AT}/mapping-plans`, { params: PAYROLL, body });
    await api(`POST ${AT}/mapping-changes`, { params: PAYROLL, body: { ...body, version } });
  }
  for (const type of ['A8', 'A10']) {
    const idl = `Library 'PAYROLL' Is\n Program 'PAYSLIP' Is\n Define Data Parameter\n 1 Id (${type}) In\n End-Define\n`;
    await api('POST /interfaces', { body: { name: 'payroll', content: base64(idl) } });
  }
  await api('POST /interfaces/:name/services', {
    params: { name: 'payroll' },
    body: { broker: 'ETB001', address: 'RPC/PAYROLL/CALLNAT' },
  });
}

async function importAccounting(api: Client): Promise<void> {
  const rows = [1, 2, 3].map((number) => {
    const endTime = `202603010${number}000${number}`;
    const record: Record<string, string | number> = {
      ...{ writeTime: endTime, endTime, startTime: `202603010${number}0000`, brokerStartTime: '20260201000000' },
      ...{ brokerId: 'ETB001', brokerVersion: '10.8.0.00', platform: 'Linux x86_64', recordType: 'C' },
      ...{ serverClass: 'RPC', serverName: 'PAYROLL', serviceName: 'CALLNAT', conversationId: `C${number}` },
      ...{ clientUserId: `USER${number % 2}`, clientRequests: number, clientSentBytes: 100 * number },
      ...{ clientReceivedBytes: 900, cpuMicroseconds: 250, clientCompletionCode: 0, serverCompletionCode: 30_005 },
    };
    return accountingColumns(5)
      .map(({ key }) => record[key] ?? '')
      .join(',');
  });
  const text = `${rows.join('\n')}\nnot a record\n`;
  const params = { installation: 'local' };
  const { id } = await api('POST /installations/:installation/accounting/uploads', {
    params,
    body: { file: 'march.csv', size: text.length, timeZone: 'UTC' },
  });
  await api('PUT /installations/:installation/accounting/uploads/:id', {
    params: { ...params, id: String(id) },
    body: { offset: 0, base64: base64(text) },
  });
  await until('the import is done', async () => {
    const [entry] = (await api('GET /accounting/imports')).items;
    if (entry?.problem) throw new Error(entry.problem);
    return entry?.state === 'done';
  });
}

async function setUpAlerts(api: Client): Promise<void> {
  const url = `http://127.0.0.1:${STORED_PORTS.webhook}${SECRETS.webhookPath}`;
  await api('POST /notification-channels', { body: { type: 'json', name: 'On call', url } });
  const mail = {
    host: 'mail.example',
    port: 587,
    from: 'exxc@example.com',
    to: ['ops@example.com'],
    user: 'exxc',
    password: 'mail-secret',
  };
  await api('POST /notification-channels', {
    body: { ...mail, type: 'smtp', name: 'Mail', security: 'starttls', enabled: false },
  });
  await api('PATCH /alert-rules/:rule', {
    params: { rule: 'instance-down' },
    body: { holdSeconds: 0, clearSeconds: 0 },
  });
  const endsAt = new Date(Date.now() + 7 * 86_400_000).toISOString();
  await api('POST /maintenance-windows', { body: { scope: { type: 'broker', broker: 'ZOS' }, endsAt, note: 'IPL' } });
}

async function operate(build: Build, api: Client): Promise<void> {
  async function act(params: typeof PAYROLL, action: 'start' | 'stop') {
    const job = String((await api(`POST ${AT}/lifecycle`, { params, body: { action } })).id);
    await until(`job ${job} ends`, async () => (await api('GET /jobs/:job', { params: { job } })).status !== 'RUNNING');
  }
  async function start() {
    await act(PAYROLL, 'start');
    const { pid } = await api(`GET ${AT}`, { params: PAYROLL });
    if (!pid) throw new Error('Payroll has not started.');
    return pid;
  }
  const alertFor = async (name: string) =>
    (await api('GET /alerts')).items.find(({ subjectName }) => subjectName === name);

  await act(PRICING, 'start');
  await until('Pricing has an alert', () => alertFor('Pricing'));
  const alert = String((await alertFor('Pricing'))?.id);
  await api('POST /alerts/:alert/acknowledgement', { params: { alert }, body: { note: 'The library is on its way.' } });

  process.kill(await start(), 'SIGKILL');
  await until('Payroll has an alert', () => alertFor('Payroll'));
  // This process outlives the console, as instances do during an upgrade, so its run stays in the database.
  const pid = await start();
  build.onClose(() => process.kill(pid, 'SIGKILL'));
  await until('that alert is resolved', async () => !(await alertFor('Payroll')));

  await api(`PUT ${AT}/trace`, { params: PAYROLL, body: { level: 2, seconds: 86_400 } });
  await api('POST /brokers/:broker/commands', {
    params: { broker: 'ETB001' },
    body: { object: 'BROKER', command: 'TRACE-ON', option: 'TR_LEVEL1', seconds: 86_400 },
  });
}

/** Stores a bit of everything through the API, and resolves to the credentials of the user `olga`. */
export async function fillConsole(build: Build, running: RunningConsole, surroundings: Surroundings) {
  await addEstate(build, running, surroundings);
  const credentials = await addUsers(running);
  await configure(running.api);
  await importAccounting(running.api);
  await setUpAlerts(running.api);
  await operate(build, running.api);
  return credentials;
}

/** The addresses that show all of it again. */
export function addressesToRead(recordedAt: string): string[] {
  const [payroll, pricing, policies] = [PAYROLL, PRICING, POLICIES].map(
    (ref) => `/instances/${ref.installation}/${ref.id}`,
  );
  // Far enough back that the figures come from the database and not from memory.
  const span = `from=${new Date(Date.parse(recordedAt) - 1_800_000).toISOString()}&to=${recordedAt}`;
  return [
    ...['/users', '/users/olga/tokens', '/tokens', '/agents', '/installations', '/brokers', '/instances', '/jobs'],
    ...['/alerts', '/alert-history', '/alert-rules', '/maintenance-windows'],
    ...['/notification-channels', '/notification-deliveries', `/audit?limit=500&to=${recordedAt}`],
    ...['/interfaces', '/interfaces/payroll/comparison?from=1&to=2'],
    ...['/accounting/imports', '/installations/local/accounting/imports/1', '/accounting/report?by=user'],
    ...[payroll, pricing, policies].flatMap((at) => [`${at}/setup`, `${at}/revisions`, `${at}/revisions/1`]),
    ...['revisions/2', 'revisions/2/diff', 'mapping-changes', `history/marks?${span}`].map(
      (path) => `${payroll}/${path}`,
    ),
    `${pricing}/auto-start`,
    `${policies}/history?${span}`,
    `/brokers/ETB001/history?${span}`,
    `/brokers/ETB001/history/marks?${span}`,
  ];
}
