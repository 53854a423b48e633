import { parseBrokerId, sameBroker } from '@exx/config';
import { type Patient, restart, setting, type Verdict } from './finding.ts';

export function wrongBroker({ entry, view, poller, refusal }: Patient): Verdict | undefined {
  const written = entry.settings?.brokerId ?? '';
  if (!refusal?.code.startsWith('0215') || (poller && sameBroker(written, poller.row.brokerId))) return undefined;
  // Not the broker ID as written, which may hold a key password.
  const id = parseBrokerId(written);
  const place = id ? [id.host, id.port].filter(Boolean).join(':') : 'an invalid broker ID';
  return {
    cause: 'wrong-broker',
    severity: 'critical',
    title: `${view.name} seems to call the wrong broker`,
    explanation: `It gets no answer at ${place}, and the console reads no broker there. Correct its broker's host and port.`,
    evidence: { 'Its config names': place, 'In its log': refusal.line },
    remedies: [...setting(entry, 'BROKER', 'Open the broker setting'), restart(entry)],
  };
}
