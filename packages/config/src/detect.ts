import type { Encoding } from '@exx/text';
import type { ConfigDocument, ConfigFormat } from './document.ts';
import type { KindId } from './kinds/kind.ts';
import { kinds } from './kinds/kinds.ts';
import { readText } from './read-config.ts';

const baseName = (fileName: string) => (fileName.split(/[\\/]/).at(-1) ?? '').toLowerCase();

/** By content where that is telling, since mainframe members have no extension and sites rename files. */
export function detectFormat(fileName: string, bytes: Uint8Array, encoding?: Encoding): ConfigFormat {
  const name = baseName(fileName);
  if (name.endsWith('.properties')) return 'properties';
  if (/\.(atr|attr)$/.test(name)) return 'attributes';
  const { text } = readText(bytes, { format: 'cfg', encoding });
  if (/^[ \t]*DEFAULTS[ \t]*=/im.test(text)) return 'attributes';
  if (/^(?![*/#;!])\S*[^\S\n]+(ERXMAIN|EMAINGEN)(?!\S)/im.test(text)) return 'macro';
  if (name.endsWith('.cfg')) return 'cfg';
  return /^[ \t]*(entirex|ims|cics)\.\w/m.test(text) || name.includes('.properties') ? 'properties' : 'cfg';
}

/** Null for an attribute file, and for a file that shows no sign of belonging to an RPC server. */
export function detectKind(fileName: string, document: ConfigDocument): KindId | null {
  const candidates = Object.values(kinds).filter((kind) => kind.format === document.format && kind.id !== 'Broker');
  const settings = document.entries.map(({ key, value }) => `${key}=${value.slice(0, 200)}`);
  const known = (key: string) => candidates.some((kind) => kind.parameters.some((parameter) => parameter.key === key));
  const found =
    candidates.find(({ signs }) => signs.setting && settings.some((setting) => signs.setting?.test(setting))) ??
    candidates.find(({ signs }) => signs.fileName?.test(baseName(fileName))) ??
    (document.entries.some(({ key }) => known(key)) ? candidates.find(({ signs }) => signs.fallback) : undefined);
  return found?.id ?? null;
}
