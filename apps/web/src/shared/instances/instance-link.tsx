import type { InstanceRef } from '@exx/contract';
import { useInstances } from '../../api/estate.ts';
import { toInstanceRef } from '../../api/instance-changes.ts';
import { TextLink } from '../../ui/links.tsx';

/** The instance's name as a link, or its id as plain text once it has been deleted. */
export function InstanceLink({ instance: ref }: { instance: InstanceRef }) {
  const known = useInstances().data?.find(({ id, installation }) => id === ref.id && installation === ref.installation);
  if (!known) return ref.id;
  return (
    <TextLink to="/instances/$installation/$id" params={toInstanceRef(ref)}>
      {known.name}
    </TextLink>
  );
}
