/**
 * Whether EntireX runs this service for its own ends: the broker's information and command services, or the two that
 * an RPC server registers beside its own. The attribute file reserves those two names.
 */
export const isInternalService = (address: string) =>
  address.startsWith('SAG/') || address === 'RPC/RPCCIS/CALLNAT' || /\/(DEPLOYMENT|EXTRACTOR)$/.test(address);
