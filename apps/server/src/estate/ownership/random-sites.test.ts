import { afterAll, describe, expect, test } from 'vitest';
import { playRound } from '../../testing/random-site-round.ts';

const rounds = Number(process.env.EXXC_SITE_ROUNDS ?? 3);
const firstSeed = Number(process.env.EXXC_SITE_SEED ?? 1);
const seeds = Array.from({ length: rounds }, (_, index) => firstSeed + index);

// What really runs is read from /proc.
describe.runIf(process.platform === 'linux')('on a random site the console acts only on proof', () => {
  const tally = { done: 0, refused: 0, required: 0 };

  test.for(seeds)('seed %i', { timeout: 180_000 }, async (seed, { onTestFailed }) => {
    const replay = `EXXC_SITE_SEED=${seed} EXXC_SITE_ROUNDS=1 npm run test:sites`;
    const story = [`Seed ${seed} failed. Replay it with: ${replay}`];
    onTestFailed(() => console.error(story.join('\n')));
    await playRound(seed, tally, story);
  });

  afterAll(() => {
    const { done, refused, required } = tally;
    if (process.env.EXXC_SITE_ROUNDS) console.info(`${done} done, ${refused} refused; ${required} had to succeed`);
    expect(required).toBeGreaterThan(0);
  });
});
