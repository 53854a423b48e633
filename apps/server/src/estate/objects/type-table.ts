import type { ObjectType } from '@exx/cis';
import { brokerFields, filterFields, securityFields, transportFields, workerFields } from './fields/broker.ts';
import type { FieldGroups } from './fields/field-groups.ts';
import { conversationFields, participantFields, serviceFields } from './fields/participants.ts';
import { adabasFields, backlogFields, ctreeFields, divFields, unitFields } from './fields/store.ts';

interface TypeWording {
  label: string;
  /** Field wording for this type, which takes precedence over the shared wording. */
  fields?: FieldGroups;
  /** The default columns, including those that the console derives. Absent for a type that has only one record. */
  columns?: string;
}

const PORTS = 'CLONE-INDEX HOST-NAME PORT-NUMBER TASK-RUNNING STATUS OPEN-CONNECTIONS MAX-CONNECTIONS';

// biome-ignore format: one type a line
export const typeTable: Record<ObjectType, TypeWording> = {
  SERVICE: { label: 'Services', fields: serviceFields, columns: 'address SERVER-ACT CONV-ACT NUM-PEND PEND-HIGH REQ-SUM NUM-SERV-OCC LTOTALUOWS' },
  SERVER: { label: 'Servers', fields: participantFields, columns: 'USER-ID SEQNO address instance activity HOST-NAME CONV-ACT SUM-CONV LAST-ACTIVE' },
  CLIENT: { label: 'Clients', fields: participantFields, columns: 'USER-ID SEQNO HOST-NAME APPLICATION-NAME STATUS RPC-PROGRAM-NAME CONV-ACT SUM-CONV LAST-ACTIVE' },
  PARTICIPANT: { label: 'Participants', fields: participantFields, columns: 'USER-ID SEQNO TOKEN HOST-NAME STATUS SERVICE-ACT CONV-ACT LAST-ACTIVE' },
  USER: { label: 'Users', fields: participantFields, columns: 'USER-ID SEQNO TOKEN IS-CLIENT IS-SERVER LAST-ACTIVE' },
  CONVERSATION: { label: 'Conversations', fields: conversationFields, columns: 'CONV-ID address CLIENT-USER-ID SERVER-USER-ID TYPE CLIENT-RPC-PROGRAM-NAME LTOTALUOWS LAST-ACTIVE' },
  PSF: { label: 'Units of work', fields: unitFields, columns: 'UOWID address UWSTATUS USERSTATUS SENDERUID LATTEMPTCOUNT LMSQSIZE UWCREATETIME' },
  UOW_STATISTICS: { label: 'Units by service', fields: backlogFields, columns: 'address CURRENT-NUMBER-OF-UOWS CURRENT-NUMBER-OF-UOW-MESSAGES CURRENT-NUMBER-OF-BYTES-IN-ALL-UOW-MESSAGES OLDEST-TIME-OF-UOW-CREATION' },
  WORKER: { label: 'Broker workers', fields: workerFields, columns: 'WORKER-ID WORKER-STAT CALL-SUM IDLE-SUM' },
  TCP: { label: 'TCP', fields: transportFields, columns: PORTS },
  SSL: { label: 'SSL', fields: transportFields, columns: PORTS },
  NET: { label: 'NET', fields: transportFields, columns: 'CLONE-INDEX STATUS DBID SVC-NUMBER IUBL LOCAL' },
  CMDLOG_FILTER: { label: 'Command log filters', fields: filterFields, columns: 'UID SERVER-CLASS SERVER SERVICE ENABLED SETTER-UID' },
  BROKER: { label: 'Broker record', fields: brokerFields },
  STATISTICS: { label: 'Statistics' },
  WORKER_USAGE: { label: 'Worker usage', fields: workerFields },
  RESOURCE_USAGE: { label: 'Resources' },
  POOL_USAGE: { label: 'Pools' },
  SECURITY: { label: 'Security', fields: securityFields },
  PSFADA: { label: 'Adabas store', fields: adabasFields },
  PSFCTREE: { label: 'c-tree store', fields: ctreeFields },
  PSFDIV: { label: 'DIV store', fields: divFields },
  TRANSPORT: { label: 'Transports' },
};
