import { brokerAttributes } from '../broker-attributes/catalogue.ts';
import { attributeOfKey } from '../formats/attributes-parser.ts';
import { unmetRequirement } from '../parameters/value-rules.ts';
import { brokerGroups, brokerTraceLevels, portsGroup, securityGroup } from './broker-forms.ts';
import { defineKind } from './kind.ts';
import { wizardOf } from './shared-forms.ts';

const label = 'EntireX Broker';

/** A new broker accepts any RPC service, and grows its pools as needed. */
const newAttributeFile = (name: string): string => `* ${label}: ${name}
DEFAULTS = BROKER
  BROKER-ID = ${name}
  TRANSPORT = TCP
  AUTOLOGON = YES
  DYNAMIC-MEMORY-MANAGEMENT = YES
  SERVICE-UPDATES = YES
  CLIENT-NONACT = 15M
  TRACE-LEVEL = 0

DEFAULTS = TCP
  PORT = 1971

DEFAULTS = SERVICE
  CONV-NONACT = 5M
  SERVER-NONACT = 5M
  CLASS = RPC, SERVER = *, SERVICE = *
    CONVERSION = SAGTRPC
`;

export const broker = defineKind({
  id: 'Broker',
  label,
  componentPrefix: 'EntireXBroker-',
  isBroker: true,
  product: 'EntireXBroker',
  templateFileType: 'ATTRIBUTE-FILE',
  configFolder: ({ name }) => `etb/${name}`,
  kpis: [
    { number: 1, label: 'Clients', max: 200 },
    { number: 2, label: 'Servers', max: 50 },
    { number: 3, label: 'Conversations', max: 1000 },
  ],
  format: 'attributes',
  configFileName: 'etbfile',
  startScript: 'etbstart',
  program: { name: 'etbnuc', fileOptions: ['-a', 'ETB_ATTR=', '$ETB_ATTR'], defaultFiles: [] },
  detect: { setting: /^BROKER\./, fileName: /^etbfile$|\.att?r$/, fallback: true },
  parameters: Object.entries(brokerAttributes).flatMap(([section, attributes]) =>
    attributes.map(({ inherits, shape, retired, ...parameter }) => ({
      ...parameter,
      key: `${section}.${parameter.key}`,
    })),
  ),
  // The key of a service's attribute begins with the service's address.
  findParameter: (key) => (key.includes('/') ? attributeOfKey(key) : undefined),
  newFile: newAttributeFile,
  nameError(name) {
    const wanted = unmetRequirement(attributeOfKey('BROKER.BROKER-ID') ?? { type: 'text' }, name);
    return wanted && `The name of a broker must be ${wanted}.`;
  },
  groups: brokerGroups,
  wizard: wizardOf(portsGroup, securityGroup),
  // Each site writes its own start script, which exports this variable or passes the file on as in `etbnuc -a FILE`.
  launch: { config: ['ETB_ATTR={file}'] },
  traceLevels: brokerTraceLevels,
});
