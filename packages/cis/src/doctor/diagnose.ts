import { endianness } from 'node:os';
import { type Check, type CheckResult, checkResult } from './check.ts';
import { type CheckOptions, LOGON, runChecks, STUB } from './connection-checks.ts';
import { answersAsSandbox } from './sandbox-probe.ts';

interface DoctorOptions extends CheckOptions {
  /** Without a stub library, go on over the sandbox transport if that is what answers. */
  fallBackToSandbox?: boolean;
}

export interface Diagnosis {
  ok: boolean;
  message: string;
  /** The error code of the first failed check. */
  code: string | null;
  checks: Check[];
  /** Text for a bug report, which holds no names, addresses, paths or secrets. */
  report: string;
}

async function examine(options: DoctorOptions): Promise<CheckResult[]> {
  const { transport, brokerId, fallBackToSandbox } = options;
  const results = await runChecks(options);
  const [first, ...rest] = results;
  const noneFound =
    transport.kind === 'stub' &&
    !transport.library &&
    !transport.elsewhere &&
    first?.name === STUB &&
    first.status === 'failed';
  if (!noneFound || !(await answersAsSandbox(brokerId))) return results;
  if (!fallBackToSandbox) {
    return [{ ...first, remedy: 'A sandbox broker answers at this address. Choose the sandbox transport.' }, ...rest];
  }
  const [, ...overSandbox] = await runChecks({ ...options, transport: { kind: 'sandbox' } });
  return [
    checkResult(STUB, 'skipped', 'None was found. A sandbox broker answers here, and needs none.'),
    ...overSandbox,
  ];
}

function summarize(results: CheckResult[]): string {
  const counts = (['passed', 'failed', 'warning', 'unproven', 'skipped'] as const).flatMap((status) => {
    const { length } = results.filter((found) => found.status === status);
    return length ? `${length} ${status === 'warning' ? 'with a warning' : status}` : [];
  });
  return `Checks: ${counts.join(', ')}.`;
}

const formatReport = (results: CheckResult[]) =>
  [
    'EXX Console doctor report',
    `Host: ${process.platform} ${process.arch} ${endianness()}, Node ${process.versions.node}`,
    summarize(results),
    '',
    ...results.map(({ status, name, anonymous }) => `${status.padEnd(9)}${name.padEnd(19)}${anonymous}`),
    '',
  ].join('\n');

/** Checks, without changing anything, whether the console can read a broker. */
export async function diagnose(options: DoctorOptions): Promise<Diagnosis> {
  const results = await examine(options);
  const failed = results.find(({ status }) => status === 'failed');
  const logon = results.find(({ name, status }) => name === LOGON && status === 'passed');
  return {
    ok: !failed,
    message: [logon?.detail, logon && summarize(results), failed?.detail].filter(Boolean).join(' '),
    code: failed?.code ?? null,
    checks: results.map(({ anonymous: _, ...check }) => check),
    report: formatReport(results),
  };
}
