import { skipBack } from '../document/offsets.ts';
import { booleanLike, parseBoolean } from '../parameters/value-rules.ts';
import { collectValues, type FormatDefinition, type ServerSyntax } from './format.ts';
import { type LineStyle, setLineValues } from './line-edits.ts';
import { javaReadingProblems } from './properties-checks.ts';
import { escapeProperty, parseProperties, scanProperty } from './properties-parser.ts';

const style: LineStyle = {
  escape: escapeProperty,
  remarkStart: /[*#]/,
  endsInOpenValue: ({ text, entries }, at) =>
    entries.at(-1)?.end === at && text[skipBack(text, at, ' \t\f\n') - 1] === '\\',
};

export const propertiesServer: ServerSyntax = {
  keys: {
    brokerId: 'entirex.server.brokerid',
    address: ['entirex.server.serveraddress'],
    userId: 'entirex.server.userid',
    password: 'entirex.server.password',
    encryptedPassword: 'entirex.server.password.e',
    logon: '',
    trace: 'entirex.trace',
    logFile: 'entirex.server.logfile',
    adminPort: 'entirex.server.monitorport',
    restartCycles: 'entirex.server.restartcycles',
    idle: 'entirex.server.waitserver',
    model: 'entirex.server.fixedservers',
    min: 'entirex.server.minservers',
    max: 'entirex.server.maxservers',
  },
  hasFixedWorkers: (read) => parseBoolean(read('entirex.server.fixedservers')) === true,
  workerModelValue: (fixed, present) => booleanLike(present, fixed),
  identifiesServer: (keys) => keys.some((key) => /^(entirex\.(server|rpcserver)\.|(ims|cics)\.(host|port)$)/.test(key)),
};

/** The Java properties file of a server that runs in a JVM. */
export const propertiesFormat: FormatDefinition = {
  server: propertiesServer,
  holdsKpiMargins: true,
  detect: {
    fileName: /\.properties$/,
    guess: (fileName, text) =>
      !fileName.endsWith('.cfg') && (/^[ \t]*(entirex|ims|cics)\.\w/m.test(text) || fileName.includes('.properties')),
  },

  trailingBlanksCount: true,
  parse: parseProperties,
  values: ({ entries }) => collectValues(entries, () => false),
  canonicalKey: (key) => key,
  isRepeatable: () => false,
  readingProblems: javaReadingProblems,

  emptyFile: (heading) => `# ${heading}\n`,
  newKey: { pattern: /^[\w.$-]+$/, example: 'entirex.trace' },
  setValues: (draft, key, values) => setLineValues(style, draft, key, values),

  secrets: {
    hasContinuationMark: true,
    fillsCommentLine: true,
    isEnclosed: () => false,
    valueOffsets(text, { valueStart }) {
      const offsets: number[] = [];
      scanProperty(text, valueStart, 'value', offsets);
      return offsets;
    },
  },
};
