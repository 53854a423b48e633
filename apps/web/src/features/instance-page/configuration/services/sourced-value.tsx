import type { AttributeSource, ServiceValue } from '@exx/config';
import { Text } from '@mantine/core';

const SOURCES: Record<AttributeSource, string> = {
  own: 'own',
  section: 'section default',
  broker: 'broker default',
  'built-in': 'built-in',
};

/** Shows an effective value with its source below it. `exact` adds the source's attribute name and line. */
export function SourcedValue({ value, exact = false }: { value: ServiceValue | undefined; exact?: boolean }) {
  if (!value) {
    return (
      <Text size="xs" c="dimmed">
        not set
      </Text>
    );
  }
  const where = [SOURCES[value.source], value.from, value.line && `line ${value.line}`].filter(Boolean).join(', ');
  return (
    <>
      <Text
        size="sm"
        ff="monospace"
        fw={value.source === 'own' ? 700 : 400}
        maw={220}
        style={{ overflowWrap: 'break-word' }}
      >
        {value.value}
      </Text>
      <Text size="xs" c="dimmed" title={where} style={{ whiteSpace: exact ? undefined : 'nowrap' }}>
        {exact ? where : SOURCES[value.source]}
      </Text>
    </>
  );
}
