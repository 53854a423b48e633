import { createInterface } from 'node:readline';

/** Reads a line from the terminal without showing it. */
export function askSecret(label: string): Promise<string> {
  // Without an output stream nothing is echoed.
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(`${label}: `);
  return new Promise<string>((resolve, reject) => {
    reader.once('line', resolve).once('close', () => reject(new Error('Cancelled before the logon.')));
  }).finally(() => {
    reader.close();
    process.stderr.write('\n');
  });
}
