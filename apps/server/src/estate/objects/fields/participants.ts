import type { FieldGroups } from './field-groups.ts';

export const participantFields: FieldGroups = {
  Activity: {
    activity: ['Activity', 'text', 'Idle while it waits for a new conversation, otherwise busy.'],
    address: ['Address', 'id', 'The services it offers, also while it is busy.'],
    instance: ['Instance', 'text', "The console's instance that it belongs to, where that is certain."],
    STATUS: ['Status', 'code', 'Whether it is blocked in a call to the broker.'],
    'WAIT-CONV-TYPE': ['Waits for', 'id', 'NEW, OLD or ANY conversations, a reply (NONE), or one conversation.'],
    'WAIT-SERVER-CLASS': ['Awaited class', 'id', 'Given only while it waits for NEW, OLD or ANY.'],
    'WAIT-SERVER-NAME': ['Awaited server', 'id', 'Given only while it waits for NEW, OLD or ANY.'],
    'WAIT-SERVICE': ['Awaited service', 'id', 'Given only while it waits for NEW, OLD or ANY.'],
    'RPC-LIBRARY-NAME': ['Library', 'id', 'The RPC library of the call in hand.'],
    'RPC-PROGRAM-NAME': ['Program', 'id', 'The RPC program of the call in hand.'],
    'CONV-ACT': ['Conversations', 'count', 'Those it takes part in now.'],
    'SERVICE-ACT': ['Services', 'count', 'How many it offers as a server.'],
    'SUM-CONV': ['Requests', 'count', 'Conversations and single requests since it logged on.'],
    NONACT: ['Inactivity limit', 'seconds', 'After this long without a call the broker drops it.'],
    'RECV-OPTION': ['Receive option', 'id', 'The ACI option number of its receive call.'],
  },
  Waiting: {
    'WAIT-NEW': ['Waited for new work', 'seconds', 'In total. A server that waits much has room to spare.'],
    'NUM-WAIT-NEW': ['Waits for new work', 'count', 'How often it found no new conversation ready.'],
    'WAIT-OLD': ['Waited for partners', 'seconds', 'In total, within conversations that had begun.'],
    'NUM-WAIT-OLD': ['Waits for partners', 'count', 'How often the next message was not there yet.'],
  },
  Identity: {
    'VERIFIED-USER-ID': ['Verified user ID', 'id', 'The user as the security system knows it.'],
    'P-USER-ID-CHAR': ['Physical ID as text', 'id', 'Obsolete.'],
    'ATTACH-MGR': ['Attach server', 'flag', 'Whether it starts other servers on demand.'],
    'IS-CLIENT': ['Client', 'flag', 'Whether it acts as a client.'],
    'IS-SERVER': ['Server', 'flag', 'Whether it acts as a server.'],
    'CREATE-TIME': ['Logged on', 'time', 'In your time zone.'],
    'CREATE-TIME-CL32': ['Logged on, broker time', 'text', 'As the broker writes it.'],
  },
  Origin: {
    'APPLICATION-NAME': ['Application', 'id', 'Its executable, or its job on a mainframe.'],
    'APPLICATION-TYPE': ['Application type', 'text', 'Set by the calling product or its stub.'],
    'APPLICATION-VERSION': ['Application version', 'text', 'Set by the calling product or its stub.'],
  },
};

export const conversationFields: FieldGroups = {
  Conversation: {
    'CONV-ID': ['Conversation', 'id', "The broker's name for it."],
    TYPE: ['Type', 'code', 'A non-conversational one is a single request and its reply.'],
    'CONV-TIME-OUT': ['Inactivity limit', 'seconds', 'After this long without a message the broker ends it.'],
  },
  Client: {
    'CLIENT-USER-ID': ['Client', 'id', 'The user ID that began it.'],
    'CLIENT-TOKEN': ['Client token', 'id', 'Tells apart logons of that user ID.'],
    'CLIENT-P-USER-ID': ['Client physical ID', 'id', "The broker's handle for the client, in hexadecimal."],
    'CLIENT-P-USER-ID-CHAR': ['Client physical ID as text', 'id', 'Obsolete.'],
    'CLIENT-RPC-LIBRARY-NAME': ['Library', 'id', 'The RPC library that the client first asked for.'],
    'CLIENT-RPC-PROGRAM-NAME': ['Program', 'id', 'The RPC program that the client first asked for.'],
  },
  Server: {
    'SERVER-USER-ID': ['Server', 'id', 'The user ID that serves it; empty while it is queued.'],
    'SERVER-TOKEN': ['Server token', 'id', 'Tells apart logons of that user ID.'],
    'SERVER-P-USER-ID': ['Server physical ID', 'id', "The broker's handle for the server, in hexadecimal."],
    'SERVER-P-USER-ID-CHAR': ['Server physical ID as text', 'id', 'Obsolete.'],
    'SERVER-RPC-LIBRARY-NAME': ['Replying library', 'id', "The RPC library in the server's first reply."],
    'SERVER-RPC-PROGRAM-NAME': ['Replying program', 'id', "The RPC program in the server's first reply."],
  },
};

export const serviceFields: FieldGroups = {
  Traffic: {
    'REQ-SUM': ['Requests', 'count', 'New conversations and single requests so far.'],
    'NUM-PEND': ['Pending', 'count', 'Queued now, because no server has taken them.'],
    'PEND-HIGH': ['Pending, peak', 'count', 'The longest that the queue has been.'],
    'NUM-SERV-OCC': ['Found all busy', 'count', 'Requests that found no server free.'],
    'NUM-WAIT-SERVER': ['Client waits', 'count', 'How often a client waited for the service or its reply.'],
  },
  Conversations: {
    'CONV-NONACT': ['Inactivity limit', 'seconds', 'A conversation that is silent this long is ended.'],
  },
  Buffers: {
    'NUM-LONG-MSG-BUFFER': ['Long buffer limit', 'count', "The service's share of long buffers."],
    'NUM-SHORT-MSG-BUFFER': ['Short buffer limit', 'count', "The service's share of short buffers."],
  },
  Conversion: {
    TRANS: ['Translation', 'id', 'The routine that translates its messages.'],
    CONVERSION: ['Conversion', 'id', 'The routine that converts between code pages.'],
    'CONVERSION-PARMS': ['Conversion options', 'id', 'What that routine is given.'],
    CENCLEVEL: ['Encryption level', 'count', 'Obsolete; TLS has replaced it.'],
  },
};
