import type { ConfigDocument, Problem } from '../document/document.ts';
import { type ServiceRow, type ServiceValue, serviceTable } from '../services/service-table.ts';
import { brokerValue, hasStore } from '../settings/broker-settings.ts';

interface Broker {
  maxUows: number;
  store: boolean;
  icu: boolean;
}

const rules: (Omit<Problem, 'line'> & {
  name: string;
  applies(set: ServiceValue, row: ServiceRow, broker: Broker): boolean;
})[] = [
  {
    name: 'TRANSLATION',
    applies: ({ value, source }, { attributes: { CONVERSION } }) =>
      source === 'own' && !/^NO$/i.test(value) && !/^(NO)?$/i.test(CONVERSION?.value ?? ''),
    severity: 'warning',
    code: 'translation-ignored',
    message: 'TRANSLATION is ignored, because the service also has CONVERSION.',
    remedy: 'Remove one of them.',
  },
  {
    name: 'CONVERSION',
    applies: ({ value }, _, { icu }) => !icu && /SAGT(RPC|CHA)/i.test(value),
    severity: 'warning',
    code: 'conversion-without-icu',
    message: 'This conversion needs ICU, which ICU-CONVERSION=NO turns off.',
    remedy: 'Set ICU-CONVERSION=YES.',
  },
  {
    name: 'MAX-UOWS',
    applies: ({ value }, _, { maxUows }) => Number(value) > maxUows,
    severity: 'warning',
    code: 'uows-above-broker',
    message: "This MAX-UOWS is above the broker's, which applies instead and is 0 unless it is set.",
    remedy: 'Raise MAX-UOWS in the BROKER section.',
  },
  {
    name: 'DEFERRED',
    applies: ({ value, source }, { attributes }) =>
      source === 'own' && /^Y/i.test(value) && Number(attributes['MAX-UOWS']?.value) === 0,
    severity: 'warning',
    code: 'uows-refused',
    message: 'DEFERRED=YES is for units of work, which MAX-UOWS=0, the default, refuses.',
    remedy: 'Set MAX-UOWS above 0.',
  },
  {
    name: 'STORE',
    applies: ({ value }, _, { store }) => !store && /^BROKER$/i.test(value),
    severity: 'warning',
    code: 'store-without-pstore',
    message: 'STORE=BROKER asks for persistent units of work, but the broker has no persistent store.',
    remedy: 'Set PSTORE=HOT and PSTORE-TYPE.',
  },
];

/** The first wildcard that fits wins, so a narrower one below it never applies. */
function shadowProblems(rows: ServiceRow[]): Problem[] {
  const above = new Map<string, number>();
  return rows.flatMap(({ address, wildcard, line, class: serverClass, server, service }): Problem[] => {
    if (!wildcard || above.has(address)) return [];
    const wider = [serverClass, '*']
      .flatMap((a) => [server, '*'].flatMap((b) => [service, '*'].map((c) => `${a}/${b}/${c}`)))
      .find((candidate) => above.has(candidate));
    above.set(address, line);
    if (!wider) return [];
    const message = `${address} never applies, because ${wider} on line ${above.get(wider)} fits first.`;
    return [{ line, severity: 'warning', code: 'shadowed-wildcard', message, remedy: 'Move it above the wider one.' }];
  });
}

export function serviceProblems(document: ConfigDocument): Problem[] {
  const rows = serviceTable(document);
  const broker = {
    maxUows: Number(brokerValue(document, 'MAX-UOWS')),
    store: hasStore(document),
    icu: !/^N/i.test(brokerValue(document, 'ICU-CONVERSION')),
  };
  const broken = rules.flatMap(({ name, applies, ...problem }) => {
    // A default is reported once, however many services inherit it.
    const lines = rows.flatMap((row) => {
      const set = row.attributes[name];
      return set?.line && applies(set, row, broker) ? [set.line] : [];
    });
    return [...new Set(lines)].map((line) => ({ line, ...problem }));
  });
  return [...broken, ...shadowProblems(rows)];
}
