import { between } from '../broker-attributes/attribute.ts';
import { attributeOf } from '../broker-attributes/catalogue.ts';
import { transportChoices } from '../broker-attributes/global.ts';
import type { TraceLevel } from '../parameters/parameter.ts';
import type { FormField, FormGroup } from './kind.ts';
import { optionsOf } from './shared-forms.ts';

export const brokerTraceLevels: TraceLevel[] = [
  'None',
  'Requests',
  'Main routines',
  'All routines',
  'Control blocks',
].map((label, level) => ({ level, label }));

/** Builds a form field, taking its help text and input type from the attribute's catalogue entry. */
function field(name: string, label: string, key: string, more: Partial<FormField> = {}): Omit<FormField, 'section'> {
  const [section = '', attribute = ''] = key.split('.');
  const { type, choices, secret, help = '' } = attributeOf(section, attribute) ?? {};
  const options = more.options ?? (type === 'choice' ? optionsOf(...(choices ?? [])) : undefined);
  const plain = type === 'boolean' ? 'switch' : type === 'integer' && !choices ? 'number' : 'text';
  const input = secret ? 'password' : options ? 'select' : plain;
  return { name, label, help, input, options, store: { in: 'key', key }, ...more };
}

const group = (id: string, label: string, sections: Record<string, Omit<FormField, 'section'>[]>): FormGroup => ({
  id,
  label,
  fields: Object.entries(sections).flatMap(([section, fields]) => fields.map((one) => ({ ...one, section }))),
});

const when = (name: string, ...values: string[]) => ({ shownWhen: { field: name, values } });
const over = (transport: string) => when('Transport', ...transportChoices.filter((one) => one.includes(transport)));
const port = { required: true, rule: { type: 'integer', ...between(1025, 65535) } } as const;

export const portsGroup = group('BROKER-PORTS', 'Ports', {
  Transport: [
    field('Transport', 'Transport', 'BROKER.TRANSPORT', {
      help: 'The ways in which the broker can be reached. NET exists on mainframes only.',
      createName: 'transport',
      initial: 'TCP',
      required: true,
    }),
  ],
  TCP: [
    field('TcpPort', 'TCP port', 'TCP.PORT', {
      ...port,
      ...over('TCP'),
      createName: 'tcp.port',
      initial: '1971',
      help: 'Must be free on the host.',
    }),
    field('TcpHost', 'TCP address', 'TCP.HOST', {
      ...over('TCP'),
      rule: { type: 'host' },
      help: 'Leave empty to listen on every address of the host.',
    }),
  ],
  SSL: [
    field('SslPort', 'SSL port', 'SSL.PORT', {
      ...port,
      ...over('SSL'),
      createName: 'ssl.port',
      initial: '1958',
      help: 'Must be free on the host.',
    }),
    field('KeyStore', 'Key store', 'SSL.KEY-STORE', { ...over('SSL'), createName: 'ssl.keystore' }),
    field('KeyFile', 'Key file', 'SSL.KEY-FILE', { ...over('SSL'), createName: 'ssl.keyfile' }),
    field('KeyPasswdEncrypted', 'Encrypted key password', 'SSL.KEY-PASSWD-ENCRYPTED', {
      ...over('SSL'),
      createName: 'ssl.keypasswordencrypted',
    }),
    field('TrustStore', 'Trust store', 'SSL.TRUST-STORE', { ...over('SSL'), createName: 'ssl.truststore' }),
  ],
});

const secured = when('Enabled', 'true');
export const securityGroup = group('BROKER-SECURITY', 'Security', {
  Security: [
    field('Enabled', 'Security', 'BROKER.SECURITY', { createName: 'security' }),
    field('AuthType', 'Authentication', 'SECURITY.AUTHENTICATION-TYPE', {
      ...secured,
      help: 'Who checks passwords: OS, or the URL of an LDAP server. From release 9.12 on, LDAP also supplies the authorization rules.',
      store: {
        in: 'authentication',
        key: 'SECURITY.SECURITY-SYSTEM',
        urlKey: 'SECURITY.LDAP-AUTHENTICATION-URL',
        olderKey: 'SECURITY.AUTHENTICATION-TYPE',
      },
    }),
    field('LdapDn', 'LDAP base DN', 'SECURITY.LDAP-PERSON-BASE-BINDDN', secured),
    field('Autologon', 'Automatic logon', 'BROKER.AUTOLOGON'),
  ],
});

const inAdabas = { ...when('PStoreType', 'ADABAS'), required: true };
const storeGroup = group('BROKER-PSTORE', 'Persistent Store', {
  Store: [
    field('PStore', 'At start', 'BROKER.PSTORE', { required: true }),
    field('PStoreType', 'Type', 'BROKER.PSTORE-TYPE', { ...when('PStore', 'HOT', 'COLD', 'WARM'), required: true }),
    field('PStorePath', 'Folder', 'CTREE.PATH', when('PStoreType', 'CTREE')),
    field('PStoreAdabasDBID', 'Adabas database', 'ADABAS.DBID', inAdabas),
    field('PStoreAdabasFNR', 'Adabas file', 'ADABAS.FNR', inAdabas),
  ],
});

const collectorKey = 'APPLICATION-MONITORING.COLLECTOR-BROKER-ID';
const collector = (part: 'host' | 'port'): Partial<FormField> => ({
  ...when('Enabled', 'true'),
  required: true,
  help: `The ${part} of the data collector.`,
  store: { in: 'broker-id', key: collectorKey, part },
});
const monitoringGroup = group('APPLICATION-MONITORING', 'Application Monitoring', {
  Collector: [
    field('Enabled', 'Application monitoring', 'BROKER.APPLICATION-MONITORING'),
    field('CollectorHost', 'Collector host', collectorKey, { ...collector('host'), rule: { type: 'host' } }),
    field('CollectorPort', 'Collector port', collectorKey, { ...collector('port'), ...port, input: 'number' }),
  ],
});

const limitsGroup = group('BROKER-LIMITS', 'Limits', {
  Broker: [
    field('NumClient', 'Clients', 'BROKER.NUM-CLIENT'),
    field('NumServer', 'Servers', 'BROKER.NUM-SERVER'),
    field('NumConversation', 'Conversations', 'BROKER.NUM-CONVERSATION'),
    field('MaxUows', 'Units of work', 'BROKER.MAX-UOWS'),
    field('MaxMessageLength', 'Message length', 'BROKER.MAX-MESSAGE-LENGTH'),
    field('ClientNonact', 'Client idle time', 'BROKER.CLIENT-NONACT'),
  ],
  'Each service': [
    field('ServerDefault', 'Servers per service', 'BROKER.SERVER-DEFAULT'),
    field('ConvDefault', 'Conversations per service', 'BROKER.CONV-DEFAULT'),
  ],
});

const traceGroup = group('BROKER-TRACELEVEL', 'Trace Level', {
  Trace: [
    field('Tracelevel', 'Trace level', 'BROKER.TRACE-LEVEL', {
      help: 'Higher levels slow the broker, and can write payloads and personal data to the log.',
      options: brokerTraceLevels.map(({ level, label }) => ({ value: String(level), label: `${level} - ${label}` })),
      required: true,
    }),
  ],
});

export const brokerGroups = [portsGroup, limitsGroup, securityGroup, storeGroup, monitoringGroup, traceGroup];
