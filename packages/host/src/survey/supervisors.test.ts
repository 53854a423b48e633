import { expect, test } from 'vitest';
import { ownerOfControlGroup } from './supervisors.ts';

const id = '0123456789ab'.padEnd(64, 'c');

test.each([
  ['/system.slice/payroll.service', 'systemd', 'payroll.service'],
  ['/system.slice/system-rpc.slice/rpc@pay.service', 'systemd', 'rpc@pay.service'],
  ['/user.slice/user-1000.slice/user@1000.service/app.slice/pay.service', 'systemd-user', 'pay.service'],
  [`/system.slice/docker-${id}.scope`, 'docker', '0123456789ab'],
  [`/docker/${id}`, 'docker', '0123456789ab'],
  [`/machine.slice/libpod-${id}.scope/container`, 'podman', '0123456789ab'],
  [`/machine.slice/libpod-conmon-${id}.scope`, undefined, undefined],
  ['/user.slice/user-1000.slice/session-4.scope', undefined, undefined],
  ['/user.slice/user-1000.slice/user@1000.service', undefined, undefined],
  ['', undefined, undefined],
])('the control group %s belongs to %s %s', (path, type, subject) => {
  const owner = ownerOfControlGroup(path);
  expect([owner?.type, owner?.subject]).toEqual([type, subject]);
});
