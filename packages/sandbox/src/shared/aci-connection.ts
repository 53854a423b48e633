import { randomBytes } from 'node:crypto';
import { connect, type Socket } from 'node:net';
import { threadId } from 'node:worker_threads';
import {
  type AciFunction,
  type AciOption,
  aciFunctions,
  aciOptions,
  type CisRecord,
  decodeControlBlock,
  encodeControlBlock,
  encodeFrame,
  type Frame,
  FrameReader,
  NEWEST_VERSION,
  type Values,
} from '@exx/cis';
import { parseBrokerId } from '@exx/config';

export const OK = '00000000';
export const UNREACHABLE = '02150148';

export interface ConnectionSettings {
  brokerId: string;
  userId: string;
  password?: string | undefined;
}

export interface AciResponse {
  code: string;
  text: string;
  control: CisRecord;
  data: Buffer;
}

export function addressFields(address: string): Values<'ETBCB'> {
  const [serverClass, server, service] = address.split('/');
  return { 'SERVER-CLASS': serverClass, 'SERVER-NAME': server, SERVICE: service };
}

function portOf(brokerId: string): number {
  const { host = '', port, transport } = parseBrokerId(brokerId) ?? {};
  if (port && transport === 'TCP' && /^(localhost|127\.0\.0\.1)$/i.test(host)) return port;
  // What follows the "?" may hold passwords.
  throw new Error(`The sandbox reaches brokers only over TCP on 127.0.0.1, not ${brokerId.split('?')[0]}`);
}

/**
 * A sandbox server's or client's connection. Unlike the console's AciSession it returns error codes with their data,
 * as servers need for attach notices, shows its token, and works without a LOGON. One call at a time.
 */
export class AciConnection {
  readonly token = randomBytes(8).toString('hex');
  readonly #socket: Socket;
  readonly #closing = new AbortController();
  readonly closed = this.#closing.signal;
  #resolve: ((frame?: Frame) => void) | undefined;

  constructor(readonly login: ConnectionSettings) {
    const reader = new FrameReader();
    this.#socket = connect({ host: '127.0.0.1', port: portOf(login.brokerId), noDelay: true })
      .on('error', () => this.close())
      .on('close', () => {
        this.#closing.abort();
        this.#resolve?.();
      })
      .on('data', (chunk) => {
        try {
          for (const frame of reader.push(chunk)) this.#resolve?.(frame);
        } catch {
          this.close();
        }
      });
  }

  async call(name: AciFunction, fields: Values<'ETBCB'> = {}, send?: Buffer, option: AciOption = 'NONE') {
    const control = encodeControlBlock(NEWEST_VERSION, {
      FUNCTION: aciFunctions[name].code,
      OPTION: aciOptions[option],
      'USER-ID': this.login.userId,
      PASSWORD: this.login.password,
      TOKEN: this.token,
      // A real stub tells the broker its process outside the control block.
      ENVIRONMENT: `PID ${process.pid} ${threadId}`,
      'SEND-LENGTH': send?.length,
      'RECEIVE-LENGTH': 32_000,
      'ERRTEXT-LENGTH': 255,
      ...fields,
    });
    const frame = await new Promise<Frame | undefined>((resolve) => {
      this.#resolve = resolve;
      if (this.#socket.destroyed) resolve(undefined);
      else this.#socket.write(encodeFrame({ control, send }));
    });
    return this.#replyOf(frame);
  }

  /** Makes a call, and throws if the broker returns an error code. */
  async callOrThrow(...call: Parameters<AciConnection['call']>): Promise<CisRecord> {
    const { code, text, control } = await this.call(...call);
    if (code !== OK) throw new Error(`${call[0]} failed: ${code} ${text}`);
    return control;
  }

  close(): void {
    this.#socket.destroy();
  }

  #replyOf(frame: Frame | undefined): AciResponse {
    if (!frame) return { code: UNREACHABLE, text: 'The broker is not reachable', control: {}, data: Buffer.alloc(0) };
    const control = decodeControlBlock(frame.control);
    return {
      code: String(control['ERROR-CODE']),
      text: frame.errorText.toString('latin1'),
      control,
      data: frame.receive,
    };
  }
}
