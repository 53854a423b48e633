import type { AciFacts } from '../aci/aci-handshake.ts';
import { AciSession, type ConnectionOptions } from '../aci/aci-session.ts';
import { negotiateCisVersions, probeVersion } from '../client/cis-negotiation.ts';
import type { CisVersions } from '../client/cis-versions.ts';
import { type CheckResult, checkResult, failedCheck } from './check.ts';
import { checkObjects } from './object-checks.ts';

export interface CheckOptions extends ConnectionOptions {
  /** Prompts for the password. It is called only if the broker has security on and no password was given. */
  askPassword?: (() => Promise<string>) | undefined;
  /** The broker counts as slow if one list takes this long. */
  slowMs?: number;
}

export const STUB = 'Stub library';
export const LOGON = 'Logon';
const STEPS = [STUB, 'Connection', LOGON, 'CIS version', 'Object types'];

const PROCESS_ID_SINCE = 12;

const isSecured = ({ kernelSecurity }: AciFacts) => /^[YUL]$/.test(kernelSecurity);
const releaseNumber = (text: string) => /(?<![\d.])\d{1,2}(\.\d{1,2}){1,3}(?![\d.])/.exec(text)?.[0] ?? 'unknown';

function stubCheck({ transport }: ConnectionOptions, library = 'the library'): CheckResult {
  return transport.kind === 'stub'
    ? checkResult(STUB, 'passed', 'Loaded.', { detail: `Loaded ${library}.` })
    : checkResult(STUB, 'skipped', 'The sandbox transport needs none.');
}

function connectionCheck(facts: AciFacts): CheckResult {
  const security = isSecured(facts) ? 'on' : facts.kernelSecurity === 'N' ? 'off' : 'not reported';
  const stub = `${/sandbox/i.test(facts.stubVersion) ? 'sandbox stub' : 'stub'} ${releaseNumber(facts.stubVersion)}`;
  const versions = `Broker ${releaseNumber(facts.brokerVersion)}, ${stub}, ACI version ${facts.aciVersion}`;
  return checkResult('Connection', 'passed', `${versions}, security ${security}.`);
}

function versionCheck(versions: CisVersions): CheckResult {
  const { cisVersion, cisVersionReason } = versions.overall;
  const unnamed = versions.of('SERVER') < PROCESS_ID_SINCE ? ' Servers do not name their process at this version.' : '';
  return checkResult(
    'CIS version',
    'passed',
    `The broker is read at CIS version ${cisVersion}. ${cisVersionReason}${unnamed}`,
  );
}

/** Runs the read-only checks on one logon, and stops at the first failure that later checks depend on. */
export async function runChecks(options: CheckOptions): Promise<CheckResult[]> {
  const { user, password, askPassword, slowMs = 500 } = options;
  const session = new AciSession(options);
  const results: CheckResult[] = [];
  try {
    await session.logon({
      opened: (library) => results.push(stubCheck(options, library)),
      async connected(facts) {
        results.push(connectionCheck(facts));
        return isSecured(facts) && !password ? askPassword?.() : undefined;
      },
    });
    results.push(checkResult(LOGON, 'passed', 'Logged on.', { detail: `Logged on as ${user}.` }));
    const versions = await negotiateCisVersions(session);
    await probeVersion(versions, 'SERVER');
    results.push(versionCheck(versions));
    return [...results, ...(await checkObjects(versions, slowMs))];
  } catch (error) {
    const [step = STUB, ...rest] = STEPS.slice(results.length);
    // Unusable settings are refused before the library is looked for.
    const settings = step === STUB && (error as { kind?: string }).kind === 'invalid';
    const skipped = rest.map((name) => checkResult(name, 'skipped', 'Not tried after that failure.'));
    return [...results, failedCheck(settings ? 'Settings' : step, error), ...skipped];
  } finally {
    await session.close();
  }
}
