import type { RouteKey } from '@exx/contract';
import { Button, type ButtonProps, type ElementProps, Group, Text } from '@mantine/core';
import { IconLock } from '@tabler/icons-react';
import { type ComponentType, lazy, type ReactNode, Suspense, useState } from 'react';
import { type InstallationScope, useDenial } from '../../api/permissions.ts';
import { EmptyState } from '../../ui/states.tsx';

/**
 * The tooltip loads lazily, because its library would add a tenth to the initial bundle and most users never see it. If
 * loading fails, the button still refuses clicks.
 */
const DenialTooltip = lazy<ComponentType<{ denial: string; target: HTMLElement }>>(() =>
  import('./denial-tooltip.tsx').then(
    (module) => ({ default: module.DenialTooltip }),
    () => ({ default: () => null }),
  ),
);

export interface RequiredAccess {
  /** The route that the control calls. */
  route: RouteKey;
  installation?: InstallationScope;
}

type Props = ButtonProps & ElementProps<'button', keyof ButtonProps>;

/**
 * A button that does nothing when `denial` is set. It stays focusable, so that keyboard and screen reader users get the
 * reason.
 */
export function DeniableButton({ denial, ...button }: Props & { denial: string | null }) {
  const [target, setTarget] = useState<HTMLElement | null>(null);
  if (!denial) return <Button {...button} />;
  const inert = { type: 'button', disabled: false, onClick: undefined, c: undefined, title: undefined } as const;
  // The tooltip is a sibling, because wrapping the button after the lazy load would remount it and lose the focus.
  return (
    <>
      <Button
        {...button}
        {...inert}
        data-disabled
        aria-disabled
        aria-description={denial}
        onFocus={({ currentTarget }) => setTarget(currentTarget)}
        onPointerEnter={({ currentTarget }) => setTarget(currentTarget)}
        onBlur={() => setTarget(null)}
        onPointerLeave={({ currentTarget }) => currentTarget.matches(':focus') || setTarget(null)}
        onKeyDown={({ key }) => key === 'Escape' && setTarget(null)}
      />
      <Suspense>{target && <DenialTooltip denial={denial} target={target} />}</Suspense>
    </>
  );
}

/** A button that is disabled, with the reason, for a user who may not call its route. */
export function GuardedButton({ route, installation, ...button }: Props & RequiredAccess) {
  return <DeniableButton denial={useDenial(route, installation)} {...button} />;
}

export function DenialNote({ denial }: { denial: string | null }) {
  if (!denial) return null;
  return (
    <Group gap={6} wrap="nowrap" c="dimmed" mb="xs">
      <IconLock size={14} aria-hidden style={{ flex: 'none' }} />
      <Text size="sm">{denial} to change this.</Text>
    </Group>
  );
}

/** Disables all inputs and buttons inside, and shows the reason above them, if the user may not call the route. */
export function GuardedFields({ route, installation, children }: RequiredAccess & { children: ReactNode }) {
  const denial = useDenial(route, installation);
  return (
    <>
      <DenialNote denial={denial} />
      <fieldset role="presentation" disabled={!!denial} style={{ border: 0, margin: 0, padding: 0, minWidth: 0 }}>
        {children}
      </fieldset>
    </>
  );
}

/** Shows the reason in place of a view that the user may not use. */
export function GuardedView({ route, installation, children }: RequiredAccess & { children: ReactNode }) {
  const denial = useDenial(route, installation);
  return denial ? <EmptyState title={denial}>An administrator can grant it on the Users page.</EmptyState> : children;
}
