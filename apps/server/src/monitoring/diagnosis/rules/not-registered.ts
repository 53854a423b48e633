import { type Patient, restart, type Verdict } from './finding.ts';

/** What is left when no other rule knows why a running process is not seen at a broker. */
export function notRegistered({ entry, view: { name, status, statusReason }, poller, refusal }: Patient): Verdict {
  const setup = { type: 'setup', instance: entry.ref } as const;
  const common = { explanation: statusReason ?? '', evidence: { 'In its log': refusal?.line } };
  if (status === 'UNKNOWN') {
    return {
      ...common,
      cause: 'unwatched',
      severity: 'warning',
      title: `The console cannot tell whether ${name} works`,
      remedies: poller ? [setup] : [{ type: 'broker', broker: null }, setup],
    };
  }
  return {
    ...common,
    cause: 'not-registered',
    severity: 'critical',
    title: `${name} runs, but ${entry.controlMode === 'broker' ? 'does not answer' : 'is not registered'}`,
    remedies: [restart(entry), setup],
  };
}
