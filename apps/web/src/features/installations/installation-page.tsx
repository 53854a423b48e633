import { Alert, Stack } from '@mantine/core';
import { useParams } from '@tanstack/react-router';
import { useAgents, useInstallations } from '../../api/installations.ts';
import { AdoptionPanel } from '../../shared/adoption/adoption-panel.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { TextLink } from '../../ui/links.tsx';
import { Mono } from '../../ui/mono.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { AllowedFolders } from './allowed-folders.tsx';
import { DeletedFiles } from './deleted-files.tsx';
import { InstallationActions } from './installation-actions.tsx';
import { InstallationInstances } from './installation-instances.tsx';

const parents = [
  <TextLink key="installations" to="/installations" size="sm">
    Installations
  </TextLink>,
];

export function InstallationPage() {
  const { installation: wanted } = useParams({ strict: false });
  const agents = useAgents({ live: true }).data;
  return (
    <QueryState query={useInstallations()}>
      {(installations) => {
        const installation = installations.find(({ name }) => name === wanted);
        if (!installation) {
          return (
            <PageHeader
              title="Installation not found"
              parents={parents}
              description={`The console has no installation "${wanted}".`}
            />
          );
        }
        const { name, host, root } = installation;
        const agent = agents?.find((each) => each.name === host);
        return (
          <div key={name}>
            <PageHeader
              title={name}
              parents={parents}
              description={
                root ? (
                  <Mono>{agent ? `${host}:${root}` : root}</Mono>
                ) : (
                  'It has no folder, and groups observed instances.'
                )
              }
              actions={<InstallationActions installation={installation} />}
            />
            <Stack>
              {agent && agent.state !== 'connected' && (
                <Alert color="orange" title={`The host ${host} is unreachable`}>
                  Its instances are left as they are, and show as UNKNOWN. Check its agent under Installations.
                </Alert>
              )}
              <InstallationInstances installation={name} />
              {root && <AdoptionPanel installation={name} />}
              {root && <DeletedFiles installation={name} />}
              {root && <AllowedFolders installation={installation} />}
            </Stack>
          </div>
        );
      }}
    </QueryState>
  );
}
