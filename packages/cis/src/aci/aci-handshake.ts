import { NEWEST_VERSION, type Values } from '../codec/codec.ts';
import { readText, textBytes } from '../codec/field-formats.ts';
import { CisError } from '../errors/cis-error.ts';
import type { Transport } from '../transport/transport.ts';
import { aciCall } from './aci-call.ts';

export interface AciFacts {
  aciVersion: number;
  /** The stub's description of itself. */
  stubVersion: string;
  /** The broker's release, such as `10.7.0.0`. */
  brokerVersion: string;
  /** N: off, Y: on, U: custom exits, L: light; empty when the broker is too old to say. */
  kernelSecurity: string;
}

const API_VERSION_REFUSED = '00200208';
const MAX_SSL_PARAMETERS = 8192;

/** Runs the calls that precede LOGON: it agrees on the ACI version and hands over the SSL parameters. */
export async function handshake(
  transport: Transport,
  identity: Values<'ETBCB'>,
  sslParameters: string | undefined,
  timeoutMs: number,
): Promise<AciFacts> {
  const stubVersion = readText((await aciCall(transport, 2, 'VERSION', { receiveLength: 256, timeoutMs })).data);
  const stubHighest = Math.min(Number(/Highest API Supported\s*=\s*(\d+)/i.exec(stubVersion)?.[1]), NEWEST_VERSION);
  if (!stubHighest) throw new CisError('stub', `The stub does not name its highest ACI version: "${stubVersion}"`);

  const request = { fields: identity, timeoutMs };
  if (sslParameters) {
    const send = textBytes('The SSL parameter text', sslParameters, MAX_SSL_PARAMETERS);
    await aciCall(transport, stubHighest, 'SETSSLPARMS', { ...request, send });
  }

  const askKernelVersion = async ([version = 4, ...older]: number[]): ReturnType<typeof aciCall> => {
    try {
      return await aciCall(transport, version, 'KERNELVERS', request);
    } catch (error) {
      // A broker may refuse a control block that is newer than itself.
      if (older.length && error instanceof CisError && error.code === API_VERSION_REFUSED)
        return askKernelVersion(older);
      throw error;
    }
  };
  const { control, errorText } = await askKernelVersion([
    stubHighest,
    ...[10, 8, 4].filter((version) => version < stubHighest),
  ]);
  return {
    aciVersion: Math.min(stubHighest, Number(control['API-VERSION'])),
    stubVersion,
    brokerVersion: /\d+(\.\d+)+/.exec(errorText)?.[0] ?? errorText,
    kernelSecurity: String(control.KERNELSECURITY ?? ''),
  };
}
