import { describe } from 'vitest';
import { fileTests } from './files.ts';
import { findTests } from './find-processes.ts';
import { followTests } from './follow-log.ts';
import { encodingTests } from './log-encodings.ts';
import { processTests } from './processes.ts';
import { readLogTests } from './read-log.ts';
import { searchTests } from './search-log.ts';
import { createSite } from './site.ts';
import { surveyTests } from './survey.ts';

/** The tests that every kind of host must pass. `createHost({root, allowedFolders})` gives a host for local folders. */
export function describeHost(name, createHost) {
  const site = () => createSite(createHost);
  describe(`${name}: files`, () => fileTests(site));
  describe(`${name}: processes`, () => processTests(site));
  describe.runIf(process.platform === 'linux')(`${name}: finding processes`, () => findTests(site));
  describe.runIf(process.platform === 'linux')(`${name}: surveying processes`, () => surveyTests(site));
  describe(`${name}: reading logs`, () => readLogTests(site));
  describe(`${name}: following logs`, () => followTests(site));
  describe(`${name}: searching logs`, () => searchTests(site));
  describe(`${name}: log encodings`, () => encodingTests(site));
}
