import type { Instance, InstanceRef } from '@exx/contract';
import { useInstances } from '../../api/estate.ts';
import { toInstanceRef } from '../../api/instance-changes.ts';
import { TextLink } from '../../ui/links.tsx';

/** The instance's name, with its installation if another installation has an instance of that name. */
export const distinctName = ({ name, installation }: Instance, estate: Instance[]): string =>
  estate.some((other) => other.name === name && other.installation !== installation)
    ? `${name} (${installation})`
    : name;

/** The instance's name as a link, or its id as plain text once it has been deleted. */
export function InstanceLink({ instance: ref }: { instance: InstanceRef }) {
  const estate = useInstances().data ?? [];
  const known = estate.find(({ id, installation }) => id === ref.id && installation === ref.installation);
  if (!known) return ref.id;
  return (
    <TextLink to="/instances/$installation/$id" params={toInstanceRef(ref)}>
      {distinctName(known, estate)}
    </TextLink>
  );
}
