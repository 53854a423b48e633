import type { FormGroup, Parameter, Program } from './kind.ts';
import { brokerGroup, keyFields, serverGroup, traceGroup, traceLevels, wizardOf } from './shared-forms.ts';

const count = { min: 0, max: 2 ** 31 - 1 };

/** The keys of .cfg files. The parser expands abbreviations from this list, before the kind is known. */
export const cfgParameters: Parameter[] = [
  {
    key: 'brokerid',
    shortest: 'brok',
    type: 'broker-id',
    default: 'localhost',
    help: 'The broker to register at, such as host:port:TCP or ETB001::NET.',
  },
  {
    key: 'class',
    type: 'text',
    maxLength: 32,
    default: 'RPC',
    help: 'First part of the server address. Letter case counts.',
  },
  {
    key: 'servername',
    shortest: 'serve',
    type: 'text',
    maxLength: 32,
    default: 'SRV1',
    help: 'Second part of the server address. Letter case counts.',
  },
  {
    key: 'service',
    shortest: 'servi',
    type: 'text',
    maxLength: 32,
    default: 'CALLNAT',
    help: 'Third part of the server address. Letter case counts.',
  },
  { key: 'userid', shortest: 'useri', type: 'text', maxLength: 32, default: 'ERX-SRV', help: 'User ID at the broker.' },
  { key: 'password', shortest: 'passw', type: 'text', maxLength: 32, secret: true, help: 'Password at the broker.' },
  {
    key: 'logon',
    type: 'boolean',
    default: 'YES',
    help: 'Whether workers log on. Without it the broker needs AUTOLOGON=YES.',
  },
  {
    key: 'kernelsecurity',
    shortest: 'kernelsec',
    type: 'boolean',
    choices: ['U', 'USER'],
    help: 'Whether the broker runs with EntireX Security, or with a user exit.',
  },
  { key: 'codepage', shortest: 'codep', type: 'text', help: 'Code page of the data exchanged with the broker.' },
  {
    key: 'compresslevel',
    shortest: 'compressl',
    type: 'integer',
    range: { min: 0, max: 9 },
    choices: ['Y', 'N', 'YES', 'NO'],
    default: 'N',
    help: 'Compression between server and broker, from 0 (none) to 9.',
  },
  {
    key: 'encryptionlevel',
    shortest: 'encrypt',
    type: 'integer',
    range: { min: 0, max: 2 },
    default: '0',
    help: '1 demands encryption up to the broker, 2 up to the client.',
  },
  {
    key: 'etb_apivers',
    shortest: 'etb_api',
    type: 'integer',
    range: count,
    default: '0',
    help: 'ACI version to use; 0 negotiates it.',
  },
  { key: 'ssl_file', shortest: 'ssl_f', type: 'path', help: 'File with the SSL parameters.' },
  {
    key: 'timeout',
    shortest: 'timeo',
    type: 'integer',
    range: count,
    default: '60',
    help: 'Seconds that a worker waits for a request; a spare worker then ends.',
  },
  {
    key: 'restartcycles',
    shortest: 'r',
    type: 'integer',
    range: count,
    default: '15',
    help: 'How often the server tries to reach a lost broker before it ends.',
  },
  {
    key: 'smhport',
    type: 'integer',
    range: { min: 0, max: 65535 },
    default: '0',
    help: 'The administration port; 0 for none.',
  },
  {
    key: 'workermodel',
    type: 'worker-model',
    default: '(SCALE,1,3)',
    help: '(FIXED,number), or (SCALE,minimum,maximum) to follow the load.',
  },
  {
    key: 'endworkers',
    shortest: 'endw',
    type: 'choice',
    choices: ['N', 'NEVER', 'T', 'TIMEOUT', 'I', 'IMMEDIATELY', 'IMMEDIATLY'],
    default: 'TIMEOUT',
    help: 'When spare workers end. NEVER fixes their number at minworkers.',
  },
  {
    key: 'minworkers',
    shortest: 'minw',
    type: 'integer',
    range: count,
    default: '1',
    help: 'Workers at start, and the fewest that stay.',
  },
  {
    key: 'maxworkers',
    shortest: 'maxw',
    type: 'integer',
    range: { ...count, min: 1 },
    default: '10',
    help: 'The most workers, unless endworkers is NEVER.',
  },
  {
    key: 'tracelevel',
    shortest: 'tracel',
    type: 'choice',
    choices: traceLevels.map(({ label }) => label),
    default: 'None',
    help: 'How much the server traces.',
  },
  {
    key: 'tracedestination',
    shortest: 'traced',
    type: 'path',
    help: 'File for the trace. Each instance needs its own.',
  },
  {
    key: 'traceoption',
    type: 'text',
    default: 'None',
    help: 'STUBLOG adds the log of the broker stub; NOTRUNC traces large buffers whole.',
  },
  {
    key: 'runoption',
    shortest: 'runop',
    type: 'text',
    repeatable: true,
    spaced: true,
    help: 'How data is passed to programs that are called without a stub.',
  },
  {
    key: 'library',
    shortest: 'lib',
    type: 'text',
    spaced: true,
    runsCode: true,
    help: 'Where programs are looked for: up to five of FIX(library) and PREFIX(prefix), joined by "-".',
  },
  { key: 'marshalling', type: 'text', help: 'The language of the called programs.' },
  {
    key: 'deployment',
    type: 'boolean',
    default: 'NO',
    help: 'Whether server mapping files can be deployed through the broker.',
  },
  {
    key: 'extractor',
    type: 'boolean',
    default: 'NO',
    help: 'Whether the IDL extractors may read sources through the broker.',
  },
  { key: 'svm', type: 'text', help: 'Where server mapping files are kept.' },
  { key: 'etblnk', shortest: 'etbl', type: 'text', runsCode: true, help: 'The broker stub to load.' },
];

