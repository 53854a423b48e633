import { writeFile } from 'node:fs/promises';
import { type Diagnosis, diagnose } from '@exx/cis';
import { Command, InvalidArgumentError, Option } from 'commander';
import { askSecret } from './ask-secret.ts';
import { printLine } from './config-file.ts';

interface DoctorOptions {
  stub?: string;
  sandbox?: boolean;
  user: string;
  timeout: number;
  json?: boolean;
  report?: string;
}

const SECRETS = `
Secrets are never flags. They come from these variables, or from a prompt when they are needed:
  EXXC_BROKER_PASSWORD        the user's password
  EXXC_BROKER_SSL_PARAMETERS  the part of a broker ID after "?"`;

function seconds(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 600) return Number(text);
  throw new InvalidArgumentError('Give 1 to 600 seconds.');
}

function checklist({ ok, checks }: Diagnosis): string[] {
  const width = Math.max(...checks.map(({ name }) => name.length)) + 2;
  const lines = checks.flatMap(({ status, name, detail, remedy }, at) => [
    `${(status === 'failed' ? 'FAILED' : status).padEnd(10)}${name.padEnd(width)}${detail}`,
    ...(remedy && remedy !== checks[at - 1]?.remedy ? [`${' '.repeat(10 + width)}Next: ${remedy}`] : []),
  ]);
  const failed = checks.filter(({ status }) => status === 'failed').length;
  return [...lines, '', ok ? 'The console can read this broker.' : `${failed} check${failed > 1 ? 's' : ''} failed.`];
}

export function doctorCommand(): Command {
  const command = new Command('doctor')
    .description('check, read-only and without a console, that a broker can be read; exits 1 on a failure')
    .argument('<broker-id>', 'such as host:1971')
    .option('--stub <file>', 'the EntireX stub library (default: the library search path, then EXXDIR)')
    .addOption(new Option('--sandbox', 'reach a sandbox broker without a stub').conflicts('stub'))
    .option('--user <id>', 'the user to log on as', 'EXXC')
    .option('--timeout <seconds>', 'the limit for each call', seconds, 10)
    .option('--json', 'print the checklist as JSON')
    .option('--report <file>', 'save a report without names, addresses, paths or secrets')
    .addHelpText('after', SECRETS);

  return command.action(async (brokerId: string, { stub, sandbox, user, timeout, json, report }: DoctorOptions) => {
    if (brokerId.includes('?')) command.error('Put the part after "?" into EXXC_BROKER_SSL_PARAMETERS: it is secret.');
    const { EXXC_BROKER_PASSWORD: password, EXXC_BROKER_SSL_PARAMETERS: ssl } = process.env;
    const ask = process.stdin.isTTY ? askSecret : undefined;
    const result = await diagnose({
      brokerId: brokerId.trim(),
      transport: sandbox ? { kind: 'sandbox' } : { kind: 'stub', library: stub },
      fallBackToSandbox: true,
      user,
      password,
      askPassword: ask && password === undefined ? () => ask(`Password of ${user}`) : undefined,
      sslParameters: ssl ?? (/^ssl:\/\/|:ssl$/i.test(brokerId) ? await ask?.('SSL parameters') : undefined),
      timeoutMs: timeout * 1000,
    });
    if (!result.ok) process.exitCode = 1;
    if (json) command.configureOutput().writeOut?.(`${JSON.stringify(result, null, 2)}\n`);
    else for (const line of checklist(result)) printLine(command, 'writeOut', line);
    if (report) {
      await writeFile(report, result.report);
      printLine(command, 'writeErr', `The report is in ${report}.`);
    }
  });
}
