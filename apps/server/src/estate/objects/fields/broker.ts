import type { FieldGroups } from './field-groups.ts';

export const brokerFields: FieldGroups = {
  Broker: {
    'BROKER-ID': ['Broker ID', 'id', 'Its name in the attribute file.'],
    'PRODUCT-VERSION': ['Release', 'id', 'Down to the patch level.'],
    PLATFORM: ['Platform', 'text', 'Short name of its operating system.'],
    CPLATNAME: ['Platform name', 'text', 'Full name of its operating system.'],
    'SYSPLEX-NAME': ['Sysplex', 'id', 'On z/OS only.'],
    RUNTIME: ['Uptime', 'seconds', 'Since it was started.'],
    'LICENSE-EXPIRATION-DATE': ['License expiry', 'text', 'As the license file gives it.'],
    'HIGHEST-API-VERSION': ['ACI version', 'id', 'The newest that it speaks.'],
    'HIGHEST-CIS-VERSION': ['CIS version', 'id', 'The newest that it speaks.'],
    'NUM-WORKER-ACT': ['Workers', 'count', 'Its own tasks that handle calls.'],
    'CPU-USED-IN-SECONDS': ['CPU time', 'seconds', 'Whole seconds used since it started.'],
    'CPU-USED-REST-IN-MICROSECONDS': ['CPU time, rest (µs)', 'count', 'To be added to the whole seconds.'],
    'CPU-USED-PERCENTAGE': ['CPU share', 'percent', "Of all the machine's processors together."],
  },
  Settings: {
    CAUTOLOGON: ['Automatic logon', 'flag', 'Whether callers may leave out LOGON.'],
    'CDYNAMIC-MEMORY-MANAGEMENT': ['Dynamic memory', 'flag', 'Whether pools grow as needed.'],
    'CDYNAMIC-WORKER-MANAGEMENT': ['Dynamic workers', 'flag', 'Whether workers start and stop with the load.'],
    'CSERVICE-UPDATES': ['Service updates', 'flag', 'Whether service attributes are read again while it runs.'],
    'CLIENT-NONACT': ['Client inactivity limit', 'seconds', 'A client that is silent this long is dropped.'],
    'APPLICATION-MONITORING': ['Application monitoring', 'flag', 'Whether response times are sent to a collector.'],
    'COLLECTOR-BROKER-ID': ['Collector', 'id', 'Where those times go.'],
  },
  Transports: {
    'CTRANSPORT-TCP': ['TCP', 'flag', 'Whether TRANSPORT names it.'],
    'CTRANSPORT-SSL': ['SSL', 'flag', 'Whether TRANSPORT names it.'],
    'CTRANSPORT-NET': ['NET', 'flag', 'Whether TRANSPORT names it.'],
    LSSLPORT: ['SSL port', 'id', 'On UNIX and Windows only.'],
  },
  Buffers: {
    'LONG-SIZE': ['Long buffer size', 'bytes', 'Of one buffer.'],
    'SHORT-SIZE': ['Short buffer size', 'bytes', 'Of one buffer.'],
    'NUM-COM-BUFFER': ['Communication buffers', 'count', 'They carry calls between transports and workers.'],
    'NUM-COM-SLOT': ['Communication slots', 'count', 'The pieces that those buffers are made of.'],
    'NUM-COM-SLOT-FREE': ['Free communication slots', 'count', 'Not in use now.'],
    'NUM-WQE': ['Work queue entries', 'count', 'Room for calls that are being handled.'],
  },
  'Units of work': {
    CPSTORE: ['Store start mode', 'code', 'HOT keeps stored units over a restart; COLD drops them.'],
    CPSTORETYPE: ['Store type', 'text', 'What the persistent store is kept in.'],
    'PSTORE-CONNECTED': ['Store connected', 'flag', 'Whether the persistent store is attached now.'],
    'NEW-UOW-MESSAGES': ['Takes new units', 'flag', 'No while the store is being drained.'],
  },
  Security: {
    'SECURITY-TYPE': ['Security', 'code', 'What checks users.'],
    CAUTHDEFAULT: ['Allowed by default', 'flag', 'Whether a service without a rule may be used.'],
  },
  Trace: {
    'NTRAP-ERROR': ['Trapped error', 'id', 'The error that makes it write out its trace buffer.'],
  },
  Accounting: {
    CACCOUNTING: ['Accounting', 'text', 'NO, YES, or the SMF record number on z/OS.'],
    'ACCOUNTING-ENABLED': ['Accounting on', 'flag', 'Whether records are written now.'],
    'ACCOUNTING-FILE-NAME': ['Accounting file', 'id', 'Where they are written.'],
    'ACCOUNTING-FILE-SIZE': ['Accounting file size', 'count', 'As the broker gives it.'],
  },
  'Command log': {
    CMDLOG: ['Command log set up', 'flag', 'Whether the attribute file allows it.'],
    'CMDLOG-ENABLED': ['Command log on', 'flag', 'Whether it is switched on now.'],
    'NUM-CMDLOG-FILTER': ['Filters', 'count', "The broker's number of command log filters."],
    'NUM-CMDLOG-FILTER-ACTIVE': ['Active filters', 'count', 'Those in use.'],
    'CMDLOG-FILE-SIZE': ['File size limit', 'count', 'At this size the log moves to its other file.'],
    'OPEN-CMDLOG-FILE-NAME': ['Open file', 'id', 'Being written now.'],
    'OPEN-CMDLOG-FILE-SIZE': ['Open file size', 'count', 'As the broker gives it.'],
    'CLOSED-CMDLOG-FILE-NAME': ['Closed file', 'id', 'Written before the last switch.'],
    'CLOSED-CMDLOG-FILE-SIZE': ['Closed file size', 'count', 'As the broker gives it.'],
    'CMDLOG-SWITCHES-BY-SIZE': ['Switches when full', 'count', 'Changes of file at the size limit.'],
    'CMDLOG-SWITCHES-BY-CIS': ['Switches by command', 'count', 'Changes of file that someone asked for.'],
  },
  Files: {
    'ATTRIBUTE-FILE-NAME': ['Attribute file', 'id', 'Its configuration.'],
    'LICENSE-FILE-NAME': ['License file', 'id', 'The license it runs under.'],
    'LOG-FILE-NAME': ['Log file', 'id', 'Takes its messages and trace.'],
    'LOG-FILE-SIZE': ['Log file size', 'count', 'As the broker gives it.'],
  },
  Cluster: {
    'RUN-MODE': ['Run mode', 'text', 'The role it was started in.'],
    'PARTNER-CLUSTER-ADDRESS': ['Partner', 'id', 'The other broker of its cluster.'],
    'CONTROL-INTERVAL': ['Control interval', 'seconds', 'Time between checks within the cluster.'],
    'MAX-TAKEOVER-ATTEMPTS': ['Takeover limit', 'count', 'How often a takeover is tried.'],
  },
};

