import { type CisRecord, decode, type Values } from '../codec/codec.ts';
import { encodeControlBlock } from '../codec/control-block.ts';
import { readText } from '../codec/field-formats.ts';
import { aciError, CisError } from '../errors/cis-error.ts';
import { type AciFunction, type AciOption, aciFunctions, aciOptions } from '../layouts/aci-codes.ts';
import { MAX_FRAME_BYTES } from '../transport/frames.ts';
import type { Transport } from '../transport/transport.ts';

export interface AciRequest {
  option?: AciOption | undefined;
  /** Control block fields, such as SERVICE, CONV-ID and WAIT. */
  fields?: Values<'ETBCB'>;
  send?: Buffer;
  receiveLength?: number;
  /** The limit for the whole call. By default the session's limit plus WAIT. */
  timeoutMs?: number;
}

export interface AciReply {
  control: CisRecord;
  data: Buffer;
  errorText: string;
}

interface CallOptions extends AciRequest {
  timeoutMs: number;
  /** Receives the returned control block, even if the call failed. */
  onControl?(control: CisRecord): void;
}

const OK = '00000000';

/** One call of `broker()`. Any ACI error code is thrown as a CisError. */
export async function aciCall(
  transport: Transport,
  version: number,
  name: AciFunction,
  { option = 'NONE', fields, send = Buffer.alloc(0), receiveLength = 0, timeoutMs, onControl }: CallOptions,
): Promise<AciReply> {
  const { code, since } = aciFunctions[name];
  if (version < since) throw new CisError('unsupported', `${name} needs ACI version ${since}, not ${version}`);
  if (Math.max(send.length, receiveLength) > MAX_FRAME_BYTES / 2) {
    throw new CisError('invalid', `A message holds at most ${MAX_FRAME_BYTES / 2} bytes`);
  }
  const request = encodeControlBlock(version, {
    ...fields,
    FUNCTION: code,
    OPTION: aciOptions[option],
    'SEND-LENGTH': send.length,
    'RECEIVE-LENGTH': receiveLength,
    'ERRTEXT-LENGTH': version >= 9 ? 255 : 40,
    'ERROR-CODE': OK,
  });
  const reply = await transport.call(request, send, timeoutMs);

  // The reply is decoded at the version we sent, because KERNELVERS may overwrite API-VERSION with an unknown one.
  const control = decode('ETBCB', version, reply.control);
  onControl?.(control);
  const errorText = readText(reply.errorText);
  const errorCode = String(control['ERROR-CODE']);
  if (errorCode !== OK) throw aciError(errorCode, errorText);
  if (reply.returnValue !== 0) {
    throw new CisError(
      'stub',
      `${name} returned ${reply.returnValue} without an error code${errorText && `: ${errorText}`}`,
    );
  }
  const length = receiveLength && Number(control['RETURN-LENGTH']);
  if (length > reply.receive.length) {
    throw new CisError('truncation', `The reply has ${length} bytes, but only ${reply.receive.length} arrived`);
  }
  return { control, data: reply.receive.subarray(0, length), errorText };
}
