import { expect, test } from 'vitest';
import { interruptionOf } from './interruption.ts';

const launched = ['Saved a.cfg', 'Stopped', 'Ran start.sh as process 7'];

test.each([
  [['Saved a.cfg'], 'Done: saving the file. Not confirmed: stopping the instance. Not done: running its start script,'],
  [launched, 'stopping the instance, running its start script. Not confirmed: seeing it come up. It will not'],
  [
    [...launched, 'It did not register with the new configuration', 'Restored the previous revision'],
    'rolled back. Done: restoring the previous revision. Not confirmed: stopping the instance.',
  ],
])('an apply cut short after %j says what was and was not done', (texts, account) => {
  expect(interruptionOf({ action: 'apply', steps: texts.map((text) => ({ at: '', text })) })).toContain(account);
});
