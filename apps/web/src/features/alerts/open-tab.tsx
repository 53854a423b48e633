import type { Alert } from '@exx/contract';
import { Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { acknowledgeAlert, installationOf, useAlerts } from '../../api/alerts.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { AlertList } from './alert-list.tsx';
import { AlertFilters, AlertPagination, PAGE_SIZE, useAlertFilters } from './filters.tsx';
import { SettingsDialog } from './settings-dialog.tsx';

function AcknowledgeDialog({ alert, onClose }: { alert: Alert; onClose: () => void }) {
  const [note, setNote] = useState('');
  const save = () => acknowledgeAlert(alert, note);
  return (
    <SettingsDialog
      title={`Acknowledge the alert on ${alert.subjectName}`}
      action="Acknowledge"
      fields={[]}
      save={save}
      onClose={onClose}
    >
      {() => (
        <>
          <Text size="sm">Others see that you have taken it on. It stays open until its cause is gone.</Text>
          <TextInput
            label="Note"
            data-autofocus
            maxLength={500}
            value={note}
            onChange={({ target }) => setNote(target.value)}
          />
        </>
      )}
    </SettingsDialog>
  );
}

export function OpenTab() {
  const { rule, search = '', page } = useAlertFilters();
  const [chosen, choose] = useState<Alert>();
  const matches = (alert: Alert) =>
    (!rule || alert.rule === rule) && `${alert.subjectName} ${alert.text}`.toLowerCase().includes(search.toLowerCase());
  const action = (alert: Alert) =>
    !alert.acknowledgement && (
      <GuardedButton
        route="POST /alerts/:alert/acknowledgement"
        installation={installationOf(alert.subject)}
        size="xs"
        variant="default"
        onClick={() => choose(alert)}
      >
        Acknowledge
      </GuardedButton>
    );
  return (
    <>
      <AlertFilters />
      <QueryState query={useAlerts()}>
        {(alerts) => {
          const found = alerts.filter(matches);
          if (found.length === 0)
            return <EmptyState title={alerts.length ? 'No open alert matches' : 'No open alerts'} />;
          const shown = Math.min(page, Math.ceil(found.length / PAGE_SIZE));
          return (
            <>
              <AlertList
                label="Open alerts"
                alerts={found.slice((shown - 1) * PAGE_SIZE, shown * PAGE_SIZE)}
                action={action}
              />
              <AlertPagination page={shown} total={found.length} />
            </>
          );
        }}
      </QueryState>
      {chosen && <AcknowledgeDialog alert={chosen} onClose={() => choose(undefined)} />}
    </>
  );
}
