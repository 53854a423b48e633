import { editConfig, type KindId, kinds, readConfig } from '@exx/config';

export interface NewServer {
  kind: KindId;
  name: string;
  brokerId: string;
  address: string;
  /** Values by config key, which replace or add to those of the sample file. */
  settings?: Record<string, string>;
  /** Makes the start script stay as the server's parent process instead of using `exec`. */
  wrapper?: boolean;
}

export const attributeFile = (
  name: string,
  port: number,
  definitions: string[] = [],
) => `* Attributes of the sandbox broker
DEFAULTS = BROKER
  BROKER-ID = ${name}
  TRANSPORT = TCP
  AUTOLOGON = YES
  DYNAMIC-MEMORY-MANAGEMENT = YES
  NUM-CLIENT = 200
  NUM-SERVER = 200
  NUM-CONVERSATION = 1000
  MAX-UOWS = 1000
  CLIENT-NONACT = 15M
  DYNAMIC-WORKER-MANAGEMENT = YES
  PSTORE = HOT
  PSTORE-TYPE = CTREE
  CMDLOG = YES
  NUM-CMDLOG-FILTER = 10
  TRMODE = WRAP
  ACCOUNTING = (YES, SEPARATOR=;)
  ACCOUNTING-VERSION = 5

DEFAULTS = TCP
  HOST = 127.0.0.1
  PORT = ${port}

DEFAULTS = SERVICE
  CONV-NONACT = 5M
  SERVER-NONACT = 10M
  CONVERSION = SAGTRPC
${definitions.map((line) => `  ${line}\n`).join('')}  CLASS = RPC, SERVER = *, SERVICE = *
`;

/** The sandbox never contacts these back ends. */
const backEnds: Partial<Record<KindId, string>> = {
  RpcServerImsConnect: '\n# IMS Connect\nims.host=ims.example.com\nims.port=9999\nims.datastoreid=IMS1\n',
  RpcServerCicsEci: '\n# CICS\ncics.host=cics.example.com\ncics.port=1435\ncics.transaction=CSMI\n',
  RpcServerMicroFocus: 'marshalling=(LANGUAGE=COBOL,flavor=MF)\n',
};

const propertiesFile = (title: string) => `# ${title}

# Broker
entirex.server.brokerid=localhost

# Server
entirex.server.serveraddress=RPC/SRV1/CALLNAT
entirex.server.restartcycles=15

# Workers
entirex.server.fixedservers=no
entirex.server.minservers=1
entirex.server.maxservers=32

# Log
entirex.server.logfile=server.log
entirex.trace=0
`;

const cfgFile = (title: string) => `* ${title}
brokerid=localhost
class=RPC
servername=SRV1
service=CALLNAT
restartcycles=15
tracedestination=server.log
tracelevel=None
`;

export function serverFile({ kind, name, brokerId, address, settings }: NewServer): Uint8Array {
  const format = kinds[kind].format ?? 'properties';
  const [serverClass = '', servername = '', service = ''] = address.split('/');
  const [template, identity]: [typeof cfgFile, Record<string, string>] =
    format === 'cfg'
      ? [cfgFile, { brokerid: brokerId, class: serverClass, servername, service }]
      : [propertiesFile, { 'entirex.server.brokerid': brokerId, 'entirex.server.serveraddress': address }];
  const text = template(`${kinds[kind].label}: ${name}`) + (backEnds[kind] ?? '');
  return editConfig(readConfig(Buffer.from(text), { format }), { ...identity, ...settings });
}