export const workerFields: FieldGroups = {
  Worker: {
    'WORKER-ID': ['Worker', 'id', "Its place in the broker's table of workers."],
    'WORKER-STAT': ['Status', 'code', 'ACTIVE handles a call; WAITING has nothing to do.'],
    'CALL-SUM': ['Calls', 'count', 'Handled since the broker started.'],
    'IDLE-SUM': ['Idle time', 'seconds', 'In total, since the broker started.'],
  },
  Scaling: {
    'WORKER-MAX-ATTRIBUTE': ['Most workers', 'count', 'Set by WORKER-MAX.'],
    'WORKER-MIN-ATTRIBUTE': ['Fewest workers', 'count', 'Set by WORKER-MIN.'],
    'WORKER-NONACT-ATTRIBUTE': ['Idle limit', 'seconds', 'A worker that is idle this long is stopped.'],
    'WORKER-QUEUE-DEPTH': ['Queue depth', 'count', 'This many waiting calls start another worker.'],
    'WORKER-START-DELAY-ATTRIBUTE': [
      'Start delay',
      'count',
      'The pause between two starts, set by WORKER-START-DELAY.',
    ],
  },
  History: {
    'LAST-START-TIME': ['Last start', 'time', 'When a worker was last added.'],
    'LAST-STOP-TIME': ['Last stop', 'time', 'When a worker was last stopped.'],
    'EFFECTIVE-START-DELAY-SECONDS': ['Start took', 'seconds', 'Whole seconds that starting a worker needed.'],
    'EFFECTIVE-START-DELAY-MICRO-SECONDS': ['Start took, rest (µs)', 'count', 'To be added to the whole seconds.'],
    'WORKER-HIGH': ['Workers, peak', 'count', 'The most at once since the broker started.'],
    'WORKER-LOW': ['Workers, low', 'count', 'The fewest at once since the broker started.'],
  },
};

