import { chmod, mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type KindId, kinds } from '@exx/config';
import { WITH_PARENT } from '../broker/broker-program.ts';
import { SANDBOX_PROCESS, standInArgv } from './stand-ins.ts';

export const IN_OWN_FOLDER = 'cd "$(dirname "$0")" || exit 1';

const quoted = (...words: string[]) => words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');
const setProductFolder = (root: string) => `EXXDIR=${quoted(join(root, 'EntireX'))}`;

/** The script's last command. In a wrapper the shell stays as the program's parent instead of using `exec`. */
const run = (command: string, wrapper = false) => (wrapper ? `${command}\nexit $?` : `exec ${command}`);

/** Writes an executable script. An existing one is overwritten, since Node or this program may have moved. */
export async function writeScript(path: string, ...lines: string[]): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, ['#!/bin/sh', ...lines, ''].join('\n'));
  await chmod(path, 0o755);
}

export const traceScript = () => run(`${quoted(process.execPath, SANDBOX_PROCESS, 'trace')} "$@"`);

export const serverScript = (root: string, kind: KindId, wrapper?: boolean) =>
  run(`${quoted(...standInArgv(root, kind))} "$@"`, wrapper);

/** Like the vendor's scripts for `rpcserver`, it names its own config file and drops its arguments. */
export const fixedFileScript = (root: string, kind: KindId) => `${setProductFolder(root)}
exec ${quoted(...standInArgv(root, kind))} "CFG=$EXXDIR/config/${kinds[kind].configFileName}"`;

interface BrokerScriptOptions {
  /** The attribute file to use when the script gets no argument `ETB_ATTR=FILE`. */
  defaultFile?: string;
  endWithParent?: boolean;
  wrapper?: boolean;
}

/** A site's own script, which keeps the broker in the foreground. */
export function brokerScript(root: string, { defaultFile = '', endWithParent, wrapper }: BrokerScriptOptions) {
  const command = quoted(...standInArgv(root, 'Broker', endWithParent ? [WITH_PARENT] : []));
  return `file=${quoted(defaultFile)}
for argument in "$@"; do file=\${argument#ETB_ATTR=}; done
${run(`${command} -a "$file"`, wrapper)}`;
}

export const etbstartScript = (root: string) => `${setProductFolder(root)}
ETB_ATTR="$EXXDIR/config/etb/$1/etbfile"
if [ ! -f "$ETB_ATTR" ]; then
  echo "Usage: etbstart BROKER-ID. There is no $ETB_ATTR" >&2
  exit 1
fi
export ETB_ATTR
cd "$EXXDIR/config/etb/$1" || exit 1
${quoted(...standInArgv(root, 'Broker'))} </dev/null >/dev/null 2>&1 &`;

export const defaultBrokerScript = (root: string, name: string) => `${setProductFolder(root)}
pid=$(cat "$EXXDIR/config/etb/${name}/${name}.pid" 2>/dev/null)
# A killed broker leaves its process ID behind, and another program may have that by now.
running() {
  [ -n "$pid" ] && { cat "/proc/$pid/cmdline" || ps -ww -o args= -p "$pid"; } 2>/dev/null | grep -qF "$EXXDIR/bin/etbnuc"
}
case $1 in
  start) running || exec "$EXXDIR/bin/etbstart" ${name} ;;
  stop)
    if running; then kill "$pid" || exit 1; fi
    while running; do sleep 0.1; done ;;
  *)
    echo 'Usage: defaultbroker start|stop' >&2
    exit 2 ;;
esac`;
