import { cfgCatalogue, mainframeCfgServer, mappingGroup } from './cfg-server.ts';
import { defineKind } from './kind.ts';
import { markUnconfirmed } from './mark-unconfirmed.ts';

const parameters = cfgCatalogue(
  ['workermodel', 'kernelsecurity', 'deployment', 'extractor', 'marshalling', 'runoption', 'svm'],
  {
    marshalling: { help: 'The language of the called programs: (LANGUAGE=COBOL) or (LANGUAGE=C).' },
    svm: { help: 'How server-side mapping files are used, such as PREFERRED.' },
  },
);

export const bs2000 = defineKind({
  ...mainframeCfgServer(['TCP', 'NET'], mappingGroup('svm', 'deployment')),
  id: 'RpcServerBs2000',
  label: 'RPC Server for BS2000',
  componentPrefix: 'EntireXCore-RpcServerBs2000-',
  configFileName: 'RPC-CONFIG',
  // The manual of release 10.8 spells the name with an underscore.
  detect: { setting: /^(svm=PREFERRED|codepage=EDF)/i, fileName: /rpc[-_]config/ },
  parameters: markUnconfirmed(parameters, {
    knownDefaults: ['restartcycles'],
    unconfirmed: ['compresslevel', 'encryptionlevel', 'runoption'],
  }),
});
