import { usesSsl } from '../parameters/broker-id.ts';
import { olderWorkerKeys } from '../parameters/cfg-parameters.ts';
import { cfgCatalogue, libraryGroup, mainframeCfgServer } from './cfg-server.ts';
import { defineKind } from './kind.ts';

export const ibmI = defineKind({
  ...mainframeCfgServer(['TCP'], libraryGroup),
  id: 'RpcServerIbmI',
  label: 'RPC Server for IBM i',
  componentPrefix: 'EntireXCore-RpcServerIbmI-',
  configFileName: 'RPCSRV_CFG',
  detect: { fileName: /(rpcsrv|server)_cfg/ },
  parameters: cfgCatalogue(
    [...olderWorkerKeys, 'kernelsecurity', 'etb_apivers', 'ssl_file', 'tracedestination', 'library', 'runoption'],
    {
      brokerid: {
        checks: [
          {
            fails: usesSsl,
            severity: 'warning',
            code: 'no-ssl',
            message: 'The RPC server on IBM i is not documented to support SSL.',
            remedy: 'Use TCP.',
          },
        ],
      },
      compresslevel: { default: '0' },
      runoption: {
        default: 'P_SIGNED N_SIGNED DIRECT_CALL',
        help: 'How data is passed without a stub: I2_, I4_, F4_ and F8_ALIGNED, P_SIGNED, N_SIGNED, COBOL_TIME, DIRECT_CALL, C_STRING (NOT_ in front turns one off), NUMERIC_DOUBLE or NON_NUMERIC_DOUBLE.',
      },
    },
  ),
});
