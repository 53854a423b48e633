import { existsSync, mkdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type KindId, kinds } from '@exx/config';

/** Tests run this file from its folder under `src/`, which is one level deeper than a bundle in `dist/`. */
const DIST = import.meta.url.endsWith('.ts') ? '../../dist' : '../dist';
export const SANDBOX_PROCESS = fileURLToPath(new URL(`${DIST}/sandbox-process.js`, import.meta.url));

const programPath = (root: string, name: string) => join(root, name === 'java' ? 'jvm/bin' : 'EntireX/bin', name);

/** Links to Node under the vendor's program names, so that `ps` shows those. A link is renewed if Node has moved. */
export function linkStandIns(root: string): void {
  for (const name of new Set(Object.values(kinds).flatMap(({ program }) => program?.name ?? []))) {
    const path = programPath(root, name);
    if (existsSync(path) && realpathSync(path) === realpathSync(process.execPath)) continue;
    mkdirSync(dirname(path), { recursive: true });
    rmSync(path, { force: true });
    symlinkSync(process.execPath, path);
  }
}

/** The command line of a kind's stand-in in the installation at `root`. A `-D` argument goes before the main class. */
export function standInArgv(root: string, kind: KindId, args: string[] = []): [string, ...string[]] {
  const { program } = kinds[kind];
  if (!program) throw new Error(`A server of kind ${kind} can only be observed: use holdWorkers`);
  const path = programPath(root, program.name);
  if (!program.mainClass) return [path, SANDBOX_PROCESS, ...args];
  const properties = args.filter((argument) => argument.startsWith('-D'));
  const rest = args.filter((argument) => !argument.startsWith('-D'));
  const classPath = ['-classpath', join(root, 'EntireX/classes/entirex.jar')];
  return [path, SANDBOX_PROCESS, ...properties, ...classPath, program.mainClass, ...rest];
}
