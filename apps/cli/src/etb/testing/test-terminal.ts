import { Command } from 'commander';
import { onTestFinished } from 'vitest';
import { describeFailure } from '../../remote/exit.ts';
import { etbCommands } from '../commands.ts';
import type { Terminal } from '../terminal.ts';

/** Starts a command line in this process. `result` collects its output while it runs. */
export function start(
  { url, token }: { url: string; token: string },
  line: string | string[],
  own: Partial<Terminal> = {},
) {
  const stop = new AbortController();
  const result = { out: '', err: '', code: 0 };
  const terminal: Terminal = {
    env: { EXXC_URL: url, EXXC_TOKEN: token },
    isScreen: false,
    signal: stop.signal,
    note(text) {
      result.err += `${text}\n`;
    },
    ...own,
    async write(text) {
      result.out += text;
      await own.write?.(text);
    },
  };
  const program = new Command();
  for (const command of etbCommands(terminal))
    program.addCommand(command.exitOverride().configureOutput({ writeErr() {} }));
  const ended = program.parseAsync(typeof line === 'string' ? line.split(' ') : line, { from: 'user' }).then(
    () => result,
    (error: unknown) => {
      const { exitCode, message } = describeFailure(error);
      return Object.assign(result, { code: exitCode, err: result.err + message });
    },
  );
  onTestFinished(() => stop.abort());
  return { result, ended };
}

export const run = (...call: Parameters<typeof start>) => start(...call).ended;
