import { mask, readConfig } from '@exx/config';
import type { ConfigProblem, LicenseContent } from '@exx/contract';
import { formatSize } from '@exx/text';
import { SaxesParser } from 'saxes';
import { messageOf } from '../../platform/errors/refusal.ts';

const MAX_BYTES = 256 * 1024;
const MAX_DEPTH = 32;
const MAX_FACTS = 200;
const WARNING_DAYS = 30;
const secretName = /key|signature|secret|passw/i;

/** Uses the encoding in the XML declaration if the bytes are valid in it. Otherwise detects it as for a config file. */
function decode(bytes: Uint8Array): string {
  const head = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf-?16)([\w-]+)/i.exec(head)?.[1];
  try {
    if (declared) return new TextDecoder(declared, { fatal: true }).decode(bytes);
  } catch {
    // Editors save in another encoding and leave the declaration as it was.
  }
  return readConfig(bytes, { format: 'properties' }).text;
}

/** Returns the name and value of every element that holds text. Throws if the XML is not well-formed. */
function factsOf(parser: SaxesParser, xml: string) {
  const facts: LicenseContent['facts'] = [];
  const openElements: { name: string; text: string; secret: boolean }[] = [];
  const addText = (text: string) => {
    const element = openElements.at(-1);
    if (element) element.text += text;
  };
  parser.on('opentag', ({ name, attributes }) => {
    const secret = openElements.length > 0 && secretName.test([name, ...Object.values(attributes)].join());
    if (openElements.push({ name, text: '', secret }) > MAX_DEPTH)
      throw new Error(`it is nested over ${MAX_DEPTH} deep.`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', ({ name }) => {
    const secret = openElements.some((element) => element.secret);
    const signed = openElements.some((element) => /signature$/i.test(element.name));
    const value = openElements.pop()?.text.trim().slice(0, 500);
    if (value && !signed) facts.push({ name, value: secret ? mask : value });
  });
  parser.write(xml.trimStart()).close();
  return facts;
}

function expiryOf(text = ''): string | null {
  if (/^unlimited$/i.test(text)) return 'unlimited';
  const day = /^(\d{4})[/.-]?(\d\d)[/.-]?(\d\d)$/.exec(text)?.slice(1).join('-');
  return day && new Date(day).toJSON()?.startsWith(day) ? day : null;
}

const problem = (severity: 'error' | 'warning', code: string, message: string, remedy: string): ConfigProblem => ({
  line: null,
  severity,
  code,
  message,
  remedy,
  blocking: severity === 'error',
});

function expiryProblems(expiry: string | null): ConfigProblem[] {
  const renew = 'Get a new license file from the vendor.';
  if (expiry === 'unlimited') return [];
  if (!expiry) return [problem('warning', 'no-expiry', 'The file has no readable expiry date.', 'Check it by hand.')];
  const daysLeft = (Date.parse(expiry) - Date.now()) / 86_400_000 + 1;
  if (daysLeft <= 0) return [problem('error', 'expired', `The license expired on ${expiry}.`, renew)];
  return daysLeft > WARNING_DAYS ? [] : [problem('warning', 'expiring', `The license expires on ${expiry}.`, renew)];
}

export function readLicense(bytes: Uint8Array): LicenseContent {
  const unusable = (code: string, message: string, line: number | null = null) => {
    const remedy = 'Use the license file as the vendor sent it.';
    return { facts: [], expiry: null, problems: [{ ...problem('error', code, message, remedy), line }] };
  };
  if (bytes.length > MAX_BYTES)
    return unusable('too-large', `A license file has at most ${formatSize(MAX_BYTES, { compact: true })}.`);
  const parser = new SaxesParser();
  try {
    const facts = factsOf(parser, decode(bytes));
    if (!facts.some(({ name }) => /licen[sc]e|expir/i.test(name))) {
      return unusable('not-a-license', 'The file has neither a license key nor an expiry date.');
    }
    const expiry = expiryOf(facts.find(({ name }) => /expir/i.test(name))?.value);
    return { facts: facts.slice(0, MAX_FACTS), expiry, problems: expiryProblems(expiry) };
  } catch (error) {
    // The parser quotes the file after a colon, so that part of its message is dropped.
    const cause = messageOf(error)
      .replace(/^\d+:\d+: /, '')
      .replace(/:.*/s, '.');
    return unusable('not-xml', `The file is not well-formed XML: ${cause}`, parser.line);
  }
}
