import { basename } from 'node:path';
import { runBrokerProgram } from './broker/broker-program.ts';
import { runJavaProgram, runRpcserverProgram, runServerProgram } from './servers/server-programs.ts';
import { sendTraceLevel } from './servers/trace-socket.ts';
import { Log } from './shared/log.ts';

type Command = (args: string[], signal: AbortSignal) => Promise<void>;

/** The vendor's programs that this one imitates, keyed by the name of the link through which Node was started. */
const standIns = new Map<string, Command>([
  ['etbnuc', runBrokerProgram],
  ['java', runJavaProgram],
  ['rpcserver', runRpcserverProgram],
]);

const commands = new Map<string, Command>([
  ['broker', runBrokerProgram],
  ['server', runServerProgram],
  ['trace', ([level = '']) => sendTraceLevel(level)],
]);

const standIn = standIns.get(basename(process.argv0));
const args = process.argv.slice(2);
const controller = new AbortController();
for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => controller.abort());

try {
  const command = standIn ?? commands.get(args.shift() ?? '');
  if (!command) throw new Error('Usage: sandbox-process broker FILE | server KIND ARGUMENTS | trace LEVEL');
  await command(args, controller.signal);
} catch (error) {
  new Log(undefined).write('main-1', String(error));
  process.exitCode = 1;
}
// Left to end by itself, Node drops its signal handlers first, and a late SIGTERM would replace the exit code.
process.exit();
