import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createByteFinder } from './byte-finder.ts';

const text = (maxLength) => fc.string({ unit: fc.constantFrom('a', 'A', 'b', ' '), maxLength, size: 'max' });

test('finds the same first match as a search of the text, at every length and alignment', () => {
  const property = fc.property(
    text(60),
    text(40),
    text(9),
    fc.nat(60),
    fc.boolean(),
    (head, word, tail, from, exact) => {
      fc.pre(word.length > 0);
      const fold = (part) => (exact ? part : part.toLowerCase());
      for (const whole of [head + word + tail, head + word.toUpperCase(), head + word.slice(0, -1)]) {
        expect(createByteFinder(word, exact)(Buffer.from(whole), from)).toBe(fold(whole).indexOf(fold(word), from));
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
