import { cfgCatalogue, cfgServer, mappingGroup, rpcserverProgram } from './cfg-server.ts';
import { defineKind } from './kind.ts';

export const microFocus = defineKind({
  ...cfgServer,
  id: 'RpcServerMicroFocus',
  label: 'RPC Server for Micro Focus COBOL',
  componentPrefix: 'EntireXCore-RpcServerMicroFocus-',
  configFileName: 'microfocusserver.cfg',
  startScript: 'microfocusserver.bsh',
  program: rpcserverProgram,
  detect: { setting: /^marshalling=.*flavor *= *MF/i, fileName: /microfocus/ },
  parameters: cfgCatalogue(
    ['workermodel', 'ssl_file', 'tracedestination', 'traceoption', 'deployment', 'marshalling', 'svm'],
    {
      workermodel: {
        help: '(FIXED,number) or (SCALE,minimum,maximum[,slowshrink|fastshrink]). A last option noisolation runs COBOL inside the server, which a runtime error then ends.',
      },
      marshalling: {
        help: 'Must be (LANGUAGE=COBOL,flavor=MF).',
        checks: [
          {
            fails: (value) => !/flavor *= *MF/i.test(value),
            severity: 'warning',
            code: 'wrong-marshalling',
            message: 'Micro Focus programs need their own marshalling.',
            remedy: 'Write marshalling=(LANGUAGE=COBOL,flavor=MF).',
          },
        ],
      },
      svm: { help: '(PATH=folder) of the server-side mapping files. The server must be able to write there.' },
    },
  ),
  mappingFolder: { key: 'svm', example: '(PATH=svm)', path: /\bPATH\s*=\s*["']?(.*?)["']?\s*\)?$/i },
  initialValues: { marshalling: '(LANGUAGE=COBOL,flavor=MF)' },
  groups: [...cfgServer.groups, mappingGroup('svm', 'deployment')],
});
