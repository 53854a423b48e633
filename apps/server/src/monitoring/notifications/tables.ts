import type { Delivery } from '@exx/contract';
import type { Generated } from 'kysely';

/** `alert` is JSON: the alert as it was at the event, or null for a test. */
export type DeliveryTable = Omit<Delivery, 'id'> & { id: Generated<number>; alert: string };

declare module '../../platform/store/store.ts' {
  interface Tables {
    /** `settings` is JSON. The secret is a webhook's URL or the mail password. */
    channels: { id: Generated<number>; settings: string; sealedSecret: string };
    deliveries: DeliveryTable;
  }
}
