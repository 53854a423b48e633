import { connect, type Socket } from 'node:net';
import { aciError, CisError } from '../errors/cis-error.ts';
import { encodeFrame, type Frame, FrameReader } from './frames.ts';
import { PendingReply } from './pending-reply.ts';
import type { Transport } from './transport.ts';

/** The code that a real stub gives when the broker is down. */
const UNREACHABLE = '02150148';

function sandboxPort(brokerId: string): number {
  const port = Number(/^(?:127\.0\.0\.1|localhost):(\d{1,5})(?::TCP)?$/i.exec(brokerId)?.[1]);
  if (port >= 1 && port <= 65_535) return port;
  throw new CisError('invalid', 'A sandbox broker ID is 127.0.0.1:PORT. Any other broker needs the stub transport.');
}

export class SandboxTransport implements Transport {
  readonly #reply = new PendingReply<Frame>();
  #socket: Socket | undefined;

  constructor(private readonly brokerId: string) {}

  async open(): Promise<void> {
    if (this.#socket) return;
    // The first call waits for the connection, under its own time limit.
    const socket = connect({ host: '127.0.0.1', port: sandboxPort(this.brokerId), noDelay: true });
    const reader = new FrameReader();
    const fail = (error: CisError) => this.#socket === socket && this.#drop(error);
    this.#socket = socket;
    socket.on('error', (error: NodeJS.ErrnoException) => fail(this.#unreachable(error.code ?? error.message)));
    socket.on('close', () => fail(this.#unreachable('connection closed')));
    socket.on('data', (chunk: Buffer) => {
      try {
        for (const frame of reader.push(chunk)) this.#reply.resolve(frame);
      } catch {
        fail(this.#unreachable('what answers there is not a sandbox broker'));
      }
    });
  }

  async call(control: Buffer, send: Buffer, timeoutMs: number): Promise<Frame> {
    if (!this.#socket) throw this.#unreachable('connection closed');
    this.#socket.write(encodeFrame({ control, send }));
    return this.#reply.wait(timeoutMs, () =>
      this.#drop(new CisError('timeout', `Broker ${this.brokerId} did not answer within ${timeoutMs} ms`)),
    );
  }

  async close(): Promise<void> {
    this.#drop(new CisError('closed', 'The broker connection was closed'));
  }

  #unreachable(reason: string): CisError {
    return aciError(UNREACHABLE, `${this.brokerId}: ${reason}`);
  }

  #drop(error: CisError): void {
    this.#socket?.destroy();
    this.#socket = undefined;
    this.#reply.reject(error);
  }
}
