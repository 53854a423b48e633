import { extname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describeFailure, ExitError, exitCodes } from '../remote/exit.ts';
import type { SagccFlags } from './flags.ts';
import { writeOutput } from './output.ts';
import { formats, type OutputFormat, printTable, type Table } from './table.ts';

export interface CommandResult {
  /** Text is printed as it is, whatever the format. */
  content: Table | string;
  /** The text that -e searches instead of the content, whose names and messages could be mistaken for a status. */
  matchText?: string;
  /** The state that -j waits for. Only commands that report a job set it. */
  job?: { ended: boolean; failure?: string };
}

function formatOf({ format, output = '' }: SagccFlags): OutputFormat {
  const extension = extname(output).slice(1).toLowerCase();
  return format ?? formats.find((one) => one === (extension === 'txt' ? 'text' : extension)) ?? 'tsv';
}

const valuesOf = (content: Table | string) =>
  typeof content === 'string' ? content : content.rows.map((row) => Object.values(row).join('\t')).join('\n');

/** Why the result is not what -e and -j ask for. */
function unmetExpectation(
  { content, matchText, job }: CommandResult,
  { expectedValues, syncJob }: SagccFlags,
): string | undefined {
  if (syncJob && job && !job.ended) return 'The job is still running.';
  if (!expectedValues) return syncJob ? job?.failure : undefined;
  if (expectedValues.every((value) => value.test(matchText ?? valuesOf(content)))) return undefined;
  return ['The expected values did not appear.', job?.failure].filter(Boolean).join(' ');
}

/** Reads until the result is as expected, can no longer change, or the time is up; prints the last one. */
export async function printResult(
  flags: SagccFlags,
  read: () => Promise<CommandResult> | CommandResult,
  { final = false } = {},
) {
  const deadline = performance.now() + flags.wait * 1000;
  const waits = !final && (flags.expectedValues || flags.syncJob);
  for (;;) {
    const last = !waits || performance.now() >= deadline;
    const result = await Promise.resolve(read()).catch((error: unknown) => {
      // A console that is restarting may be back in time.
      if (last || describeFailure(error).exitCode !== exitCodes.failed) throw error;
    });
    const missing = result && unmetExpectation(result, flags);
    if (result && (!missing || last || result.job?.ended)) {
      const { content } = result;
      await writeOutput(typeof content === 'string' ? content : printTable(content, formatOf(flags)), flags.output);
      if (!missing) return;
      throw new ExitError(exitCodes.unexpected, last && waits ? `${missing} Waited ${flags.wait} s.` : missing);
    }
    await pause(Math.max(0, Math.min(flags.checkEvery * 1000, deadline - performance.now())));
  }
}
