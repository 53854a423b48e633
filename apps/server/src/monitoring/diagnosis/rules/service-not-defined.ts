import { effectiveAttributes } from '@exx/config';
import { type Patient, restart, setting, type Verdict } from './finding.ts';

export function serviceNotDefined({ entry, view, brokerEntry, refusal, crashed }: Patient): Verdict | undefined {
  const { name, address, broker } = view;
  const attributes = (brokerEntry?.run?.config ?? brokerEntry?.config)?.document;
  const defined = attributes?.definitions.map((definition) => definition.address) ?? [];
  // A variable may turn out to be this address.
  const absent =
    attributes && !defined.some((other) => other.includes('$')) && !effectiveAttributes(attributes, address ?? '');
  if (refusal ? refusal.code !== '00210043' : !absent || crashed) return undefined;
  const lookalike = absent && defined.find((other) => other.toLowerCase() === address?.toLowerCase());
  return {
    cause: 'service-not-defined',
    severity: 'critical',
    title: `The service of ${name} is not defined at the broker`,
    explanation: `${broker ?? 'Its broker'} does not know ${address}. Correct the address, or define it in the attribute file.`,
    evidence: {
      'Attribute file': absent && `No definition in ${brokerEntry?.row.configFile} covers ${address}.`,
      'Letter case counts': lookalike && `It defines ${lookalike}.`,
      'In its log': refusal?.line,
    },
    remedies: [
      ...setting(entry, 'SERVER', 'Open the address'),
      ...setting(brokerEntry, 'SERVICES', "Open the broker's services"),
      restart(entry),
    ],
  };
}
