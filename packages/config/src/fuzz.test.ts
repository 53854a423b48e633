import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import expected from './fixtures/expected.json';
import * as config from './index.ts';

const RUNS = Number(process.env.EXXC_FUZZ_RUNS ?? 400);
const macro =
  "PAYROLL  ERXMAIN MF=GEN,BKRN=ETB001,SRVN=SRV1,                          X\n               PSWD='a b',MINW=1\n         END\n";
const samples = [
  ...Object.keys(expected).map((name) => [...readFileSync(new URL(`fixtures/${name}`, import.meta.url))]),
  [...Buffer.from(macro)],
];
const word = fc.constantFrom(
  ...'= , : ( ) " \' * # / \\ \\u \\u00 $ { } -1 1e99 99999999999999999999 é € __proto__ constructor toString'.split(
    ' ',
  ),
  ...'DEFAULTS=SERVICE DEFAULTS=TCP DEFAULTS= CLASS= SERVER= SERVICE= PORT password= workermodel= ERXMAIN ********'.split(
    ' ',
  ),
  ...['\n', '\r', '\t', ' ', '\\\n', '\0', '\ufeff', '\u0085', '\ud800', ' '.repeat(72)],
);
const words = fc.array(word, { maxLength: 5 }).map((list) => list.join(''));
const insertion = fc.oneof({ arbitrary: words.map((text) => Buffer.from(text)), weight: 4 }, fc.uint8Array());
const file = fc
  .tuple(fc.constantFrom(...samples), fc.array(fc.tuple(fc.nat(2000), fc.nat(12), insertion), { maxLength: 5 }))
  .map(([sample, splices]) => {
    const bytes = [...sample];
    for (const [at, removed, added] of splices) bytes.splice(at % (bytes.length + 1), removed, ...added);
    return Uint8Array.from(bytes);
  });

/** Runs `work`, and returns null if it throws a ConfigError. */
function tried(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof config.ConfigError && error.message) return null;
    throw error;
  }
}

test.each(config.configFormats)('damaged files read as %s give results or clear errors', (format) => {
  let edited = 0;
  const kind = fc.constantFrom(...config.kindIds.filter((id) => config.kinds[id].format === format), null);
  const property = fc.property(file, kind, fc.nat(), words, words, (bytes, kind, pick, oddKey, value) => {
    tried(() => config.detectFormat('MEMBER', bytes));
    const document = tried(() => config.readConfig(bytes, { format }));
    if (!document) return;
    config.detectKind('MEMBER', document);
    for (const { line, message } of config.checkConfig(document, kind)) {
      expect(line).toBeGreaterThanOrEqual(1);
      expect(message).not.toMatch(/undefined|NaN|\[object |native code/);
    }
    config.maskedValues(document);
    config.kpiMargins(document.values);
    if (kind) config.settingsOf(kind, document);
    tried(() => config.alternativeEncodings(document, bytes));
    tried(() => config.withDecoySecrets(document));
    const shown = config.maskedText(document);
    const at = pick % (shown.length + 1);
    tried(() => config.replaceText(document, shown.slice(0, at) + value + shown.slice(at)));
    const keys = Object.keys(document.values);
    for (const changes of [{ [oddKey]: value }, ...[value, null].map((to) => ({ [keys[pick % keys.length]]: to }))]) {
      if (tried(() => config.editConfig(document, changes))) edited++;
    }
    if (format !== 'attributes') return;
    config.brokerSettingsOf(document);
    const address = config.serviceTable(document)[0]?.address ?? oddKey;
    for (const edit of [{ address, set: { [oddKey]: value } }, { add: `RPC/${oddKey}/CALLNAT` }, { remove: address }]) {
      tried(() => config.editServices(document, [edit]));
    }
  });
  fc.assert(property, { seed: 6, numRuns: RUNS });
  expect(edited).toBeGreaterThan(RUNS / 10);
});
