import type { Instance } from '@exx/contract';
import { Button, Paper, Stack } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { useCallback, useState } from 'react';
import { useInstances } from '../../api/estate.ts';
import { instanceKey } from '../../api/instance-changes.ts';
import { useDenial } from '../../api/permissions.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { DeniableButton } from '../../shared/permissions/guarded.tsx';
import { ButtonLink } from '../../ui/links.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { BulkBar } from './bulk-bar.tsx';
import { EstateSummary } from './estate-summary.tsx';
import { InstanceFilters } from './instance-filters.tsx';
import { InstanceTable } from './instance-table.tsx';
import { NO_FILTERS, useStableRows } from './instance-view.ts';

function Instances({ instances }: { instances: Instance[] }) {
  const [view, update] = useUrlState();
  const { rows, outdated, rearrange } = useStableRows(instances, view);
  const [selectedKeys, setSelectedKeys] = useState<ReadonlySet<string>>(new Set());
  const toggle = useCallback(
    (key: string) =>
      setSelectedKeys((old) => {
        const next = new Set(old);
        if (!next.delete(key)) next.add(key);
        return next;
      }),
    [],
  );
  // Rows that a filter hides are never acted on.
  const selected = selectedKeys.size > 0 ? rows.filter((row) => selectedKeys.has(instanceKey(row))) : [];
  const clear = (
    <Button variant="default" onClick={() => update(NO_FILTERS)}>
      Show all instances
    </Button>
  );

  return (
    <Stack gap="sm">
      <EstateSummary instances={instances} />
      <Paper withBorder>
        <InstanceFilters instances={instances} />
        <BulkBar
          shown={rows.length}
          total={instances.length}
          selected={selected}
          onRearrange={outdated ? rearrange : undefined}
        />
        {rows.length === 0 ? (
          <EmptyState title="No instance matches" action={clear} />
        ) : (
          <InstanceTable
            rows={rows}
            selectedKeys={selectedKeys}
            selectedCount={selected.length}
            onToggle={toggle}
            onToggleAll={() => setSelectedKeys(new Set(selected.length > 0 ? [] : rows.map(instanceKey)))}
          />
        )}
      </Paper>
    </Stack>
  );
}

function NoInstances() {
  return (
    <Paper withBorder>
      <EmptyState
        title="No instances yet"
        action={
          <ButtonLink to="/setup" variant="default">
            Open the set-up guide
          </ButtonLink>
        }
      >
        Add a broker and an installation, then adopt the RPC servers found there or create a new one.
      </EmptyState>
    </Paper>
  );
}

export function InstancesPage() {
  const [{ installation }] = useUrlState();
  const denial = useDenial('POST /instances');
  const create = { size: 'xs', fz: 'sm', leftSection: <IconPlus size={15} />, children: 'Create instance' };
  return (
    <>
      <PageHeader
        title="Instances"
        actions={
          denial ? (
            <DeniableButton {...create} denial={denial} />
          ) : (
            <ButtonLink {...create} to="/instances/new" search={{ installation }} />
          )
        }
      />
      <QueryState query={useInstances()}>
        {(instances) => (instances.length > 0 ? <Instances instances={instances} /> : <NoInstances />)}
      </QueryState>
    </>
  );
}
