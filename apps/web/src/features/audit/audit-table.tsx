import type { AuditEntry, AuditResult } from '@exx/contract';
import { ActionIcon, Badge, Code, Stack, Table, Text } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { useState } from 'react';
import { formatTime } from '../../lib/format.ts';
import { DataTable } from '../../ui/data-table.tsx';

export const RESULTS = {
  done: { label: 'Done', color: 'green' },
  refused: { label: 'Refused', color: 'orange' },
  failed: { label: 'Failed', color: 'red' },
  running: { label: 'Running', color: 'blue' },
  unknown: { label: 'Outcome unknown', color: 'gray' },
} satisfies Record<AuditResult, unknown>;

const TINTS: Record<string, string> = {
  '+': 'var(--mantine-color-green-light)',
  '-': 'var(--mantine-color-red-light)',
};
const wrapped = { whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' } as const;

function Lines({ title, text }: { title: string; text: string }) {
  return (
    <div>
      <Text size="xs" fw={600}>
        {title}
      </Text>
      <Code block style={wrapped}>
        {text.split('\n').map((line, at) => (
          <span key={at} style={{ display: 'block', background: TINTS[line.charAt(0)] }}>
            {line}
          </span>
        ))}
      </Code>
    </div>
  );
}

function Details({ entry: { id, route, via, status, job, finishedAt, message, input, diff } }: { entry: AuditEntry }) {
  const facts = [
    `Entry ${id}`,
    route,
    `via ${via}`,
    status && `HTTP ${status}`,
    job && `job ${job}`,
    finishedAt && `ended ${formatTime(finishedAt)}`,
  ];
  return (
    <Stack gap="xs" pb="xs">
      {message && (
        <Text size="sm" style={wrapped}>
          {message}
        </Text>
      )}
      {diff && <Lines title="Changes" text={diff} />}
      {input && <Lines title="Request" text={input} />}
      <Text size="xs" c="dimmed">
        {facts.filter(Boolean).join(' · ')}
      </Text>
    </Stack>
  );
}

function AuditRow({ entry }: { entry: AuditEntry }) {
  const [open, setOpen] = useState(false);
  const { id, at, user, via, address, action, target, input } = entry;
  const { label, color } = RESULTS[entry.result];
  const verb = /^(?:action|command) = "(.*)"$/m.exec(input ?? '')?.[1];
  const Icon = open ? IconChevronDown : IconChevronRight;
  return (
    <>
      <Table.Tr>
        <Table.Td style={{ whiteSpace: 'nowrap' }}>
          <ActionIcon
            variant="subtle"
            color="gray"
            size="sm"
            mr={4}
            style={{ verticalAlign: 'middle' }}
            aria-label={`Details of entry ${id}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            <Icon size={14} />
          </ActionIcon>
          <time dateTime={at}>{formatTime(at)}</time>
        </Table.Td>
        <Table.Td>{user ?? (via === 'console' ? 'console' : 'Not signed in')}</Table.Td>
        <Table.Td miw={200}>
          {action}
          {verb && (
            <>
              : <b>{verb}</b>
            </>
          )}
        </Table.Td>
        <Table.Td ff="monospace" fz="xs" miw={160} style={wrapped}>
          {target}
        </Table.Td>
        <Table.Td ff="monospace" fz="xs">
          {address}
        </Table.Td>
        <Table.Td>
          <Badge component="span" color={color} miw="max-content">
            {label}
          </Badge>
        </Table.Td>
      </Table.Tr>
      {open && (
        <Table.Tr>
          <Table.Td colSpan={6}>
            <Details entry={entry} />
          </Table.Td>
        </Table.Tr>
      )}
    </>
  );
}

export const AuditTable = ({ entries }: { entries: AuditEntry[] }) => (
  <DataTable label="Audit log" columns={['Time', 'User', 'Action', 'Target', 'From', 'Result']}>
    {entries.map((entry) => (
      <AuditRow key={entry.id} entry={entry} />
    ))}
  </DataTable>
);
