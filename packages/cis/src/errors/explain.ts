import { commandErrors, infoErrors } from './cis-messages.ts';
import type { AciErrorKind, ErrorRow } from './error-row.ts';
import { applicationClass, messageClasses } from './message-classes.ts';
import { messages } from './messages.ts';

export type CisService = 'information' | 'command';

export interface Explanation {
  /** Eight digits, a class of four, `information-N` or `command-N`. */
  code: string;
  group: 'message' | 'class' | CisService;
  meaning: string;
  nextStep: string;
  /** False when the code is not listed, and the words are those of its class. */
  exact: boolean;
}

const cisErrors = { information: infoErrors, command: commandErrors };

const explanation = (code: string, group: Explanation['group'], [meaning, nextStep]: ErrorRow, exact = true) => ({
  code,
  group,
  meaning,
  nextStep,
  exact,
});

const messageClassOf = (digits: string) =>
  /^8(?!000)/.test(digits) ? applicationClass : messageClasses[digits.slice(0, 4)];

export const aciErrorKind = (code: string): AciErrorKind | undefined =>
  messages[code]?.[2] ?? messageClassOf(code)?.[2];

export const isSecurityUnavailable = (code: string) => aciErrorKind(code) === 'securityUnavailable';

export function explainCis(service: CisService, number: number): Explanation {
  const row = cisErrors[service][number];
  const unlisted: ErrorRow = [
    `The broker's ${service} service refused the request`,
    "Read the broker's log, and look the number up in the messages of the broker's release.",
  ];
  return explanation(`${service}-${number}`, service, row ?? unlisted, row !== undefined);
}

/** Explains a code given in its full form. Returns undefined if the text is no code or its class is unknown. */
export function explainCode(code: string): Explanation | undefined {
  const [, service, number] = /^(information|command)-(\d{1,10})$/.exec(code) ?? [];
  if (service) return explainCis(service as CisService, Number(number));
  if (!/^(\d{4}){1,2}$/.test(code)) return undefined;
  const ofClass = messageClassOf(code);
  if (code.length === 4) return ofClass && explanation(code, 'class', ofClass);
  const row = messages[code] ?? ofClass;
  return row && explanation(code, 'message', row, code in messages);
}

export const listedCodes: Explanation[] = [
  // Sorting as text puts each class before its codes.
  ...[...Object.keys(messageClasses), ...Object.keys(messages)].sort(),
  ...Object.entries(cisErrors).flatMap(([service, rows]) => Object.keys(rows).map((number) => `${service}-${number}`)),
].flatMap((code) => explainCode(code) ?? []);