export const transportFields: FieldGroups = {
  Transport: {
    'CLONE-INDEX': ['Communicator', 'id', 'Its number among those of its transport.'],
    STATUS: ['Status', 'code', 'The meanings of these numbers are not published.'],
    'TASK-RUNNING': ['Running', 'flag', 'Whether its task runs.'],
    'PORT-NUMBER': ['Port', 'id', 'Where it listens.'],
    'HOST-NAME': ['Host', 'id', "Set by HOST in the transport's attributes."],
    'IP-ADDRESS': ['IPv4 address', 'id', 'What that host name resolves to.'],
    'IPV6-ADDRESS': ['IPv6 address', 'id', 'What that host name resolves to.'],
    'OPEN-CONNECTIONS': ['Connections', 'count', 'Open now.'],
    'MAX-CONNECTIONS': ['Connection limit', 'count', 'How many this communicator can hold.'],
  },
  Adabas: {
    DBID: ['Database ID', 'id', 'The Adabas ID under which callers reach the broker.'],
    'SVC-NUMBER': ['SVC', 'id', 'The Adabas supervisor call that it uses.'],
    IUBL: ['Buffer length', 'bytes', 'The largest buffer that a call may pass.'],
    TIME: ['Time-out', 'count', 'How long a caller has to fetch its result.'],
    NABS: ['Attached buffers', 'count', 'They carry the data of calls.'],
    CQES: ['Command queue entries', 'count', 'Room for waiting calls.'],
    FORCE: ['Force', 'flag', 'Whether it may replace an existing entry for its ID.'],
    LOCAL: ['Local', 'flag', 'Whether it is reachable on this node only.'],
  },
};

export const securityFields: FieldGroups = {
  Security: {
    'COUNT-AUTHENTICATION-SUCCEEDED': ['Logons passed', 'count', 'Credentials that were accepted.'],
    'COUNT-AUTHENTICATION-FAILED': ['Logons failed', 'count', 'Credentials that were refused.'],
    'AUTHENTICATION-TYPE': ['Authentication', 'text', 'What credentials are checked against.'],
  },
  'Mainframe settings': {
    'SECURITY-LEVEL': ['Security level', 'id', 'Which checks are made, as a number.'],
    'SECURITY-NODE': ['Node', 'id', 'Put in front of profile names.'],
    'SAF-CLASS': ['SAF class', 'id', 'The resource class that holds the profiles.'],
    'SAF-PROFILE-LENGTH': ['Profile length', 'count', 'The longest profile name in that class.'],
    'INCLUDE-CLASS': ['Class in profile', 'flag', 'Whether profile names hold the class.'],
    'INCLUDE-NAME': ['Server in profile', 'flag', 'Whether profile names hold the server name.'],
    'INCLUDE-SERVICE': ['Service in profile', 'flag', 'Whether profile names hold the service name.'],
    UNIVERSAL: ['Universal access', 'flag', 'Whether a resource without a profile is allowed.'],
    'CHECK-IP-ADDRESS': ['Checks IP address', 'flag', "Whether the caller's address needs a profile too."],
    'WARN-MODE': ['Warn only', 'flag', 'Whether a failed check is let through with a warning.'],
    'IGNORE-STOKEN': ['Ignores security token', 'flag', 'Whether the token in each call goes unchecked.'],
    'TRUSTED-USER': ['Trusted user ID', 'flag', "Whether a local caller's own identity is accepted."],
    'PROPAGATE-TRUSTED-USER': ['Passes on trusted user', 'flag', 'Whether servers are given the verified user ID.'],
    'PASSWORD-TO-UPPER-CASE': ['Upper-case passwords', 'flag', 'Whether passwords are converted before the check.'],
  },
};

export const filterFields: FieldGroups = {
  Filter: {
    UID: ['User ID', 'id', 'The user whose calls are logged.'],
    'SERVER-CLASS': ['Class', 'id', 'The class whose calls are logged.'],
    SERVER: ['Server name', 'id', 'The server whose calls are logged.'],
    SERVICE: ['Service name', 'id', 'The service whose calls are logged.'],
    'SETTER-UID': ['Set by', 'id', 'The user who added the filter.'],
    ENABLED: ['Enabled', 'flag', 'Whether it applies now.'],
  },
};
