import { olderWorkerKeys } from '../parameters/cfg-parameters.ts';
import { cfgCatalogue, mainframeCfgServer, mappingGroup } from './cfg-server.ts';
import { defineKind } from './kind.ts';

export const batchVse = defineKind({
  ...mainframeCfgServer(['TCP', 'NET'], mappingGroup('svm', 'deployment')),
  id: 'RpcServerBatchVse',
  label: 'RPC Server for Batch (z/VSE)',
  componentPrefix: 'EntireXCore-RpcServerBatchVse-',
  configFileName: 'RPCPARM.CFG',
  detect: { setting: /^etblnk=BKIMB/i, fileName: /rpcparm/ },
  maxWorkers: 16,
  parameters: cfgCatalogue(
    ['workermodel', ...olderWorkerKeys, 'deployment', 'etblnk', 'marshalling', 'runoption', 'svm'],
    {
      etblnk: { default: 'BKIMB' },
      marshalling: { default: 'COBOL', help: 'The language of the called programs: (LANGUAGE=COBOL) or (LANGUAGE=C).' },
      svm: { default: 'ERXSVM', help: 'DLBL name of the VSAM file with the server-side mappings, or NO.' },
    },
  ),
});
