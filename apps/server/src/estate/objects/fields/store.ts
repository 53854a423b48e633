import type { FieldGroups } from './field-groups.ts';

export const unitFields: FieldGroups = {
  'Unit of work': {
    UOWID: ['Unit of work', 'id', "The broker's name for it."],
    address: ['Address', 'id', 'The service that receives it, or else the one that sent it.'],
    CONVID: ['Conversation', 'id', 'The conversation that it travels in.'],
    UWSTATUS: ['Status', 'code', 'How far it has come between sender and receiver.'],
    USERSTATUS: ['User status', 'id', 'Set by the application; an RPC server leaves its error code here.'],
    LATTEMPTCOUNT: ['Deliveries', 'count', 'How often the broker has tried to deliver it.'],
    LMSQCNT: ['Messages', 'count', 'How many it holds.'],
    LMSQSIZE: ['Size', 'bytes', 'Of all its messages.'],
    CEOC: ['Conversation ended', 'flag', 'Whether its conversation is over.'],
    LEOCREASON: ['Reason for the end', 'id', 'The code with which the conversation ended.'],
    CSTORE: ['Persistence', 'code', 'BROKER: it is written to the persistent store.'],
  },
  Times: {
    'CREATE-TIME': ['Created', 'text', "On the broker's clock."],
    'COMMIT-TIME': ['Committed', 'text', "On the broker's clock."],
    UWCREATETIME: ['Created, less downtime', 'text', 'On a clock that stands while the broker is down.'],
    UWLIFETIME: ['Lifetime', 'seconds', 'It times out if it is not processed by then.'],
    UWSTATUSLIFETIME: ['Status lifetime', 'text', 'How long its status is kept.'],
    CUOWSTATSTORE: ['Status lifetime factor', 'count', 'Its status is kept for this many lifetimes.'],
    'MAX-POSTPONE-ATTEMPTS': ['Postponement limit', 'count', 'How often it may be put off.'],
    'REMAINING-POSTPONE-ATTEMPTS': ['Postponements left', 'count', 'How often it can still be put off.'],
    'POSTPONE-DELAY': ['Postponement delay', 'seconds', 'How long it waits when it is put off.'],
    'TIME-BACK-TO-ACCEPTED': ['Postponed until', 'text', "When it is offered again, on the broker's clock."],
  },
  Sender: {
    SENDERUID: ['Sender', 'id', 'The user ID that sent it.'],
    SENDERTOKEN: ['Sender token', 'id', 'Tells apart logons of that user ID.'],
    SENDERCLASS: ['Sender class', 'id', 'Given when a server sent it.'],
    SENDERSERVER: ['Sender server', 'id', 'Given when a server sent it.'],
    SENDERSERVICE: ['Sender service', 'id', 'Given when a server sent it.'],
  },
  Receiver: {
    RECVRUID: ['Receiver', 'id', 'The user ID that took it.'],
    RECVRTOKEN: ['Receiver token', 'id', 'Tells apart logons of that user ID.'],
    RECVRCLASS: ['Receiver class', 'id', 'Of the service it is meant for.'],
    RECVRSERVER: ['Receiver server', 'id', 'Of the service it is meant for.'],
    RECVRSERVICE: ['Receiver service', 'id', 'Of the service it is meant for.'],
  },
};

export const backlogFields: FieldGroups = {
  Backlog: {
    'CURRENT-NUMBER-OF-UOWS': ['Units of work', 'count', 'That the service has now.'],
    'CURRENT-NUMBER-OF-UOW-MESSAGES': ['Messages', 'count', 'In those units.'],
    'CURRENT-NUMBER-OF-BYTES-IN-ALL-UOW-MESSAGES': ['Size', 'bytes', 'Of those messages.'],
    'MAX-VALUE-MESSAGES-IN-ONE-UOW': ['Most messages', 'count', 'In any one unit.'],
    'MAX-VALUE-NUMBER-OF-BYTES-IN-ONE-UOW': ['Largest unit', 'bytes', 'The size of its messages.'],
    'OLDEST-TIME-OF-UOW-CREATION': ['Oldest', 'text', "When it was created, on the broker's clock."],
    'NEWEST-TIME-OF-UOW-CREATION': ['Newest', 'text', "When it was created, on the broker's clock."],
  },
};

export const adabasFields: FieldGroups = {
  Store: {
    'ADA-DBID': ['Database ID', 'id', 'The Adabas database that holds the store.'],
    'ADA-FNR': ['File number', 'id', 'Its file in that database.'],
    'ADA-FNAME': ['File name', 'id', 'The name of that file.'],
    'ADA-FORMAT-TOD': ['Formatted', 'id', "When it was last emptied, on the broker's clock."],
    'ADA-FORMAT-VERS': ['Format version', 'id', 'Of the stored data.'],
    'ADA-START-CNT': ['Times opened', 'count', 'How often a broker has opened it.'],
    'ADA-START-TOD': ['Last opened', 'id', "On the broker's clock."],
    'ADA-INFO-VERS': ['Record version', 'id', 'Of this information.'],
  },
  Content: {
    'ADA-ATT-CNT': ['Attributes', 'count', 'Attribute entries in the store.'],
    'ADA-ATTLEN': ['Attribute length', 'bytes', "Of an entry's attribute data."],
    'ADA-OID-CNT': ['Object IDs', 'count', 'Object identifiers in the store.'],
    'ADA-OID-LEN': ['Object ID length', 'bytes', 'Of one identifier.'],
    'ADA-OID-OFF': ['Object ID offset', 'count', 'Where the identifier begins.'],
  },
  Space: {
    'ADA-INDEX-LVLS': ['Index levels', 'count', "The depth of the file's index."],
  },
};

export const ctreeFields: FieldGroups = {
  Store: {
    'FORMAT-VERS': ['Format version', 'id', 'Of the stored data.'],
    'COLD-START-TIME': ['Cold start', 'id', "When it was last emptied, on the broker's clock."],
    'HOT-STARTS': ['Hot starts', 'count', 'Starts that kept its content since then.'],
  },
};

export const divFields: FieldGroups = {
  Store: {
    'DIV-SH-NAME': ['Name', 'id', 'Of the data space that holds the store.'],
    'DIV-SH-FORMAT-TOD': ['Cold start', 'id', "When it was last emptied, on the broker's clock."],
    'DIV-SH-FORMAT-VERS': ['Format version', 'id', 'Set by PSTORE-VERSION.'],
    'DIV-SH-START-CNT': ['Times opened', 'count', 'How often a broker has opened it.'],
    'DIV-SH-HWMARK': ['Highest address', 'id', 'How far the data space is used, as raw bytes.'],
    'DIV-SH-DS-ALET': ['ALET', 'id', 'The token that addresses the data space, as raw bytes.'],
    'DIV-SH-ATT-LEN': ['Attribute length', 'bytes', "Of an entry's attribute data."],
    'DIV-SH-OID-LEN': ['Object ID length', 'bytes', 'Of one identifier.'],
    'DIV-SH-OID-OFF': ['Object ID offset', 'count', 'Where the identifier begins.'],
    'DIV-INFO-VERS': ['Record version', 'id', 'Of this information.'],
  },
};
