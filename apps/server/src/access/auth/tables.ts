import type { Role } from '@exx/contract';
import type { Generated } from 'kysely';
import type { CredentialType } from '../../platform/caller.ts';

declare module '../../platform/store/store.ts' {
  interface Tables {
    users: {
      name: string;
      passwordHash: string | null;
      disabled: Generated<0 | 1>;
      issuer: string | null;
      subject: string | null;
      lastSignInAt: string | null;
    };
    grants: { user: string; installation: string | null; role: Role };
    credentials: {
      id: Generated<number>;
      hash: string;
      type: CredentialType;
      user: string;
      name: string;
      createdAt: string;
      expiresAt: string | null;
      lastUsedAt: string | null;
    };
  }
}
