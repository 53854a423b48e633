import { cfgParameters } from '../parameters/cfg-parameters.ts';
import { type Parameter, traceLevels } from '../parameters/parameter.ts';
import type { FormGroup, Program } from './kind.ts';
import { rpcServer } from './kind.ts';
import { brokerGroup, keyFields, serverGroup, traceGroup, wizardOf } from './shared-forms.ts';

const commonKeys = [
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

/** Lists a platform's parameters: the common ones plus `keys`, with the platform's differences applied. */
export function cfgCatalogue(keys: string[], differences: Record<string, Partial<Parameter>>): Parameter[] {
  return cfgParameters
    .filter(({ key }) => commonKeys.includes(key) || keys.includes(key))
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
    ...rpcServer,
    format: 'cfg' as const,
    writesTraceFiles: true,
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
