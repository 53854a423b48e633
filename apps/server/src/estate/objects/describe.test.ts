import { objectFields } from '@exx/cis';
import { expect, test } from 'vitest';
import { describeType } from './describe.ts';
import { readableTypes } from './objects.ts';

test.each(readableTypes)('every field of %s has help, and a kind that fits its format', (type) => {
  const { fields } = describeType(type);
  const formats = new Map(objectFields(type).map(({ name, format }) => [name, format]));
  expect(
    fields
      .map(({ name }) => name)
      .filter((name) => /^[A-Z]/.test(name))
      .sort(),
  ).toEqual([...formats.keys()].sort());
  expect(fields.filter(({ help }) => !help)).toEqual([]);
  expect(fields.filter(({ name, kind }) => !['id', 'text'].includes(kind) && formats.get(name)[0] !== 'I')).toEqual([]);
});
