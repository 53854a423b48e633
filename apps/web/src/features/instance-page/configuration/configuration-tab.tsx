import type { Instance } from '@exx/contract';
import { Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import type { ComponentType } from 'react';
import { api } from '../../../api/client.ts';
import { instanceKey, toInstanceRef } from '../../../api/instance-changes.ts';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { useUrlState } from '../../../ui/url-state.ts';
import classes from './configuration.module.css';
import { PendingChanges } from './history/pending-changes.tsx';
import { RevisionHistoryPanel } from './history/revision-history-panel.tsx';
import { LicensePanel } from './license-panel.tsx';
import { MemberPanel } from './member/member-panel.tsx';
import { ServicesPanel } from './services/services-panel.tsx';
import { TypePanel } from './type-panel.tsx';

const LICENSES = { type: 'LICENSES', label: 'Licenses' };
const HISTORY = { type: 'HISTORY', label: 'History' };
const MEMBER = { type: 'MEMBER', label: 'Uploaded Member' };

const PANELS: Record<string, ComponentType<{ instance: Instance; type: string; label: string }>> = {
  LICENSES: LicensePanel,
  HISTORY: RevisionHistoryPanel,
  MEMBER: MemberPanel,
  SERVICES: ServicesPanel,
};

export function ConfigurationTab({ instance }: { instance: Instance }) {
  const [{ type: wanted }] = useUrlState();
  const params = toInstanceRef(instance);
  const query = useQuery({
    queryKey: ['configuration-types', instanceKey(instance)],
    queryFn: () => api('GET /instances/:installation/:id/configuration', { params }),
  });
  const linkTo = (type?: string) =>
    ({ to: '/instances/$installation/$id/configuration', params, search: { type } }) as const;
  return (
    <QueryState query={query}>
      {({ items }) => {
        const hasFile = items.some(({ type }) => type === 'CONFIGURATION-FILE');
        const types = [...items, ...(hasFile ? [] : [MEMBER]), HISTORY, ...(instance.managed ? [LICENSES] : [])];
        const chosen = types.find(({ type }) => type === wanted) ?? types[0];
        const Chosen = PANELS[chosen?.type ?? ''] ?? TypePanel;
        return (
          <div className={classes.layout}>
            <nav aria-label="Configuration types" className={classes.types}>
              {types.map(({ type, label }) => (
                <Link key={type} {...linkTo(type)} resetScroll={false} aria-current={type === chosen?.type && 'page'}>
                  {label}
                </Link>
              ))}
            </nav>
            <Stack gap="sm">
              {hasFile && <PendingChanges instance={instance} />}
              {chosen && <Chosen key={chosen.type} instance={instance} {...chosen} />}
            </Stack>
          </div>
        );
      }}
    </QueryState>
  );
}
