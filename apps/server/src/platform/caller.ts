import type { Grant } from '@exx/contract';

export type CredentialType = 'session' | 'token' | 'link';

/** Who made a request, and what they may do. */
export interface Caller {
  user: string;
  grants: Grant[];
  credential: { id: number; type: CredentialType; expiresAt: string | null };
}
