import { expect, test } from 'vitest';
import { safeReturnPath } from './return-path.ts';

const origin = 'http://127.0.0.1:8090';

test('sign-in returns to the wanted page with its filters', () => {
  expect(safeReturnPath('/instances?q=pay&sort=-busy', origin)).toBe('/instances?q=pay&sort=-busy');
});

test.each([
  undefined,
  '',
  'https://a.invalid/x',
  '//a.invalid/x',
  '/\\a.invalid/x',
  '/.//a.invalid',
  '//',
  '/sign-in?next=/',
])('sign-in leads home instead of to %s', (next) => expect(safeReturnPath(next, origin)).toBe('/'));
