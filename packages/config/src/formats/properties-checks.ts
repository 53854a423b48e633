import { isEbcdic } from '@exx/text';
import type { ConfigDocument, ConfigEntry, Problem } from '../document/document.ts';
import { displayKey, problemAt } from '../document/problems.ts';
import { isSecretKey } from '../document/secret-names.ts';

/** The JVM reads a .properties file as Latin-1 with LF, CR or CRLF line ends, whatever it was saved as. */
function javaFileProblems({ encoding, layout, entries }: ConfigDocument): Problem[] {
  const form =
    encoding.startsWith('utf-16') || isEbcdic(encoding)
      ? `is in ${encoding}`
      : layout.lineEnd === '\x85'
        ? 'has NEL line ends'
        : layout.lineEnd === ''
          ? 'has records without line ends'
          : '';
  if (form) {
    const message = `The file ${form}${encoding.startsWith('utf-16') ? ' (UTF-16)' : ''}, which Java misreads: the server will not find these settings.`;
    return [
      {
        line: 1,
        severity: 'warning',
        code: 'java-misreads-file',
        message,
        remedy: 'Save it as ISO-8859-1 with LF or CRLF line ends.',
      },
    ];
  }
  if (!layout.byteOrderMark) return [];
  const lost = entries[0]?.line === 1;
  const message = `Java takes the byte-order mark (BOM) for part of the first line, ${lost ? 'so the setting on it is lost' : 'which is harmless while that holds no setting'}.`;
  return [
    {
      line: 1,
      severity: lost ? 'warning' : 'info',
      code: 'byte-order-mark',
      message,
      remedy: 'Save the file without a byte-order mark.',
    },
  ];
}

function javaValueProblems({ text, encoding }: ConfigDocument, entry: ConfigEntry): Problem[] {
  const raw = text.slice(entry.valueStart, entry.end);
  const key = displayKey(entry.key);
  const escapes = raw.match(/\\./gs) ?? [];
  const checks: [boolean, string, string, string][] = [
    [
      escapes.some((pair) => !/[\\\nu=:#! ]/.test(pair.charAt(1))),
      'lone-backslash',
      `Java drops a lone backslash in ${key}, or reads it as a control character.`,
      'Double each backslash, or use forward slashes.',
    ],
    [
      raw.includes('\\\n') && /\n\s*(entirex|ims|cics)\.[\w.]+\s*=/.test(raw),
      'swallowed-line',
      `${key} ends in a backslash, so Java takes the next setting for part of its value.`,
      'Double the backslash, or remove it.',
    ],
    [
      (encoding === 'utf-8' && /\P{ASCII}/u.test(raw)) || (encoding === 'windows-1252' && /[\u0100-\uffff]/.test(raw)),
      'java-misreads-value',
      `${key} holds ${encoding} characters that Java reads as ISO-8859-1, and so garbles.`,
      'Write them as \\uXXXX escapes.',
    ],
    [
      /[ \t]$/.test(entry.value),
      'trailing-blank',
      `${key} ends in a blank, which Java keeps as part of the value.`,
      'Remove the blank.',
    ],
    [
      !isSecretKey(entry.key) && /\s[#!]/.test(raw),
      'trailing-comment',
      `What looks like a comment after ${key} is part of its value.`,
      'Move the comment to a line of its own.',
    ],
  ];
  return checks
    .filter(([found]) => found)
    .map(([, code, message, remedy]) => problemAt(entry, 'warning', code, message, remedy));
}

export const javaReadingProblems = (document: ConfigDocument): Problem[] => [
  ...javaFileProblems(document),
  ...document.entries.flatMap((entry) => javaValueProblems(document, entry)),
];
