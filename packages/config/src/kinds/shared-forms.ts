import { type Parameter, traceLevels, type ValueRule } from '../parameters/parameter.ts';
import type { FormField, FormGroup } from './kind.ts';

export const optionsOf = (...values: string[]) => values.map((value) => ({ value, label: value }));

const userPort: ValueRule = { type: 'integer', range: { min: 1025, max: 65535 } };
const overSsl = { field: 'BrokerTransport', values: ['SSL'] };

export function brokerGroup(
  keys: Record<'brokerId' | 'user' | 'password' | 'encoding', string>,
  transports: string[],
): FormGroup {
  const key = keys.brokerId;
  const section = 'Connection';
  return {
    id: 'BROKER',
    label: 'Broker',
    fields: [
      {
        name: 'BrokerTransport',
        createName: 'broker.transport',
        label: 'Transport',
        section,
        help: 'How the server reaches the broker.',
        input: 'select',
        options: optionsOf(...transports),
        required: true,
        initial: 'TCP',
        store: { in: 'broker-id', key, part: 'transport' },
      },
      {
        name: 'BrokerHost',
        createName: 'broker.host',
        label: 'Broker host',
        section,
        help: 'Name or IP address of the machine that runs the broker.',
        input: 'text',
        required: true,
        initial: 'localhost',
        rule: { type: 'host' },
        store: { in: 'broker-id', key, part: 'host' },
      },
      {
        name: 'BrokerPort',
        createName: 'broker.port',
        label: 'Broker port',
        section,
        help: 'Usually 1971 for TCP and 1958 for SSL.',
        input: 'number',
        required: true,
        initial: '1971',
        rule: userPort,
        shownWhen: { field: 'BrokerTransport', values: ['TCP', 'SSL'] },
        store: { in: 'broker-id', key, part: 'port' },
      },
      {
        name: 'BrokerSslTrustStore',
        createName: 'broker.ssl.truststore',
        label: 'SSL trust store',
        section,
        help: "File with the authorities that may sign the broker's certificate.",
        input: 'text',
        shownWhen: overSsl,
        store: { in: 'broker-id', key, part: 'trust_store' },
      },
      {
        name: 'BrokerSslVerifyServer',
        label: 'SSL verify server',
        section,
        help: "Refuse a certificate that was not issued for the broker's host name.",
        input: 'switch',
        shownWhen: overSsl,
        store: { in: 'broker-id', key, part: 'verify_server' },
      },
      {
        name: 'BrokerEncoding',
        label: 'Encoding',
        section,
        help: 'Code page of the data exchanged with the broker.',
        input: 'text',
        store: { in: 'key', key: keys.encoding },
      },
      {
        name: 'BrokerUser',
        createName: 'broker.user',
        label: 'User',
        section: 'Credentials',
        help: 'User ID at the broker. Replicas of a service are told apart by it.',
        input: 'text',
        store: { in: 'key', key: keys.user },
      },
      {
        name: 'BrokerPassword',
        createName: 'broker.password',
        label: 'Password',
        section: 'Credentials',
        help: 'Needed only if the broker runs with security.',
        input: 'password',
        store: { in: 'key', key: keys.password },
      },
    ],
  };
}

function workerCount(name: string, label: string, part: 'fixed' | 'min' | 'max', help: string): FormField {
  return {
    name,
    label,
    section: 'Worker Scalability',
    help,
    input: 'number',
    required: true,
    rule: { type: 'integer', range: { min: 1, max: 255 } },
    shownWhen: { field: 'WorkerScalability', values: [String(part !== 'fixed')] },
    store: { in: 'workers', part },
  };
}

export function serverGroup(
  keys: Record<'adminPort' | 'restartCycles', string>,
  { mainframe = false } = {},
): FormGroup {
  const section = 'RPC Server';
  return {
    id: 'SERVER',
    label: 'Server',
    fields: [
      {
        name: 'ServerAddress',
        createName: 'server.address',
        label: 'RPC server address',
        section,
        help: 'CLASS/SERVER/SERVICE, as clients call it. Letter case counts.',
        input: 'text',
        required: true,
        rule: { type: 'address' },
        store: { in: 'address' },
      },
      {
        name: 'ServerAdminport',
        createName: 'server.adminport',
        label: 'Administration port',
        section,
        help: 'Each instance on a host needs its own.',
        input: 'number',
        required: !mainframe,
        rule: mainframe ? undefined : userPort,
        store: { in: 'key', key: keys.adminPort },
      },
      {
        name: 'ReconnectionAttempts',
        label: 'Reconnection attempts',
        section,
        help: 'How often the server tries to reach a lost broker before it ends.',
        input: 'number',
        required: true,
        store: { in: 'key', key: keys.restartCycles },
      },
      {
        name: 'WorkerScalability',
        label: 'Worker model',
        section: 'Worker Scalability',
        help: 'Whether the number of workers follows the load.',
        input: 'select',
        options: [
          { value: 'true', label: 'Dynamic' },
          { value: 'false', label: 'Fixed' },
        ],
        required: true,
        store: { in: 'workers', part: 'dynamic' },
      },
      workerCount('FixNumber', 'Fixed number', 'fixed', 'Workers that always run.'),
      workerCount('MinWorkers', 'Minimum number', 'min', 'Workers that stay when there is nothing to do.'),
      workerCount('MaxWorkers', 'Maximum number', 'max', 'The most requests that the server handles at once.'),
    ],
  };
}

export const traceGroup: FormGroup = {
  id: 'TRACE',
  label: 'Trace Level',
  fields: [
    {
      name: 'TraceLevel',
      label: 'Trace level',
      section: 'Trace',
      help: 'Higher levels slow the server, and can write payloads and personal data to the log.',
      input: 'select',
      options: traceLevels.map(({ level, label }) => ({ value: String(level), label: `${level} - ${label}` })),
      required: true,
      store: { in: 'trace-level' },
    },
  ],
};

export function wizardOf(...groups: FormGroup[]): FormGroup[] {
  return groups.map((group) => ({ ...group, fields: group.fields.filter((field) => field.createName) }));
}

type KeyField = [name: string, label: string, key: string, createName?: string];

/** Fields that each stand for one parameter, and take their help and input from it. */
export function keyFields(parameters: Parameter[], section: string, fields: KeyField[]): FormField[] {
  return fields.map(([name, label, key, createName]) => {
    const parameter = parameters.find((candidate) => candidate.key === key);
    if (!parameter) throw new Error(`The field ${name} names the unknown parameter ${key}.`);
    const { help, required, secret, type } = parameter;
    const input = secret ? 'password' : type === 'integer' ? 'number' : 'text';
    return { name, createName, label, section, help, required, input, store: { in: 'key', key } };
  });
}
