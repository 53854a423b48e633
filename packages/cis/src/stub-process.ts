// Runs as a child process, so that a stub that crashes or hangs cannot take the console with it.
// Calls are synchronous because the stub ties the logon and the SSL parameters to the OS thread.
import { Worker } from 'node:worker_threads';
import { decode } from './codec/codec.ts';
import type { Frame } from './transport/frames.ts';
import type { StubAnswer, StubRequest } from './transport/stub-transport.ts';

type BrokerFunction = (control: Buffer, send: Buffer, receive: Buffer, errorText: Buffer) => number;

// The main thread cannot notice the parent's death while it hangs in the stub, so another thread watches.
const watchdog = `setInterval(() => {
  const parent = ${Number(process.argv[2])};
  try {
    if (process.ppid === parent) return void process.kill(parent, 0);
  } catch {}
  process.kill(process.pid, 'SIGKILL');
}, 500)`;
new Worker(watchdog, { eval: true }).unref();

let broker: BrokerFunction | undefined;

async function load(candidates: string[]): Promise<string> {
  const { default: koffi } = await import('koffi');
  const failures: string[] = [];
  for (const candidate of candidates) {
    try {
      // Node exports its own OpenSSL and zlib, which the stub would otherwise bind to in place of those it ships with.
      // koffi ignores `deep` where the platform has no RTLD_DEEPBIND.
      const library = koffi.load(candidate, { deep: true });
      broker = library.func('int broker(void *control, void *send, void *receive, void *errorText)');
      return candidate;
    } catch (error) {
      failures.push(`${candidate} (${(error as Error).message})`);
    }
  }
  throw new Error(
    `Cannot load the EntireX stub library. Tried ${failures.join(', ')}. ` +
      'Give the full path of the library, or set EXXDIR and the library search path for the console.',
  );
}

/** Copies into a buffer with spare zeros, because the stub needs four real buffers and may append a NUL. */
const paddedBuffer = (length: number, content: Buffer = Buffer.alloc(0)) => Buffer.concat([content], length + 256);

function call(stub: BrokerFunction, request: Buffer, send: Buffer): Frame {
  const asked = decode('ETBCB', 1, request);
  const receiveLength = Number(asked['RECEIVE-LENGTH']);
  const errorTextLength = Number(asked['ERRTEXT-LENGTH']);
  const control = paddedBuffer(request.length, request);
  const receive = paddedBuffer(receiveLength);
  const errorText = paddedBuffer(errorTextLength);
  const returnValue = stub(control, paddedBuffer(send.length, send), receive, errorText);
  return {
    control: control.subarray(0, request.length),
    send: Buffer.alloc(0),
    receive: receive.subarray(0, Math.min(receiveLength, Number(decode('ETBCB', 1, control)['RETURN-LENGTH']))),
    errorText: errorText.subarray(0, errorTextLength),
    returnValue,
  };
}

async function handle(request: StubRequest): Promise<StubAnswer> {
  if (request.type === 'load') return { type: 'ready', library: await load(request.candidates) };
  if (!broker) throw new Error('The stub library is not loaded');
  return { type: 'reply', frame: call(broker, request.control, request.send) };
}

const answer = (message: StubAnswer) => process.send?.(message);

process.on('message', (request: StubRequest) => {
  handle(request).then(answer, (error: Error) => answer({ type: 'failed', message: error.message }));
});
// An orderly exit would run the library's clean-up code, which may hang too.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
answer({ type: 'ready' });
