import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellWords, type startSite } from './test-site.ts';

type Site = Awaited<ReturnType<typeof startSite>>;

/** Whether a supervisor is installed. `npm test` installs them where it may. CI must have them, so there it is true. */
export const isInstalled = (program: string) =>
  Boolean(process.env.CI) || spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;

/** Each starts Debian's own supervisor in the site's folder, with one server that it keeps running. */
export const supervisors = {
  supervisord({ root, byHand }: Site, argv: string[]): void {
    const file = join(root, 'supervisord.conf');
    const sections = [
      `[supervisord]\nnodaemon=true\nlogfile=${root}/supervisord.log\npidfile=${root}/supervisord.pid\nchildlogdir=${root}`,
      `[unix_http_server]\nfile=${root}/s.sock`,
      `[supervisorctl]\nserverurl=unix://${root}/s.sock`,
      '[rpcinterface:supervisor]\nsupervisor.rpcinterface_factory=supervisor.rpcinterface:make_main_rpcinterface',
      `[program:payroll]\ncommand=${shellWords(argv)}\nautorestart=true\nstartsecs=0`,
    ];
    writeFileSync(file, `${sections.join('\n')}\n`);
    byHand(['supervisord', '-c', file]);
  },

  runsv({ root, byHand, script }: Site, argv: string[]): void {
    mkdirSync(join(root, 'payroll'));
    script('payroll/run', `exec ${shellWords(argv)}`);
    byHand(['runsv', join(root, 'payroll')]);
  },
};
