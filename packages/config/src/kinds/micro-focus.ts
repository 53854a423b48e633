import { cfgCatalogue, cfgServer, mappingGroup, rpcserverProgram } from './cfg-server.ts';
import type { ServerKind } from './kind.ts';

export const microFocus: ServerKind = {
  ...cfgServer,
  id: 'RpcServerMicroFocus',
  label: 'RPC Server for Micro Focus COBOL',
  componentPrefix: 'EntireXCore-RpcServerMicroFocus-',
  configFileName: 'microfocusserver.cfg',
  startScript: 'microfocusserver.bsh',
  program: rpcserverProgram,
  signs: { setting: /^marshalling=.*flavor *= *MF/i, fileName: /microfocus/ },
  parameters: cfgCatalogue(
    ['workermodel', 'ssl_file', 'tracedestination', 'traceoption', 'deployment', 'marshalling', 'svm'],
    {
      workermodel: {
        help: '(FIXED,number) or (SCALE,minimum,maximum[,slowshrink|fastshrink]). A last option noisolation runs COBOL inside the server, which a runtime error then ends.',
      },
      marshalling: { help: 'Must be (LANGUAGE=COBOL,flavor=MF).' },
      svm: { help: '(PATH=folder) of the server-side mapping files. The server must be able to write there.' },
    },
  ),
  initialValues: { marshalling: '(LANGUAGE=COBOL,flavor=MF)' },
  groups: [...cfgServer.groups, mappingGroup('svm', 'deployment')],
};
