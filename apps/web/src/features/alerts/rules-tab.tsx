import type { AlertRule } from '@exx/contract';
import { Switch, Table, Text } from '@mantine/core';
import { useState } from 'react';
import { api } from '../../api/client.ts';
import { useDenial } from '../../api/permissions.ts';
import { pluralize } from '../../lib/format.ts';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DeniableButton, DenialNote } from '../../shared/permissions/guarded.tsx';
import { DataTable } from '../../ui/data-table.tsx';
import { Panel } from '../../ui/panel.tsx';
import { useRules, useSettingsMutation } from './queries.ts';
import { RuleDialog } from './rule-dialog.tsx';

const CHANGE = 'PATCH /alert-rules/:rule';

function thresholds({ unit, settings: { warning, critical, services } }: AlertRule): string {
  if (services) return `${pluralize(services.length, 'service')} listed`;
  return unit ? `${warning} / ${critical} ${unit}` : '–';
}

function RuleRow({ rule, onEdit }: { rule: AlertRule; onEdit: () => void }) {
  const { id, label, help, settings } = rule;
  const denial = useDenial(CHANGE);
  const toggle = useSettingsMutation(() => api(CHANGE, { params: { rule: id }, body: { enabled: !settings.enabled } }));
  return (
    <Table.Tr>
      <Table.Td>
        <Switch aria-label={label} checked={settings.enabled} disabled={!!denial} onChange={() => toggle.mutate()} />
      </Table.Td>
      <Table.Td miw={260}>
        <Text size="sm" fw={600}>
          {label}
        </Text>
        <Text size="xs" c="dimmed">
          {help}
        </Text>
        <FormError error={toggle.error} />
      </Table.Td>
      <Table.Td miw={170}>{thresholds(rule)}</Table.Td>
      <Table.Td ta="right">{settings.holdSeconds} s</Table.Td>
      <Table.Td ta="right">{settings.clearSeconds} s</Table.Td>
      <Table.Td ta="right">
        <DeniableButton size="xs" variant="default" aria-label={`Edit ${label}`} denial={denial} onClick={onEdit}>
          Edit
        </DeniableButton>
      </Table.Td>
    </Table.Tr>
  );
}

export function RulesTab() {
  const [edited, edit] = useState<AlertRule>();
  return (
    <Panel title="Rules">
      <Text size="sm" c="dimmed" mb="xs">
        An alert is raised once its cause has lasted for the hold time, and resolved once it has been gone for the clear
        time.
      </Text>
      <DenialNote denial={useDenial(CHANGE)} />
      <QueryState query={useRules()}>
        {(rules) => (
          <DataTable label="Rules" columns={['On', 'Rule', 'Warning / critical', 'Hold#', 'Clear#', 'Action#']}>
            {rules.map((rule) => (
              <RuleRow key={rule.id} rule={rule} onEdit={() => edit(rule)} />
            ))}
          </DataTable>
        )}
      </QueryState>
      {edited && <RuleDialog rule={edited} onClose={() => edit(undefined)} />}
    </Panel>
  );
}
