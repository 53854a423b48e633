import { type Patient, restart, type Verdict } from './finding.ts';

export function processDead({ entry, view: { name, failure }, refusal }: Patient): Verdict | undefined {
  if (!failure || entry.run) return undefined;
  const { message, exitCode, signal } = failure;
  const hint = signal === 'SIGKILL' ? ' Someone killed it, or the system did when it ran out of memory.' : '';
  return {
    cause: 'process-dead',
    severity: 'critical',
    title: `The process of ${name} is dead`,
    explanation: message + hint,
    evidence: { 'Exit code': exitCode?.toString(), Signal: signal, 'In its log': refusal?.line },
    remedies: [restart(entry)],
  };
}
