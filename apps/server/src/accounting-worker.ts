import { parentPort, workerData } from 'node:worker_threads';
import { readAccounting, type SendRequest } from './monitoring/accounting/read-accounting.ts';

const port = parentPort;
if (!port) throw new Error('This program runs as a thread of the console.');

/** Replies come in the order of the requests. */
const waiting: ((reply: never) => void)[] = [];
port.on('message', (reply: unknown) => waiting.shift()?.(reply as never));

const sendRequest: SendRequest = (request, argument) => {
  port.postMessage({ request, argument });
  return new Promise((resolve) => waiting.push(resolve));
};

port.postMessage({ result: await readAccounting(workerData, sendRequest) });