const everywhere = [
  'brokerid',
  'class',
  'servername',
  'service',
  'userid',
  'password',
  'logon',
  'codepage',
  'compresslevel',
  'encryptionlevel',
  'timeout',
  'restartcycles',
  'smhport',
  'tracelevel',
];

export const olderWorkerKeys = ['endworkers', 'minworkers', 'maxworkers'];

/** The keys that every platform has, and these, with what differs on this one. */
export function cfgCatalogue(keys: string[], differences: Record<string, Partial<Parameter>>): Parameter[] {
  return cfgParameters
    .filter(({ key }) => everywhere.includes(key) || keys.includes(key))
    .map((parameter) => ({ ...parameter, ...differences[parameter.key] }));
}

export const libraryGroup: FormGroup = {
  id: 'LIBRARY',
  label: 'Library',
  fields: keyFields(cfgParameters, 'Library', [['LibrarySearch', 'Search order', 'library']]),
};

export function mappingGroup(containerKey: string, deploymentKey: string): FormGroup {
  const section = 'Server Mapping';
  return {
    id: 'SERVER-MAPPING',
    label: section,
    fields: [
      {
        name: 'MappingContainer',
        label: 'Mapping container',
        section,
        help: 'Where server-side mapping files are kept.',
        input: 'text',
        store: { in: 'key', key: containerKey },
      },
      {
        name: 'Deployment',
        label: 'Deployment service',
        section,
        help: 'Accept mapping files that are deployed through the broker.',
        input: 'switch',
        store: { in: 'key', key: deploymentKey },
      },
    ],
  };
}

function cfgForms(transports: string[], mainframe: boolean, ...own: FormGroup[]) {
  const broker = brokerGroup(
    { brokerId: 'brokerid', user: 'userid', password: 'password', encoding: 'codepage' },
    transports,
  );
  const server = serverGroup({ adminPort: 'smhport', restartCycles: 'restartcycles' }, { mainframe });
  return {
    format: 'cfg' as const,
    groups: [broker, server, traceGroup, ...own],
    wizard: wizardOf(server, broker),
    traceLevels,
  };
}

export const cfgServer = { ...cfgForms(['TCP', 'SSL', 'NET'], false), launch: { config: ['CFG={file}'] } };

export const rpcserverProgram: Program = { name: 'rpcserver', fileOptions: ['CFG=', 'cfg='], defaultFiles: [] };

export const mainframeCfgServer = (transports: string[], own: FormGroup) => ({
  ...cfgForms(transports, true, own),
  mainframe: true,
  startScript: null,
  launch: null,
});
