import { Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { sessionQuery } from '../../api/session.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { GrantList } from '../../shared/users/grant-list.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { Panel } from '../../ui/panel.tsx';
import { ApiTokens } from './api-tokens.tsx';
import { PasswordForm } from './password-form.tsx';

export function AccountPage() {
  const query = useQuery(sessionQuery);
  return (
    <>
      <PageHeader
        title="Account"
        description={
          query.data && `Signed in as ${query.data.user}${query.data.issuer ? ` through ${query.data.issuer}` : ''}.`
        }
      />
      <Stack maw={720}>
        <QueryState query={query}>
          {(session) => (
            <>
              <Panel title="Roles">
                <GrantList grants={session.grants} explained />
              </Panel>
              {!session.issuer && <PasswordForm session={session} />}
              <ApiTokens singleSignOn={session.issuer !== null} />
            </>
          )}
        </QueryState>
      </Stack>
    </>
  );
}
