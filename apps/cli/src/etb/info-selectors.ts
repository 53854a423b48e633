import { uowStatuses } from '@exx/cis';
import { ApiError, type ObjectQuery } from '@exx/contract';
import { ExitError, exitCodes } from '../remote/exit.ts';
import { selectorOption } from './broker-flags.ts';
import { parseKeyword } from './keywords.ts';

const conversationTypes = { 'NON-CONVERSATIONAL': 1, CONVERSATIONAL: 2 };

const codeParser = (what: string, codes: Record<string, number | null>) => (text: string) => {
  if (/^\d+$/.test(text)) return Number(text);
  const word = parseKeyword(what, text, Object.keys(codes));
  const code = codes[word];
  if (!code) throw new Error(`The ${what} ${word} has no number by which a broker could select.`);
  return code;
};

const table: [keyof ObjectQuery, flags: string, help: string, read?: (text: string) => number][] = [
  ['SERVER-CLASS', '-c, --class <class>', 'server class'],
  ['SERVER-NAME', '-n, --server <name>', 'server name'],
  ['SERVICE', '-s, --service <service>', 'service'],
  ['USER-ID', '-u, --user <id>', 'user ID'],
  ['TOKEN', '-t, --token <token>', "a participant's token"],
  ['P-USER-ID', '-q, --physical-user <hex>', 'physical user ID'],
  ['CONV-ID', '-i, --conversation <id>', 'conversation ID'],
  [
    'CONVERSATION-TYPE',
    '-I, --conversation-type <type>',
    'NON-CONVERSATIONAL (1) or CONVERSATIONAL (2)',
    codeParser('conversation type', conversationTypes),
  ],
  ['UOWID', '-w, --unit <id>', 'PSF: unit of work ID'],
  [
    'UOWSTATUS',
    '-v, --unit-status <status>',
    'PSF: status, such as ACCEPTED, or its number',
    codeParser('unit of work status', uowStatuses),
  ],
  ['RECVCLASS', '-e, --receiver-class <class>', "PSF: receiver's class"],
  ['RECVSERVER', '-j, --receiver-server <name>', "PSF: receiver's server name"],
  ['RECVSERVICE', '-g, --receiver-service <service>', "PSF: receiver's service"],
  ['RECVUID', '-m, --receiver-user <id>', "PSF: receiver's user ID"],
  ['RECVTOKEN', '-k, --receiver-token <token>', "PSF: receiver's token"],
];

const selectors = table.map(([field, flags, help, read]) => ({ field, read, option: selectorOption(flags, help) }));

export const infoSelectorOptions = selectors.map(({ option }) => option);

export const parseInfoSelectors = (flags: Record<string, unknown>): ObjectQuery =>
  Object.fromEntries(
    selectors.flatMap(({ field, option, read = String }) => {
      const text = flags[option.attributeName()];
      return typeof text === 'string' ? [[field, read(text)]] : [];
    }),
  );

/** Rewords a validation error, which names CIS fields, to name the flags that the user typed. */
export function withFlagNames(error: unknown): unknown {
  const faults = (error instanceof ApiError ? (error.problem.errors ?? []) : []).flatMap(({ field, message }) =>
    selectors.filter((one) => one.field === field).map(({ option }) => `${option.short}: ${message}`),
  );
  return faults.length > 0 ? new ExitError(exitCodes.syntax, faults.join(' ')) : error;
}
