import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * Programs that run as processes or threads of their own. Code finds each as `NAME.js` in a `dist/` folder: its own
 * workspace's in tests, and `apps/cli/dist/` when it runs from the bundle.
 */
export const childPrograms = [
  { workspace: 'apps/server', name: 'accounting-worker' },
  { workspace: 'packages/cis', name: 'stub-process' },
  { workspace: 'packages/host', name: 'search-worker' },
  { workspace: 'packages/sandbox', name: 'sandbox-process' },
];

export const nodeBundle = {
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // Inlined CommonJS libraries call require().
  banner: {
    js: "import { createRequire as createBundleRequire } from 'node:module'; const require = createBundleRequire(import.meta.url);",
  },
};

export async function bundle({ workspace, name }, outputWorkspace = workspace) {
  const { dependencies } = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'));
  const outdir = join(root, outputWorkspace, 'dist');
  const { outputFiles } = await build({
    ...nodeBundle,
    entryPoints: [join(root, workspace, 'src', `${name}.ts`)],
    outdir,
    // Splitting keeps the offline commands from loading the server.
    splitting: true,
    external: Object.keys(dependencies),
    write: false,
  });
  await mkdir(outdir, { recursive: true });
  for (const file of outputFiles) {
    // A process that starts meanwhile must not read half a file.
    const temporary = join(outdir, `.${process.pid}.${basename(file.path)}`);
    await writeFile(temporary, file.contents);
    await rename(temporary, file.path);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  // Chunks are named by their content, so those of earlier builds would pile up and be packed.
  if (process.argv.includes('--clean')) await rm(join(root, 'apps/cli/dist'), { recursive: true, force: true });
  for (const program of [{ workspace: 'apps/cli', name: 'exxc' }, ...childPrograms]) await bundle(program, 'apps/cli');
}
