import { parseBrokerId, parseParameters, splitBrokerId } from '../broker-id.ts';
import type { Entry, Problem } from '../document.ts';
import type { KindId, ServerKind } from '../kinds/kind.ts';
import { mask } from '../secrets/names.ts';
import { parseWorkerModel } from '../value-rules.ts';
import { problemAt } from './values.ts';

interface Rule {
  key: string;
  only?: KindId;
  broken(value: string, other: (key: string) => string): unknown;
  problem: [severity: Problem['severity'], code: string, cause: string, remedy: string];
}

const overSsl = (id: string) => parseBrokerId(id)?.transport === 'SSL';

/** What a parameter's type and range cannot say. Each rule runs on a key that is set and that the kind knows. */
const rules: Rule[] = [
  {
    key: 'entirex.server.brokerid',
    broken: (id) => overSsl(id) && !parseParameters(splitBrokerId(id)?.query ?? '').trust_store,
    problem: [
      'warning',
      'no-trust-store',
      "SSL needs a trust store to verify the broker's certificate.",
      'Add ?trust_store=FILE to the broker ID.',
    ],
  },
  {
    key: 'brokerid',
    only: 'RpcServerIbmI',
    broken: overSsl,
    problem: ['warning', 'no-ssl', 'The RPC server on IBM i is not documented to support SSL.', 'Use TCP.'],
  },
  {
    key: 'cics.secured.signonkey',
    broken: (value) => value.length !== 16 && value !== mask,
    problem: [
      'error',
      'bad-value',
      'cics.secured.signonkey must be exactly 16 characters long.',
      'Copy the key from RACF again.',
    ],
  },
  {
    key: 'cics.application.name',
    broken: (_, other) => other('cics.password'),
    problem: [
      'warning',
      'passticket-ignored',
      'No PassTicket is made while cics.password is set.',
      'Remove the password, or the PassTicket settings.',
    ],
  },
  {
    key: 'cics.application.name',
    broken: (_, other) => !['cics.password', 'cics.secured.signonkey', 'cics.secured.signonkey.e'].some(other),
    problem: ['warning', 'missing-key', 'A PassTicket needs a sign-on key as well.', 'Set cics.secured.signonkey.'],
  },
  ...['cics.secured.signonkey', 'cics.secured.signonkey.e'].map(
    (key): Rule => ({
      key,
      broken: (_, other) => !other('cics.password') && !other('cics.application.name'),
      problem: [
        'warning',
        'missing-key',
        'A PassTicket needs an application name as well.',
        'Set cics.application.name.',
      ],
    }),
  ),
  {
    key: 'marshalling',
    only: 'RpcServerMicroFocus',
    broken: (value) => !/flavor *= *MF/i.test(value),
    problem: [
      'warning',
      'wrong-marshalling',
      'Micro Focus programs need their own marshalling.',
      'Write marshalling=(LANGUAGE=COBOL,flavor=MF).',
    ],
  },
  {
    key: 'library',
    broken: (value) => value.split(')').length > 6,
    problem: ['error', 'too-many', 'library has more than five entries.', 'Keep five at most.'],
  },
  {
    key: 'workermodel',
    broken: (value) =>
      parseWorkerModel(value)?.options.some((word) => !/^((slow|fast)shrink|(no)?isolation)$/i.test(word)),
    problem: [
      'warning',
      'unknown-option',
      'workermodel has an option that is not known.',
      'Use slowshrink or fastshrink, and for Micro Focus isolation or noisolation.',
    ],
  },
  {
    key: 'ENDW',
    broken: (value, other) => !/^T/i.test(value) && /^\(?[YA]/i.test(other('IMPS')),
    problem: [
      'warning',
      'endw-ignored',
      'With impersonation the server ignores ENDW and scales by TIMEOUT.',
      'Write ENDW=TIMEOUT, and set MINW and MAXW.',
    ],
  },
];

export function kindProblems(kind: ServerKind, inForce: Map<string, Entry>): Problem[] {
  const other = (key: string) => inForce.get(key)?.value.trim() ?? '';
  return rules.flatMap(({ key, only = kind.id, broken, problem }) => {
    const entry = inForce.get(key);
    const applies = only === kind.id && kind.parameters.some((parameter) => parameter.key === key);
    return entry && applies && other(key) && broken(other(key), other) ? [problemAt(entry, ...problem)] : [];
  });
}
