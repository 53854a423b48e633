import { expect, test } from 'vitest';
import { testHost, throughAgent } from '../../testing/test-estate.ts';
import { isAlive, startSite } from '../../testing/test-site.ts';

test.runIf(throughAgent)(
  'behind an agent without surveys, what is proven still works, and the rest says why not',
  async () => {
    const site = await startSite();
    // The first release's agent names no features, and is then asked only what it can answer.
    site.services.installations.link(testHost).facts.features = undefined;
    expect((await site.api('GET /agents')).items[0].limitation).toContain('older than the console');

    const own = await site.layOut('Own');
    const ref = await site.adopt(own.files);
    for (const action of ['start', 'restart', 'stop']) expect((await site.act(ref, action)).error).toBeNull();
    const pid = site.byHand(own.argv);
    await expect.poll(() => site.instance(ref)).toMatchObject({ status: 'ONLINE', pid });
    expect((await site.act(ref, 'stop')).error).toBeNull();

    const sample = await site.layOut('Sample', { kind: 'RpcServerJava' });
    const jvm = site.byHand(['sh', '-c', 'sleep 300; true'], { argv0: 'java', cwd: sample.folder });
    const guessed = await site.adopt(sample.files);
    expect((await site.act(guessed, 'stop')).error).toMatch(/only guessed.*older than the console/);
    expect(isAlive(jvm)).toBe(true);
    const launcher = { type: 'commands', start: ['true'], stop: ['true'] };
    await expect(site.setUp(ref, { launcher })).rejects.toThrow('older than the console');
  },
);
