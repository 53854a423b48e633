import type { InstanceRef } from '@exx/contract';

export const instanceKey = ({ installation, id }: InstanceRef) => `${installation}/${id}`;
