import type { LauncherSetting } from '@exx/contract';
import { expect, test } from 'vitest';
import { binFolderOf, parseLauncherDraft, proposedDraft, toLauncherDraft } from './launcher-draft.ts';

const commands: LauncherSetting = {
  type: 'commands',
  start: ['docker', 'start', 'pay roll'],
  stop: null,
  status: ['docker', 'inspect', '--format', '{{.State.Pid}}', 'pay roll'],
  timeoutSeconds: 30,
};

test('a launcher that is not edited is saved as it was', () => {
  expect(parseLauncherDraft(toLauncherDraft(commands))).toEqual(commands);
});

test('commands left over from another type are neither sent nor checked', () => {
  expect(parseLauncherDraft({ ...toLauncherDraft(commands), stop: '"', type: 'none' })).toEqual({ type: 'none' });
});

test('a line that cannot be read is reported on its own field', () => {
  expect(() => parseLauncherDraft({ ...toLauncherDraft(commands), stop: 'docker stop "x' })).toThrow(
    expect.objectContaining({
      problem: expect.objectContaining({ errors: [{ field: 'launcher.stop', message: expect.any(String) }] }),
    }),
  );
});

test('a proposal without a launcher preselects none', () => {
  expect(proposedDraft({ reason: 'A supervisor runs it.', launcher: null }).type).toBe('none');
});

test('the bin folder lies beside the config folder', () => {
  expect(binFolderOf('EntireX/config/etb/ETB001/etbfile')).toBe('EntireX/bin');
  expect(binFolderOf('config/etb/ETB001/etbfile')).toBe('bin');
});
