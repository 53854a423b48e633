import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Each process's arguments, and on Linux its working folder. */
function processes(): { pid: number; words: string[] }[] {
  if (process.platform !== 'linux') {
    const lines = execFileSync('ps', ['-A', '-ww', '-o', 'pid=', '-o', 'args='], { encoding: 'utf8' }).split('\n');
    return lines.map((line) => line.trim().split(/\s+/)).map(([pid, ...words]) => ({ pid: Number(pid), words }));
  }
  return readdirSync('/proc').flatMap((name) => {
    if (!/^\d+$/.test(name)) return [];
    try {
      const args = readFileSync(`/proc/${name}/cmdline`, 'utf8').split('\0');
      return { pid: Number(name), words: [...args, readlinkSync(`/proc/${name}/cwd`)] };
    } catch {
      // It has ended, or is another user's.
      return [];
    }
  });
}

/** Kills the processes that work in a test's own folder, or have a path in it as program or argument. */
export async function endProcessesIn(folder: string): Promise<void> {
  const isInside = (word: string) => `${word.slice(word.indexOf('=') + 1)}/`.startsWith(`${folder}/`);
  // Repeat until none is left, because a supervisor may have started another meanwhile.
  for (;;) {
    const own = processes().filter(({ pid, words }) => pid !== process.pid && words.some(isInside));
    if (own.length === 0) return;
    for (const { pid } of own) {
      try {
        process.kill(pid, 'SIGKILL');
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
      }
    }
    await sleep(5);
  }
}
