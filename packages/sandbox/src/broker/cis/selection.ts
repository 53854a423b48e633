import type { CisRecord } from '@exx/cis';
import { matchesService, serviceNamesOf } from '../core/services.ts';
import type { Broker, Participant } from '../core/state.ts';

/** A participant's P-USER-ID. It is unprintable on purpose, to prove that clients pass it back untouched. */
export const physicalId = ({ seqno }: Participant) => `00ff${seqno.toString(16).padStart(52, '0')}`;

export const isSet = (value: unknown) => !!value && !/^(00){28}$/.test(String(value));
export const matchesSelector = (wanted: unknown, actual: unknown) => !isSet(wanted) || wanted === actual;

/**
 * Builds a filter from the request's user selectors. A P-USER-ID of blanks counts as a selector, and matches nobody.
 */
export function userSelection(request: CisRecord): (participant: Participant | undefined) => boolean {
  const { SEQNO: seqno, TOKEN: token, 'P-USER-ID': physical } = request;
  const userId = request['USER-ID'] ?? request.UID;
  const byPhysical = isSet(physical);
  return (participant) =>
    (!seqno || seqno === participant?.seqno) &&
    (!userId || userId === participant?.userId) &&
    (!token || token === participant?.token) &&
    (!byPhysical || (!!participant && physical === physicalId(participant)));
}

export const selectsService = (request: CisRecord) => serviceNamesOf(request).some((name) => name !== '');

export function selectedServices(broker: Broker, request: CisRecord) {
  const names = serviceNamesOf(request);
  const exact = broker.services.get(names.join('/'));
  return exact ? [exact] : [...broker.services.values()].filter((service) => matchesService(names, service));
}
