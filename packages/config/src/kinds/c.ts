import { olderWorkerKeys } from '../parameters/cfg-parameters.ts';
import { cfgCatalogue, cfgServer, libraryGroup, rpcserverProgram } from './cfg-server.ts';
import { defineKind } from './kind.ts';
import { markUnconfirmed } from './mark-unconfirmed.ts';

/** These keys are taken from Micro Focus, because the vendor's table for UNIX, Windows and IBM i lacks them. */
const fromMicroFocus = ['workermodel', 'traceoption', 'marshalling'];

const parameters = cfgCatalogue(
  [
    ...fromMicroFocus,
    ...olderWorkerKeys,
    'kernelsecurity',
    'etb_apivers',
    'ssl_file',
    'tracedestination',
    'runoption',
    'library',
  ],
  { compresslevel: { default: '0' }, library: { default: 'PREFIX(D) - PREFIX()' } },
);

export const c = defineKind({
  ...cfgServer,
  id: 'RpcServerC',
  label: 'RPC Server for C',
  componentPrefix: 'EntireXCore-RpcServerC-',
  configFileName: 'cserver.cfg',
  startScript: 'cserver.bsh',
  program: rpcserverProgram,
  detect: { fileName: /cserver/, fallback: true },
  parameters: markUnconfirmed(parameters, {
    knownDefaults: parameters.map(({ key }) => key).filter((key) => !fromMicroFocus.includes(key)),
    // workermodel counts as confirmed: it has the same form on every platform, and C is the fallback for any .cfg file.
    unconfirmed: ['traceoption', 'marshalling'],
  }),
  groups: [...cfgServer.groups, libraryGroup],
});
