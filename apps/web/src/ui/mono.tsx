import { Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** Monospace text, for addresses, ids and paths. */
export function Mono({ children }: { children: ReactNode }) {
  return (
    <Text span ff="monospace" fz="0.92em" style={{ overflowWrap: 'break-word' }}>
      {children}
    </Text>
  );
}

/** Props that give an input the same monospace font. */
export const monoInput = {
  spellCheck: false,
  styles: { input: { fontFamily: 'var(--mantine-font-family-monospace)' } },
};
