import type { CommandName, CommandOption, ObjectType } from './cis-codes.ts';
import type { FieldName } from './structures.ts';

type Selector = FieldName<'COMMAND_REQUEST'>;

export interface CommandDefinition {
  object: ObjectType;
  command: CommandName;
  options: readonly CommandOption[];
  /** The ACI SERVICE to call. */
  service: string;
  /** Alternative sets of request fields; exactly one set must be given. */
  select?: readonly (readonly Selector[])[];
  optional?: readonly Selector[];
  /** The lowest CIS version. */
  since?: number;
  /** Allowed TRANSPORTID values; `n` stands for a digit. */
  transportIds?: readonly string[];
}

const levels = [
  'TR_LEVEL1',
  'TR_LEVEL2',
  'TR_LEVEL3',
  'TR_LEVEL4',
  'TR_LEVEL5',
  'TR_LEVEL6',
  'TR_LEVEL7',
  'TR_LEVEL8',
] as const;
const filter = [['UID'], ['SERVER-CLASS', 'SERVER', 'SERVICE'], ['UID', 'SERVER-CLASS', 'SERVER', 'SERVICE']] as const;

export const commandDefinitions: readonly CommandDefinition[] = [
  { object: 'BROKER', command: 'APPMON-ON', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'APPMON-OFF', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'ENABLE-ACCOUNTING', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'DISABLE-ACCOUNTING', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'ENABLE-CMDLOG', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'DISABLE-CMDLOG', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'SWITCH-CMDLOG', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'ENABLE-DYN-WORKER', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'DISABLE-DYN-WORKER', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'PRODUCE-STATISTICS', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'SHUTDOWN', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'TRACE-FLUSH', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'TRACE-OFF', options: ['NONE'], service: 'CMD' },
  { object: 'BROKER', command: 'TRACE-ON', options: levels, service: 'CMD' },
  { object: 'BROKER', command: 'SET-CMDLOG-FILTER', options: ['NONE'], service: 'CMD', select: filter },
  { object: 'BROKER', command: 'CLEAR-CMDLOG-FILTER', options: ['NONE'], service: 'CMD', select: filter },
  { object: 'BROKER', command: 'ENABLE-CMDLOG-FILTER', options: ['NONE'], service: 'CMD', select: filter },
  { object: 'BROKER', command: 'DISABLE-CMDLOG-FILTER', options: ['NONE'], service: 'CMD', select: filter },
  { object: 'BROKER', command: 'SET-COLLECTOR', options: ['NONE'], service: 'CMD', select: [['COLLECTOR-BROKER-ID']] },
  { object: 'BROKER', command: 'TRAP-ERROR', options: ['NONE'], service: 'CMD', select: [['ERROR-NUMBER']] },
  { object: 'CONVERSATION', command: 'SHUTDOWN', options: ['NONE'], service: 'CMD', select: [['CONVID']] },
  {
    object: 'SERVER',
    command: 'SHUTDOWN',
    options: ['IMMED', 'QUIESCE'],
    service: 'CMD',
    select: [['SEQNO'], ['P-USER-ID']],
  },
  {
    object: 'SERVICE',
    command: 'SHUTDOWN',
    options: ['IMMED', 'QUIESCE'],
    service: 'CMD',
    select: [['SERVER-CLASS', 'SERVER', 'SERVICE']],
    optional: ['EXCLUDE-ATTACH-SERVERS'],
  },
  {
    object: 'PARTICIPANT',
    command: 'SHUTDOWN',
    options: ['IMMED', 'QUIESCE'],
    service: 'PARTICIPANT-SHUTDOWN',
    select: [
      ['SEQNO'],
      ['P-USER-ID'],
      ['UID'],
      ['TOKEN'],
      ['UID', 'TOKEN'],
      ['HOST-NAME', 'PROCESS-ID'],
      ['HOST-NAME', 'PROCESS-ID', 'THREAD-ID'],
    ],
  },
  { object: 'PSF', command: 'ALLOW-NEWUOWMSGS', options: ['NONE'], service: 'CMD' },
  { object: 'PSF', command: 'FORBID-NEWUOWMSGS', options: ['NONE'], service: 'CMD' },
  { object: 'PSF', command: 'CONNECT-PSTORE', options: ['NONE'], service: 'CMD' },
  { object: 'PSF', command: 'DISCONNECT-PSTORE', options: ['NONE'], service: 'CMD' },
  { object: 'PSF', command: 'TRACE-OFF', options: ['NONE'], service: 'CMD' },
  { object: 'PSF', command: 'TRACE-ON', options: levels, service: 'CMD' },
  { object: 'PSF', command: 'PURGE', options: ['NONE'], service: 'CMD', select: [['UOWID']], since: 2 },
  {
    object: 'PSF',
    command: 'SET-UOW-STATUS',
    options: ['ACCEPTED', 'CANCELLED'],
    service: 'CMD',
    select: [['UOWID']],
    since: 10,
  },
  { object: 'SECURITY', command: 'RESET-USER', options: ['NONE'], service: 'SECURITY-CMD', select: [['UID']] },
  { object: 'SECURITY', command: 'TRACE-OFF', options: ['NONE'], service: 'SECURITY-CMD' },
  { object: 'SECURITY', command: 'TRACE-ON', options: levels, service: 'SECURITY-CMD' },
  {
    object: 'TRANSPORT',
    command: 'START',
    options: ['NONE'],
    service: 'CMD',
    select: [['TRANSPORTID']],
    transportIds: ['NET', 'Snn', 'Tnn'],
  },
  {
    object: 'TRANSPORT',
    command: 'STOP',
    options: ['NONE'],
    service: 'CMD',
    select: [['TRANSPORTID']],
    transportIds: ['NET', 'Snn', 'Tnn'],
  },
  {
    object: 'TRANSPORT',
    command: 'SUSPEND',
    options: ['NONE'],
    service: 'CMD',
    select: [['TRANSPORTID']],
    transportIds: ['NET', 'Snn', 'Tnn'],
  },
  {
    object: 'TRANSPORT',
    command: 'RESUME',
    options: ['NONE'],
    service: 'CMD',
    select: [['TRANSPORTID']],
    transportIds: ['NET', 'Snn', 'Tnn'],
  },
  {
    object: 'TRANSPORT',
    command: 'STATUS',
    options: ['NONE'],
    service: 'CMD',
    select: [['TRANSPORTID']],
    transportIds: ['NET', 'Snn', 'Tnn'],
  },
  {
    object: 'TRANSPORT',
    command: 'TRACE-OFF',
    options: ['NONE'],
    service: 'CMD',
    select: [['TRANSPORTID']],
    transportIds: ['COM', 'NET', 'SSL', 'TCP'],
  },
  {
    object: 'TRANSPORT',
    command: 'TRACE-ON',
    options: levels,
    service: 'CMD',
    select: [['TRANSPORTID']],
    transportIds: ['COM', 'NET', 'SSL', 'TCP'],
  },
];
