import type { CisValue } from '../codec/field-formats.ts';
import { CisError } from '../errors/cis-error.ts';

/** The broker reads an empty selector as "not specified", which would select everything. */
export function assertNoEmptySelectors(selectors: Record<string, CisValue | undefined>): void {
  for (const [name, value] of Object.entries(selectors)) {
    if (value === undefined) continue;
    const text = String(value ?? '').trim();
    const empty =
      text === '' || (name === 'SEQNO' && Number(text) === 0) || (name === 'P-USER-ID' && /^(00|20|40)+$/.test(text));
    if (empty) throw new CisError('invalid', `The selector ${name} is empty`);
  }
}
