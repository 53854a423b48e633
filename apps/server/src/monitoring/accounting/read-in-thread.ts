import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { ReadResult, ReadTask, WorkerRequests } from './read-accounting.ts';

type WorkerMessage = { result: ReadResult } | { request: keyof WorkerRequests; argument: never };

/** Tests run this file from the source tree. The product runs it from the bundle, which lies beside the worker. */
const WORKER_FOLDER = import.meta.url.endsWith('.ts') ? '../../../dist' : '.';
const WORKER_FILE = new URL(`${WORKER_FOLDER}/accounting-worker.js`, import.meta.url);

/** Reads a file in a thread, whose requests are answered one at a time, and which is never far ahead of the disk. */
export async function readInThread(task: ReadTask, requests: WorkerRequests, signal: AbortSignal): Promise<ReadResult> {
  signal.throwIfAborted();
  const worker = new Worker(WORKER_FILE, {
    workerData: task,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: 96, maxYoungGenerationSizeMb: 6 },
  });
  try {
    for await (const [message] of on(worker, 'message', { signal }) as AsyncIterable<[WorkerMessage]>) {
      if ('result' in message) return message.result;
      const reply = await requests[message.request](message.argument);
      // Copied pieces would pile up in this thread, which makes too little other garbage to collect them.
      const owned = reply instanceof Uint8Array && reply.byteLength === reply.buffer.byteLength && reply.length > 0;
      worker.postMessage(reply, owned ? [reply.buffer as ArrayBuffer] : []);
    }
    throw new Error('The reading thread ended early.');
  } finally {
    await worker.terminate();
  }
}
