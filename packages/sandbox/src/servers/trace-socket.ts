import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Log } from '../shared/log.ts';

export const TRACE_COMMAND = 'trace.sh';
/** Where a trace command may be, relative to the instance folder: in that folder or in the installation's `bin`. */
const TRACE_COMMANDS = [TRACE_COMMAND, `../../../bin/${TRACE_COMMAND}`];
/** The path is relative to the instance folder, because a socket's path holds only about 100 characters. */
const SOCKET = '.trace.sock';
const isLevel = (value: string) => /^[0-3]$/.test(value);

/** Lets a trace command, if there is one, change the log's level. Returns a function that stops listening. */
export function acceptTraceCommands(log: Log): () => void {
  if (!TRACE_COMMANDS.some((path) => existsSync(path))) return () => {};
  rmSync(SOCKET, { force: true });
  const server = createServer((socket) => {
    socket.on('error', () => socket.destroy());
    socket.once('data', (data) => {
      if (isLevel(`${data}`)) {
        log.level = Number(`${data}`);
        log.write('main-1', `Level changed to ${log.level}`);
        log.trace(1, 'main-1', 'is on');
      }
      socket.end(String(log.level));
    });
  });
  // Another server that starts in the same folder at the same moment may win the socket.
  server.on('error', (error) => log.write('main-1', `Trace commands are not accepted: ${error.message}`));
  server.listen(SOCKET).unref();
  return () => server.close();
}

export async function sendTraceLevel(level: string): Promise<void> {
  if (!isLevel(level)) throw new Error(`Usage: ${TRACE_COMMAND} LEVEL, with a level from 0 to 3`);
  const socket = connect(SOCKET);
  await once(socket, 'connect').catch(() => {
    throw new Error('The server is not running');
  });
  socket.write(level);
  if ((await text(socket)) !== level) throw new Error('The server did not change its level');
}
