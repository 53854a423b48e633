import type { BrokerMap, BrokerOverview } from '@exx/contract';
import { useDocumentVisibility } from '@mantine/hooks';
import { useState } from 'react';
import { useStaleSince } from '../../../api/connection.ts';
import { useServerEvent, useWatch } from '../../../api/socket.ts';

interface Views {
  overview: BrokerOverview;
  map: BrokerMap;
}

/** A broker's overview or map, kept live. A hidden tab stops watching, since that costs broker CPU. */
export function useBrokerView<Name extends keyof Views>(name: Name, broker: string) {
  const [latest, setLatest] = useState<Views[keyof Views]>();
  const kind: keyof Views = name;
  useServerEvent(`${kind}:changed`, (view) => view.broker === broker && setLatest(view));
  const { error } = useWatch({
    watch: `${kind}:watch`,
    unwatch: `${kind}:unwatch`,
    payload: { broker },
    enabled: useDocumentVisibility() === 'visible',
    onReply: setLatest,
  });
  const view = latest?.broker === broker ? (latest as Views[Name]) : undefined;
  return { view, error, staleSince: useStaleSince(view?.staleSince ?? null) };
}
