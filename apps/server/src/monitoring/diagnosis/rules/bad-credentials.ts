import { isSecurityUnavailable } from '@exx/cis';
import { type Patient, restart, setting, type Verdict } from './finding.ts';

export function badCredentials({ entry, view, refusal }: Patient): Verdict | undefined {
  if (!refusal?.code.startsWith('0008') || isSecurityUnavailable(refusal.code)) return undefined;
  return {
    cause: 'bad-credentials',
    severity: 'critical',
    title: `The broker refuses the credentials of ${view.name}`,
    explanation: `Its logon failed with ${refusal.code}. Correct its user or password before you start it again: repeated failures can revoke the user.`,
    evidence: { User: entry.settings?.userId, 'In its log': refusal.line },
    remedies: [...setting(entry, 'BROKER', 'Open the credentials'), restart(entry)],
  };
}
