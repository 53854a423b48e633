import { Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** An address, id or path. */
export function Mono({ children }: { children: ReactNode }) {
  return (
    <Text span ff="monospace" fz="0.92em" style={{ overflowWrap: 'break-word' }}>
      {children}
    </Text>
  );
}

/** The same, for inputs. */
export const monoInput = {
  spellCheck: false,
  styles: { input: { fontFamily: 'var(--mantine-font-family-monospace)' } },
};
