import { Button, Stack } from '@mantine/core';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { TextLink } from '../../ui/links.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { FilePage } from './file-page.tsx';
import { InterfaceFileTable } from './file-table.tsx';
import { FoundFiles } from './found-files.tsx';
import { ProgramPage } from './program-page.tsx';
import { ProgramSearch, ProgramTable } from './program-table.tsx';
import { useInterfaceFiles, usePrograms } from './queries.ts';
import { IdlUploadButton } from './upload-dialog.tsx';

/** Finds a program by the name in a call. Links from a broker's records lead here. */
function CallPage({ call }: { call: string }) {
  const programs = usePrograms({ call });
  const [only, second] = programs.data?.items ?? [];
  if (only && !second) return <ProgramPage name={only.interface} library={only.library} program={only.program} />;
  const parent = (
    <TextLink key="all" to="/interfaces">
      Interfaces
    </TextLink>
  );
  return (
    <>
      <PageHeader title={call} parents={[parent]} description={second && 'Several programs answer to this name.'} />
      <QueryState query={programs}>
        {({ items }) =>
          second ? (
            <ProgramTable programs={items} />
          ) : (
            <EmptyState title="This program is not in the catalogue" action={<IdlUploadButton />}>
              No stored IDL file has a program with this name or alias. Upload its file, or{' '}
              <TextLink to="/interfaces" search={{ find: 'on' }} underline="always">
                search the installations
              </TextLink>
              .
            </EmptyState>
          )
        }
      </QueryState>
    </>
  );
}

function CataloguePage() {
  const [{ find }, update] = useUrlState();
  const files = useInterfaceFiles();
  const search = !!files.data?.length && (
    <Button variant="default" onClick={() => update({ find: find ? undefined : 'on' })}>
      {find ? 'Hide found files' : 'Find in installations'}
    </Button>
  );
  return (
    <>
      <PageHeader
        title="Interfaces"
        description="The RPC programs that your IDL files describe, and who calls them."
        actions={
          <>
            {search}
            <IdlUploadButton />
          </>
        }
      />
      <QueryState query={files}>
        {(items) => (
          <Stack>
            {items.length === 0 && (
              <EmptyState title="No IDL files yet">Upload them, or import those in your installations.</EmptyState>
            )}
            {(find || items.length === 0) && <FoundFiles />}
            {items.length > 0 && <ProgramSearch />}
            {items.length > 0 && <InterfaceFileTable files={items} />}
          </Stack>
        )}
      </QueryState>
    </>
  );
}

export function InterfacesPage() {
  const [{ call, file, library, program }] = useUrlState();
  if (call) return <CallPage call={call} />;
  if (file && library && program) return <ProgramPage name={file} library={library} program={program} />;
  return file ? <FilePage key={file} name={file} /> : <CataloguePage />;
}
