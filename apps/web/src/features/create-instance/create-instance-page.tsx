import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { usePermissionChecks } from '../../api/permissions.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { ButtonLink, TextLink } from '../../ui/links.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { Wizard } from './wizard.tsx';

function GuardedWizard({ installations }: { installations: string[] }) {
  const { routeDenial } = usePermissionChecks();
  const permitted = installations.filter((name) => !routeDenial('POST /instances', name));
  if (permitted.length > 0) return <Wizard installations={permitted} />;
  const denial = routeDenial('POST /instances', installations[0]);
  if (denial) return <EmptyState title={denial} />;
  return (
    <EmptyState title="No installation yet" action={<ButtonLink to="/installations">Go to Installations</ButtonLink>}>
      A new instance needs an installation folder for its files. Add one first.
    </EmptyState>
  );
}

export function CreateInstancePage() {
  const query = useQuery({
    queryKey: ['installations-with-folder'],
    queryFn: async () => (await api('GET /installations')).items.flatMap(({ name, root }) => (root ? name : [])),
    gcTime: 0,
  });
  return (
    <>
      <PageHeader
        title="Create instance"
        parents={[
          <TextLink key="all" to="/instances" size="sm" activeOptions={{ exact: true }}>
            Instances
          </TextLink>,
        ]}
      />
      <QueryState query={query}>{(names) => <GuardedWizard installations={names} />}</QueryState>
    </>
  );
}
