import type { FieldGroups } from './field-groups.ts';

/** Fields that mean the same in every record that has them. */
export const sharedFields: FieldGroups = {
  Service: {
    address: ['Address', 'id', 'Class, server and service together.'],
    'SERVER-CLASS': ['Class', 'id', "First part of the service's address."],
    'SERVER-NAME': ['Server name', 'id', "Second part of the service's address."],
    SERVICE: ['Service name', 'id', "Third part of the service's address."],
  },
  Identity: {
    'USER-ID': ['User ID', 'id', 'The name it logged on with.'],
    TOKEN: ['Token', 'id', 'Tells apart logons of one user ID, and lets one reconnect.'],
    'P-USER-ID': ['Physical ID', 'id', "The broker's handle for its process and thread, in hexadecimal."],
    SEQNO: ['Sequence number', 'id', 'Names it uniquely until the broker restarts.'],
  },
  Activity: {
    'LAST-ACTIVE': ['Inactive for', 'seconds', 'How long ago the broker last saw it do anything.'],
  },
  Origin: {
    'CHAR-SET': ['Character set', 'code', 'How its platform encodes text.'],
    ENDIAN: ['Byte order', 'code', 'How its platform stores numbers.'],
    'IP-ADDRESS': ['IPv4 address', 'id', 'Its network address.'],
    'IPV6-ADDRESS': ['IPv6 address', 'id', 'Its network address, where IPv6 is used.'],
    'HOST-NAME': ['Host', 'id', 'The machine it runs on.'],
    'PROCESS-ID': ['Process', 'id', 'Its process ID; on z/OS, the job ID.'],
    'THREAD-ID': ['Thread', 'id', 'Its thread; on z/OS, a task or terminal.'],
  },
  Conversations: {
    'CONV-ACT': ['Conversations', 'count', 'Open now, including single requests.'],
    'CONV-HIGH': ['Conversations, peak', 'count', 'The most that were open at once.'],
    'NUM-CONV': ['Conversation limit', 'count', 'How many may be open at once.'],
  },
  Servers: {
    'SERVER-ACT': ['Servers', 'count', 'Registered now, attach servers included.'],
    'SERVER-HIGH': ['Servers, peak', 'count', 'The most that were registered at once.'],
    'NUM-SERVER': ['Server limit', 'count', 'How many may be registered at once.'],
    'ATTACH-MGRS-ACT': ['Attach servers', 'count', 'Servers that start other servers on demand.'],
  },
  'Clients and services': {
    'CLIENT-ACT': ['Clients', 'count', 'Known to the broker now.'],
    'CLIENT-HIGH': ['Clients, peak', 'count', 'The most at once since the broker started.'],
    'NUM-CLIENT': ['Client limit', 'count', 'How many the broker has room for.'],
    'SERVICE-ACT': ['Services', 'count', 'On offer now.'],
    'NUM-SERVICE': ['Service limit', 'count', 'How many the broker has room for.'],
  },
  Buffers: {
    'LONG-ACT': ['Long buffers', 'count', 'Holding large messages now.'],
    'LONG-HIGH': ['Long buffers, peak', 'count', 'The most in use at once.'],
    'NUM-LONG': ['Long buffer limit', 'count', 'Set by NUM-LONG-BUFFER.'],
    'SHORT-ACT': ['Short buffers', 'count', 'Holding small messages now.'],
    'SHORT-HIGH': ['Short buffers, peak', 'count', 'The most in use at once.'],
    'NUM-SHORT': ['Short buffer limit', 'count', 'Set by NUM-SHORT-BUFFER.'],
  },
  Storage: {
    'TOTAL-STORAGE-ALLOCATED': ['Storage', 'bytes', 'Memory that the broker holds now.'],
    'TOTAL-STORAGE-ALLOCATED-HIGH': ['Storage, peak', 'bytes', 'The most it has held since it started.'],
    'TOTAL-STORAGE-LIMIT': ['Storage limit', 'bytes', 'Set by MAX-MEMORY.'],
  },
  'Units of work': {
    LTOTALUOWS: ['Units of work', 'count', 'How many it has now.'],
    LMAXUOWS: ['Unit limit', 'count', 'How many units of work may be active at once.'],
    LMAXUOWMSG: ['Messages per unit', 'count', 'The most that one unit of work may hold.'],
    LMAXMSGSIZE: ['Message size limit', 'bytes', 'The largest message that is accepted.'],
    LUWTIME: ['Unit lifetime', 'seconds', 'A unit that is not processed by then times out.'],
    'LUWSTAT-ADD-TIME': ['Extra status lifetime', 'seconds', "How much longer a unit's status is kept."],
    CUWSTATP: ['Status lifetime factor', 'count', 'A status is kept for this many unit lifetimes.'],
    LMAXDELCNT: ['Delivery limit', 'count', 'Brokers do not use it.'],
    CSTORE: ['Persistence', 'code', 'BROKER: units are written to the persistent store.'],
    CDEFERRED: ['Deferred', 'flag', 'Whether units are taken while no server is registered.'],
    'MAX-POSTPONE-ATTEMPTS': ['Postponement limit', 'count', 'How often a unit may be put off.'],
    'POSTPONE-DELAY': ['Postponement delay', 'seconds', 'How long a unit that was put off waits.'],
  },
  Security: {
    'COUNT-AUTHORIZATION-SUCCEEDED': ['Authorisations passed', 'count', 'Access checks that allowed a call.'],
    'COUNT-AUTHORIZATION-FAILED': ['Authorisations failed', 'count', 'Access checks that denied a call.'],
  },
  Modes: {
    ARF: ['Adabas replication', 'flag', 'Whether it is part of Adabas event replication.'],
    SCM: ['Single conversation mode', 'flag', 'Applies to Adabas event replication only.'],
    PREFETCH: ['Prefetch', 'flag', 'Whether the server fetches units of work ahead.'],
    ROAMING: ['Roaming', 'flag', 'Whether conversations may move between servers.'],
    RPC: ['RPC', 'text', 'YES for an RPC server, NO for an ACI server, UNDEF when not known.'],
  },
  Trace: {
    'TRACE-LEVEL': ['Trace level', 'count', '0 is off; higher levels write more.'],
  },
};
