import { CisError, type CisErrorKind } from '../errors/cis-error.ts';

export interface Check {
  name: string;
  /** `unproven`: nothing is wrong, but nothing was shown to be right either. */
  status: 'passed' | 'unproven' | 'warning' | 'failed' | 'skipped';
  detail: string;
  remedy: string | null;
  code: string | null;
}

/** A check with the text for the shareable report. `anonymous` never holds text from the user or the broker. */
export interface CheckResult extends Check {
  anonymous: string;
}

export const checkResult = (
  name: string,
  status: Check['status'],
  anonymous: string,
  more?: Partial<Pick<Check, 'detail' | 'remedy' | 'code'>>,
): CheckResult => ({ name, status, anonymous, detail: anonymous, remedy: null, code: null, ...more });

export const SEND_REPORT = 'Attach the report to a bug report, so that the layout table can be corrected.';

const remedies: Partial<Record<CisErrorKind, string>> = {
  stub: 'Use the stub of an EntireX installation for this platform, with the libraries that it needs on the search path.',
  timeout: "Check the network and the broker's load, and that this port is the broker's.",
  invalid: 'Correct the connection settings.',
  layout: `The console shows no values of this type. ${SEND_REPORT}`,
};

export function failedCheck(name: string, error: unknown, status: Check['status'] = 'failed'): CheckResult {
  if (!(error instanceof CisError)) throw error;
  const { kind, message, explanation, code = null } = error;
  if (explanation) {
    const { meaning, nextStep } = explanation;
    // The rest of the message describes the console's retries, and is cut because the doctor makes none.
    const [detail = message] = message.split(` ${nextStep}`);
    return checkResult(name, status, `${explanation.code}: ${meaning}.`, { detail, remedy: nextStep, code });
  }
  // Messages about a layout hold only names from the table and sizes.
  const anonymous =
    kind === 'layout' ? message : `Failure of kind "${kind}"${/^\d+$/.test(code ?? '') ? `, code ${code}` : ''}.`;
  return checkResult(name, status, anonymous, {
    detail: message,
    remedy: remedies[kind] ?? "Read the broker's log.",
    code,
  });
}
