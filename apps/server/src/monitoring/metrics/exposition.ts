/** A metric, and how to read it from a subject. No value, no sample: an unknown figure is never a zero. */
export type Metric<Subject> = [name: string, help: string, read: (subject: Subject) => unknown];

/** Each subject with its rendered labels. */
export type Labelled<Subject> = (readonly [labels: string, subject: Subject])[];

const escaped = (value: string) => value.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n');

export const labels = (values: Record<string, string>) =>
  Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(value)}"`)
    .join(',');

/** Prometheus's text format 0.0.4. */
export function renderMetrics<Subject>(metrics: Metric<Subject>[], subjects: Labelled<Subject>): string {
  let text = '';
  for (const [name, help, read] of metrics) {
    text += `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n`;
    for (const [labelText, subject] of subjects) {
      const value = read(subject);
      if (typeof value === 'boolean' || Number.isFinite(value))
        text += `${name}${labelText && `{${labelText}}`} ${Number(value)}\n`;
    }
  }
  return text;
}
