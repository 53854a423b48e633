import { Box, Table, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';

const grid = { gridTemplateColumns: 'max-content minmax(0, 1fr)', gap: '6px 24px' };

export function FactList({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <Box component="dl" display="grid" m={0} fz="sm" style={grid}>
      {Object.entries(facts).map(([term, value]) => (
        <Fragment key={term}>
          <Text component="dt" c="dimmed" inherit>
            {term}
          </Text>
          <Box component="dd" m={0}>
            {value}
          </Box>
        </Fragment>
      ))}
    </Box>
  );
}

export function FactTable({ label, facts }: { label: string; facts: [name: string, value: string][] }) {
  return (
    <Table maw={720} fz="sm" layout="fixed" captionSide="top" borderColor="var(--app-border)" verticalSpacing={5}>
      <Table.Caption ta="left" fz="xs" fw={600} c="dimmed" mb={2}>
        {label}
      </Table.Caption>
      <Table.Tbody>
        {facts.map(([name, value], at) => (
          <Table.Tr key={at}>
            <Table.Th scope="row" fw={400} pl={0} w="38%">
              {name}
            </Table.Th>
            <Table.Td ff={value ? 'monospace' : undefined} c={value ? undefined : 'dimmed'}>
              <span style={{ overflowWrap: 'anywhere' }}>{value || 'Not set'}</span>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
