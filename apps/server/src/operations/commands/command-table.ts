import type { CommandName, ObjectType } from '@exx/cis';

export interface CommandEntry {
  label: string;
  effect: string;
  group: string;
  /** The object types whose list page offers the command. */
  lists?: readonly string[];
  /** The object types whose single records offer the command. */
  records?: readonly string[];
  /** Only an administrator may run the command. Without this, an operator may too. */
  administrator?: true;
  danger?: true;
  /** The user must type the broker's name to confirm. */
  typed?: true;
  /**
   * The lowest CIS version for the command, inferred from the version that first reports the feature. A selector may
   * need a later one.
   */
  since?: number;
}

export type CommandKey = `${ObjectType} ${CommandName}`;

const trace = { group: 'Trace', lists: ['BROKER'] };
const accounting = { group: 'Accounting', lists: ['BROKER'], since: 5, administrator: true } as const;
const log = { group: 'Command log', lists: ['BROKER', 'CMDLOG_FILTER'], since: 5 };
const filter = { group: 'Command log', records: ['CMDLOG_FILTER'] };
const workers = { group: 'Dynamic workers', lists: ['BROKER', 'WORKER', 'WORKER_USAGE'], since: 7 };
const store = { group: 'Persistent store', lists: ['PSF', 'PSFCTREE', 'PSFADA', 'PSFDIV'] };
const unit = { group: 'Unit of work', records: ['PSF'], danger: true } as const;
const security = { group: 'Security', lists: ['SECURITY'], since: 5 };
const transports = ['TCP', 'SSL', 'NET'];
const transport = { group: 'Transport', records: transports, administrator: true } as const;
const shutdown = { group: 'Shut down', danger: true } as const;

