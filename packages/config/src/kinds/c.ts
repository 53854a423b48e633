import { olderWorkerKeys } from '../parameters/cfg-parameters.ts';
import { borrowed } from './borrowed.ts';
import { cfgCatalogue, cfgServer, libraryGroup, rpcserverProgram } from './cfg-server.ts';
import { defineKind } from './kind.ts';

/** The vendor's table for UNIX, Windows and IBM i has every key but these, which are those of Micro Focus. */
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
  parameters: borrowed(parameters, {
    knownDefaults: parameters.map(({ key }) => key).filter((key) => !fromMicroFocus.includes(key)),
    // Not workermodel: its form is the same on every platform that has it, and any .cfg file may be taken for C's.
    unconfirmed: ['traceoption', 'marshalling'],
  }),
  groups: [...cfgServer.groups, libraryGroup],
});
