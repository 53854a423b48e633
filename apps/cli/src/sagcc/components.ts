import type { Client, Instance, InstanceRef } from '@exx/contract';
import { ExitError, exitCodes } from '../remote/exit.ts';
import { suggestion } from '../remote/suggest.ts';

export const notFoundError = (what: string, word: string, known: string[]) =>
  new ExitError(exitCodes.refused, `There is no ${what} "${word}". ${suggestion(word, known)}`);

export const toInstanceRef = ({ installation, id }: InstanceRef): InstanceRef => ({ installation, id });

const hasWildcard = (pattern: string) => /[*?]/.test(pattern);

/** Matches the wildcards `*` and `?` in one pass, because a regular expression with many stars backtracks for ages. */
function matchesWildcard(pattern: string, text: string): boolean {
  let reached = [true, ...Array.from(text, () => false)];
  for (const sign of pattern) {
    const first = reached.indexOf(true);
    if (first < 0) return false;
    reached = reached.map((_, at, before) =>
      sign === '*' ? at >= first : before[at - 1] === true && (sign === '?' || sign === text[at - 1]),
    );
  }
  return reached.at(-1) === true;
}

export async function checkNode(api: Client, node: string): Promise<void> {
  const names = (await api('GET /installations')).items.map(({ name }) => name);
  if (!names.includes(node)) throw notFoundError('installation', node, names);
}

/** Lists the matching instances. An empty result is an error only for a name without wildcards. */
export async function findComponents(api: Client, node = '*', pattern = '*'): Promise<Instance[]> {
  const inNode = (await api('GET /instances')).items.filter(({ installation }) => matchesWildcard(node, installation));
  if (inNode.length === 0 && !hasWildcard(node)) await checkNode(api, node);
  const found = inNode.filter(({ id }) => matchesWildcard(pattern, id));
  if (found.length > 0 || hasWildcard(pattern)) return found;
  throw notFoundError('component', pattern, [...new Set(inNode.map(({ id }) => id))]);
}

export async function findComponent(api: Client, node: string, id: string): Promise<Instance> {
  const [found] = hasWildcard(node + id) ? [] : await findComponents(api, node, id);
  if (!found) throw new Error('This command takes one component, without wildcards.');
  return found;
}