export const commandTable: Partial<Record<CommandKey, CommandEntry>> = {
  'BROKER TRACE-ON': {
    ...trace,
    label: 'Start broker trace',
    effect: 'Traces the broker into its log, which slows it and fills the disk.',
  },
  'BROKER TRACE-OFF': { ...trace, label: 'Stop broker trace', effect: 'Sets the trace level of the broker to 0.' },
  'BROKER TRACE-FLUSH': {
    ...trace,
    since: 7,
    label: 'Flush trace',
    effect: 'Writes the trace held in memory to the log. This needs TRMODE=WRAP.',
  },
  'BROKER TRAP-ERROR': {
    ...trace,
    label: 'Trap an error',
    effect: 'Has the broker write out its trace when this error occurs.',
  },
  'BROKER PRODUCE-STATISTICS': {
    group: 'Statistics',
    lists: ['BROKER', 'STATISTICS'],
    since: 5,
    label: 'Log statistics',
    effect: "Writes the present statistics to the broker's log.",
  },
  'BROKER ENABLE-ACCOUNTING': {
    ...accounting,
    label: 'Enable accounting',
    effect: 'Accounting records are written from now on.',
  },
  'BROKER DISABLE-ACCOUNTING': {
    ...accounting,
    danger: true,
    label: 'Disable accounting',
    effect: 'Work goes unrecorded until accounting is enabled again.',
  },
  'BROKER ENABLE-CMDLOG': {
    ...log,
    label: 'Enable command log',
    effect: 'Calls that match an enabled filter are logged.',
  },
  'BROKER DISABLE-CMDLOG': {
    ...log,
    label: 'Disable command log',
    effect: 'No more calls are logged. The filters stay.',
  },
  'BROKER SWITCH-CMDLOG': {
    ...log,
    label: 'Switch command log file',
    effect: 'Closes the open command log file and goes on in the other one.',
  },
  'BROKER SET-CMDLOG-FILTER': {
    ...log,
    label: 'Add filter',
    effect: 'Adds a command log filter for a user, a service, or both.',
  },
  'BROKER ENABLE-CMDLOG-FILTER': {
    ...filter,
    label: 'Enable filter',
    effect: 'Calls that match this filter are logged.',
  },
  'BROKER DISABLE-CMDLOG-FILTER': { ...filter, label: 'Disable filter', effect: 'The filter stays, but logs nothing.' },
  'BROKER CLEAR-CMDLOG-FILTER': { ...filter, label: 'Remove filter', effect: 'Removes this command log filter.' },
  'BROKER ENABLE-DYN-WORKER': {
    ...workers,
    label: 'Enable dynamic workers',
    effect: 'The broker fits its workers to the load again. This needs DYNAMIC-WORKER-MANAGEMENT=YES.',
  },
  'BROKER DISABLE-DYN-WORKER': {
    ...workers,
    label: 'Disable dynamic workers',
    effect: 'The broker keeps the workers it has, whatever the load.',
  },
  'BROKER SHUTDOWN': {
    ...shutdown,
    lists: ['BROKER'],
    administrator: true,
    typed: true,
    label: 'Shut down broker',
    effect: 'The broker ends at once. Units of work that are not persistent are lost.',
  },
  'SERVICE SHUTDOWN': {
    ...shutdown,
    records: ['SERVICE'],
    label: 'Shut down service',
    effect: 'Its servers leave the broker, and with them any other service they offer.',
  },
  'SERVER SHUTDOWN': {
    ...shutdown,
    records: ['SERVER'],
    label: 'Shut down server',
    effect: 'The server leaves the broker.',
  },
  'PARTICIPANT SHUTDOWN': {
    ...shutdown,
    lists: ['PARTICIPANT'],
    records: ['CLIENT', 'PARTICIPANT', 'USER'],
    label: 'Shut down participant',
    effect: 'The participant is logged off.',
  },
  'CONVERSATION SHUTDOWN': {
    ...shutdown,
    records: ['CONVERSATION'],
    label: 'End conversation',
    effect: 'Both partners lose the conversation, and stay logged on.',
  },
  'PSF ALLOW-NEWUOWMSGS': {
    ...store,
    since: 3,
    administrator: true,
    label: 'Allow new units of work',
    effect: 'Senders can hand in units of work again.',
  },
  'PSF FORBID-NEWUOWMSGS': {
    ...store,
    since: 3,
    administrator: true,
    danger: true,
    label: 'Forbid new units of work',
    effect: 'Senders get an error for new units of work. Stored ones are still delivered.',
  },
  'PSF CONNECT-PSTORE': {
    ...store,
    since: 4,
    administrator: true,
    label: 'Connect store',
    effect: 'The broker uses its persistent store again.',
  },
  'PSF DISCONNECT-PSTORE': {
    ...store,
    since: 4,
    administrator: true,
    danger: true,
    label: 'Disconnect store',
    effect: 'Persistent units of work fail until the store is connected again.',
  },
  'PSF TRACE-ON': {
    ...store,
    since: 5,
    label: 'Start store trace',
    effect: "Traces the persistent store into the broker's log.",
  },
  'PSF TRACE-OFF': {
    ...store,
    since: 5,
    label: 'Stop store trace',
    effect: 'Sets the trace level of the persistent store to 0.',
  },
  'PSF SET-UOW-STATUS': {
    ...unit,
    label: 'Accept again or cancel',
    effect: 'Takes the unit of work out of the postpone queue.',
  },
  'PSF PURGE': {
    ...unit,
    administrator: true,
    typed: true,
    label: 'Purge',
    effect: 'Erases the unit of work and its status for good.',
  },
  'SECURITY RESET-USER': {
    ...security,
    records: ['USER', 'CLIENT'],
    administrator: true,
    label: 'Reset user',
    effect: "The broker forgets what it has cached about this user's rights, and checks them afresh.",
  },
  'SECURITY TRACE-ON': {
    ...security,
    administrator: true,
    label: 'Start security trace',
    effect: "Traces security checks into the broker's log.",
  },
  'SECURITY TRACE-OFF': {
    ...security,
    administrator: true,
    label: 'Stop security trace',
    effect: 'Sets the security trace level to 0.',
  },
  // Offered on the list too, because a stopped transport may have no record.
  'TRANSPORT START': {
    ...transport,
    lists: transports,
    label: 'Start transport',
    effect: 'The stopped transport takes connections again.',
  },
  'TRANSPORT STOP': {
    ...transport,
    danger: true,
    label: 'Stop transport',
    effect: 'Cuts off everyone who uses this transport. If the console does, it cannot start it again.',
  },
  'TRANSPORT SUSPEND': {
    ...transport,
    danger: true,
    label: 'Suspend transport',
    effect:
      'The transport takes no new work until it is resumed. If the console uses it, it may be unable to resume it.',
  },
  'TRANSPORT RESUME': { ...transport, label: 'Resume transport', effect: 'The suspended transport takes work again.' },
  'TRANSPORT STATUS': {
    group: 'Transport',
    records: transports,
    label: 'Log transport status',
    effect: 'Has the broker report the state of this transport. Look for it in its log.',
  },
  'TRANSPORT TRACE-ON': {
    group: 'Transport',
    lists: transports,
    label: 'Start transport trace',
    effect: "Traces one kind of transport, or all, into the broker's log.",
  },
  'TRANSPORT TRACE-OFF': {
    group: 'Transport',
    lists: transports,
    label: 'Stop transport trace',
    effect: 'Sets the trace level of one kind of transport, or all, to 0.',
  },
};

export const optionLabels: Record<string, string> = {
  QUIESCE: 'Let conversations finish (QUIESCE)',
  IMMED: 'At once (IMMED)',
  ACCEPTED: 'Accept again',
  CANCELLED: 'Cancel the unit of work',
};

export const inputLabels: Record<string, [label: string, hint?: string]> = {
  UID: ['User ID'],
  TOKEN: ['Token'],
  'SERVER-CLASS': ['Class'],
  SERVER: ['Server'],
  SERVICE: ['Service'],
  CONVID: ['Conversation ID'],
  UOWID: ['Unit of work ID'],
  SEQNO: ['Sequence number'],
  TRANSPORTID: ['Transport'],
  'ERROR-NUMBER': ['Error number', 'Digits only. 0 removes the trap.'],
  'EXCLUDE-ATTACH-SERVERS': ['Leave attach servers running'],
};
