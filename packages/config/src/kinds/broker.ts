import { brokerAttributes } from './broker-attributes.ts';
import { brokerGroups, brokerTraceLevels, portsGroup, securityGroup } from './broker-forms.ts';
import type { ServerKind } from './kind.ts';
import { wizardOf } from './shared-forms.ts';

export const broker: ServerKind = {
  id: 'Broker',
  label: 'EntireX Broker',
  componentPrefix: 'EntireXBroker-',
  format: 'attributes',
  configFileName: 'etbfile',
  startScript: 'etbstart',
  program: { name: 'etbnuc', fileOptions: ['-a', 'ETB_ATTR=', '$ETB_ATTR'], defaultFiles: [] },
  signs: { setting: /^BROKER\./, fileName: /^etbfile$|\.att?r$/, fallback: true },
  parameters: Object.entries(brokerAttributes).flatMap(([section, attributes]) =>
    attributes.map(({ inherits, shape, retired, ...parameter }) => ({
      ...parameter,
      key: `${section}.${parameter.key}`,
    })),
  ),
  groups: brokerGroups,
  wizard: wizardOf(portsGroup, securityGroup),
  // The script is the site's own. It exports this variable, or passes the file on as in `etbnuc -a FILE`.
  launch: { config: ['ETB_ATTR={file}'] },
  traceLevels: brokerTraceLevels,
};

/** Accepts any RPC service, and grows its pools as needed. */
export const newAttributeFile = (name: string): string => `* ${broker.label}: ${name}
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
