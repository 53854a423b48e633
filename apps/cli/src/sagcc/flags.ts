import { Command, InvalidArgumentError, Option } from 'commander';
import { parseChoice } from '../remote/suggest.ts';
import { formats, type OutputFormat } from './table.ts';

export interface SagccFlags {
  format?: OutputFormat;
  output?: string;
  input?: string;
  expectedValues?: RegExp[];
  wait: number;
  checkEvery: number;
  syncJob?: boolean;
}

export const secondsFrom = (least: number) => (text: string) => {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) >= least && Number(text) <= 86_400) return Number(text);
  throw new InvalidArgumentError(`Give seconds from ${least} to 86400.`);
};

/** Parses the -e values into patterns that match whole words, so that ONLINE is not found in CICSONLINE. */
function parseExpectedValues(text: string): RegExp[] {
  return text.split(/,(?!\d*\})/).map((value) => {
    if (!value.trim()) throw new InvalidArgumentError('An expected value is empty.');
    try {
      return new RegExp(`(?:(?<!\\w)|(?!\\w))(?:${new RegExp(value.trim()).source})(?:(?!\\w)|(?<!\\w))`, 'm');
    } catch {
      throw new InvalidArgumentError(`${value} is no regular expression.`);
    }
  });
}

function refuseLogin(): never {
  throw new Error('-s, -u and -p are not supported. Set EXXC_URL and EXXC_TOKEN instead.');
}

const examplesText = (examples: string[]) => `\nExamples:\n${examples.map((line) => `  exxc ${line}`).join('\n')}`;

const examplesOf = new WeakMap<Command, string[]>();

function withExamples(command: Command, examples: string[]): Command {
  examplesOf.set(command, examples);
  return command.addHelpText('after', examplesText(examples));
}

/** A command that only groups subcommands. Its help shows the first example of each. */
export function commandGroup(name: string, description: string, ...commands: Command[]): Command {
  const parent = new Command(name).description(description);
  for (const command of commands) parent.addCommand(command);
  return withExamples(
    parent,
    commands.flatMap((command) => examplesOf.get(command)?.slice(0, 1) ?? []),
  );
}

/** A command with Command Central's common flags. */
export function leafCommand(name: string, description: string, examples: string[]): Command {
  const command = new Command(name)
    .description(description)
    .option('-f, --format <format>', `${formats.join(', ')} (default: by the extension of -o, or tsv)`, (word) =>
      parseChoice('format', word, formats),
    )
    .option('-o, --output <file>', 'write the result to a file')
    .option(
      '-e, --expected-values <values>',
      'wait for these in the result: A,B is both, A|B is either',
      parseExpectedValues,
    )
    .option('-w, --wait <seconds>', 'how long -e and -j wait before exit code 10', secondsFrom(0), 120)
    .option('-c, --check-every <seconds>', 'the pause between their checks', secondsFrom(0.1), 1)
    .option('-j, --sync-job', 'wait until the job, if there is one, has ended');
  for (const flags of ['-s, --server <url>', '-u, --username <user>', '-p, --password <password>']) {
    command.addOption(new Option(flags).hideHelp().argParser(refuseLogin));
  }
  return withExamples(command, examples);
}

export const withComponentArguments = (command: Command): Command =>
  command.argument('<node>', 'the installation, such as local').argument('<component>', 'its component id');

/** The installation and component that the examples in the help use. */
export const EXAMPLE_COMPONENT = 'local EntireXCore-RpcServerImsConnect-Payroll';
