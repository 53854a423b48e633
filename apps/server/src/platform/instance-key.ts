import type { InstanceRef } from '@exx/contract';

export const keyOf = ({ installation, id }: InstanceRef) => `${installation}/${id}`;
