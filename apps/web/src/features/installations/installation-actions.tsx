import type { Installation } from '@exx/contract';
import { useNavigate } from '@tanstack/react-router';
import { api } from '../../api/client.ts';
import { useInstances } from '../../api/estate.ts';
import { refreshInstallations } from '../../api/installations.ts';
import { pluralize } from '../../lib/format.ts';
import { RemoveButton } from '../../shared/dialogs/remove-button.tsx';
import { ButtonLink } from '../../ui/links.tsx';

export function InstallationActions({ installation: { name, root } }: { installation: Installation }) {
  const navigate = useNavigate();
  const members = useInstances().data?.filter(({ installation }) => installation === name).length ?? 0;

  async function remove() {
    await api('DELETE /installations/:installation', { params: { installation: name } });
    await navigate({ to: '/installations' });
    await refreshInstallations();
  }

  return (
    <>
      <RemoveButton
        route="DELETE /installations/:installation"
        installation={name}
        name={name}
        blocked={members > 0}
        remove={remove}
      >
        {members > 0
          ? `First delete its ${pluralize(members, 'instance')}.`
          : 'It has no instances. No file is deleted.'}
      </RemoveButton>
      {root && (
        <ButtonLink to="/instances/new" search={{ installation: name }}>
          Create instance
        </ButtonLink>
      )}
    </>
  );
}
