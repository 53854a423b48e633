import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinCommand, splitCommand } from './command-line.ts';

test('any arguments survive being shown as a line and read back', () => {
  const awkward = fc.string({ unit: fc.constantFrom(...` '"\\$|&;<>#*~{}=aé`) });
  const argument = fc.oneof(awkward, fc.string({ unit: 'grapheme' }));
  fc.assert(
    fc.property(fc.array(argument, { maxLength: 8 }), (command) => {
      expect(splitCommand(joinCommand(command))).toEqual(command);
    }),
    { numRuns: 2000 },
  );
});

test('quotes keep an argument whole, and nothing is expanded', () => {
  expect(splitCommand(`  sv up "/srv/my service" a\\ b '' $HOME *.cfg #1 `)).toEqual([
    ...['sv', 'up', '/srv/my service', 'a b', ''],
    ...['$HOME', '*.cfg', '#1'],
  ]);
});

test.each([
  ['systemctl start "payroll', /not closed/],
  ['systemctl start payroll\\', /backslash/],
  ['ps ax | grep payroll', /No shell/],
  ['./start.sh &', /No shell/],
  ['./start.sh >/dev/null', /No shell/],
])('%s is refused', (line, message) => {
  expect(() => splitCommand(line)).toThrow(message);
});
