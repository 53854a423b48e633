import { characterName, firstAmbiguous, isEbcdic } from '@exx/text';
import type { ConfigDocument, Entry, Problem } from '../document.ts';
import { isSecretKey } from '../secrets/names.ts';
import { problemAt, shownKey } from './values.ts';

function ambiguity({ entries, definitions, encoding, otherEncodings }: ConfigDocument): Problem[] {
  if (otherEncodings.length === 0) return [];
  const doubtful = (text: string) => firstAmbiguous(text, encoding, otherEncodings) !== undefined;
  const found = definitions.find(({ address }) => doubtful(address)) ?? entries.find(({ value }) => doubtful(value));
  if (!found) return [];
  const message = `The file was read as ${encoding}, but this line reads differently in other EBCDIC code pages.`;
  const remedy = `Choose the file's encoding: ${[encoding, ...otherEncodings].join(', ')}.`;
  return [{ line: found.line, severity: 'warning', code: 'ambiguous-encoding', message, remedy }];
}

/** Any bytes are valid in a Western code page, so that is only a guess. Java settles it for its own files. */
function guessedCodePage({ encoding, encodingChosen, entries }: ConfigDocument): Problem[] {
  const guessed = !encodingChosen && (encoding === 'iso-8859-1' || encoding === 'windows-1252');
  const found = guessed && entries.find(({ value }) => /\P{ASCII}/u.test(value));
  if (!found) return [];
  const message = `The file was read as ${encoding}; in another code page this line would read differently.`;
  return [
    problemAt(found, 'warning', 'ambiguous-encoding', message, "Check the value, and choose the file's encoding."),
  ];
}

function invisibleCharacters({ entries, text }: ConfigDocument): Problem[] {
  return entries.flatMap((entry) => {
    const found = /(?![ \t\n\f])[\p{Cc}\p{Cf}\p{Z}]/u.exec(text.slice(entry.start, entry.end))?.[0];
    if (!found) return [];
    const message = `This setting holds the invisible character ${characterName(found)}, which counts as part of it.`;
    return [problemAt(entry, 'warning', 'invisible-character', message, 'Type the line again.')];
  });
}

/** The JVM reads a .properties file as Latin-1 with LF, CR or CRLF line ends, whatever it was saved as. */
function misreadFile({ encoding, layout, entries }: ConfigDocument): Problem[] {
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

function misreadValue({ text, encoding }: ConfigDocument, entry: Entry): Problem[] {
  const raw = text.slice(entry.valueStart, entry.end);
  const key = shownKey(entry.key);
  const escapes = raw.match(/\\./gs) ?? [];
  const findings: [boolean, string, string, string][] = [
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
  return findings
    .filter(([found]) => found)
    .map(([, code, message, remedy]) => problemAt(entry, 'warning', code, message, remedy));
}

function unusualEncoding({ encoding, layout }: ConfigDocument): Problem[] {
  const markedSetting = layout.byteOrderMark && /^\s*\w/.test(layout.lines[0]?.text ?? '');
  if (!encoding.startsWith('utf-16') && !markedSetting) return [];
  const message = `The file is in ${encoding}${layout.byteOrderMark ? ' with a byte-order mark' : ''}, which EntireX is not documented to read.`;
  return [
    { line: 1, severity: 'warning', code: 'unusual-encoding', message, remedy: "Save it in the host's own code page." },
  ];
}

/** Remarks in a .cfg file are unmarked, so one that is a single blank away may have been meant otherwise. */
function doubtfulRemark({ text }: ConfigDocument, entry: Entry): Problem[] {
  if (!/^ [^\s*;#/]/.test(text.slice(entry.end, entry.end + 2))) return [];
  const key = shownKey(entry.key);
  return /^=\s{4}/.test(text.slice(entry.keyEnd, entry.valueStart))
    ? [
        problemAt(
          entry,
          'warning',
          'remark-as-value',
          `${key} seems to have only a remark, whose first word is read as its value.`,
          'Give a value, or comment the line out.',
        ),
      ]
    : [
        problemAt(
          entry,
          'warning',
          'value-ends-at-blank',
          `The value of ${key} ends at the first blank, and the rest is read as a remark.`,
          'Set a remark off by two blanks or more.',
        ),
      ];
}

/** Places where the program that reads the file may not see what its author meant. */
export function readingProblems(document: ConfigDocument): Problem[] {
  const { format, entries } = document;
  const fileChecks = format === 'properties' ? [misreadFile] : [guessedCodePage, unusualEncoding];
  const entryCheck = { properties: misreadValue, cfg: doubtfulRemark, attributes: () => [], macro: () => [] }[format];
  return [
    ...[ambiguity, invisibleCharacters, ...fileChecks].flatMap((check) => check(document)),
    ...entries.flatMap((entry) => entryCheck(document, entry)),
  ];
}
