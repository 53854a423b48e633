import { type FormField, kpisOf, type ServerKind } from '@exx/config';

export const KPI_TYPE = 'EXX-MONITORING-KPIS';

const PARTS = [
  ['max', 'maximum', 'The number that counts as 100%.'],
  ['marginal', 'marginal', 'The share of the maximum at which the alert is marginal, such as 0.80.'],
  ['critical', 'critical', 'The share of the maximum at which the alert is critical, such as 0.95.'],
] as const;

export const kpiFields = ({ id }: ServerKind) =>
  kpisOf(id).flatMap(({ number, label: section }) =>
    PARTS.map(([part, word, help]): FormField => {
      const key = `entirex.generic.kpi.${number}.${part}`;
      const label = `${section} ${word}`;
      return { name: key, label, section, help, input: 'number', required: true, store: { in: 'key', key } };
    }),
  );
