import { InvalidArgumentError } from 'commander';
import { suggestion } from '../remote/suggest.ts';

/** Ignores case and separators, because the vendor writes SERVER-CLASS, SERVER_CLASS and SERVERCLASS. */
export const normalizeKeyword = (word: string) => word.toUpperCase().replace(/[-_]/g, '');

/** Returns the entry of `words` that the user typed, or throws an error with a suggestion. */
export function parseKeyword<Word extends string>(what: string, typed: string, words: readonly Word[]): Word {
  const word = words.find((one) => normalizeKeyword(one) === normalizeKeyword(typed));
  if (word === undefined) throw new Error(`"${typed}" is no ${what}. ${suggestion(typed, words)}`);
  return word;
}

export const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};
