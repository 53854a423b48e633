import { posix } from 'node:path';
import { componentOf } from './recognise.ts';

const GENERIC_FOLDER = /^(\.|bin|conf|config|configs|configuration|cfg|etc|entirex|etb|rpc|servers?|instances?)$/i;
/** Leaves room for a number within the 64 characters of a name. */
const MAX_LENGTH = 58;

const clean = (text = '') =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]+/g, '-')
    .replace(/^[_.-]+|-+$/g, '')
    .slice(0, MAX_LENGTH);

/**
 * Suggests a free name and adds it to `taken`, which holds names in lower case. The folder's name is used only if the
 * folder holds no other server.
 */
export function suggestName(
  path: string,
  ownName: string | undefined,
  aloneInFolder: boolean,
  taken: Set<string>,
): string {
  const folder = posix.basename(posix.dirname(path));
  const choices = [componentOf(path)?.name, aloneInFolder && !GENERIC_FOLDER.test(folder) ? folder : '', ownName];
  const base = choices.map(clean).find(Boolean) ?? 'Server';
  let name = base;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${base}-${number}`;
  taken.add(name.toLowerCase());
  return name;
}
