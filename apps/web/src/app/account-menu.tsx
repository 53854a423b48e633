import { pagePrefix } from '@exx/contract';
import { Button, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import { useId, useRef } from 'react';
import { api } from '../api/client.ts';
import { usePermissionChecks } from '../api/permissions.ts';
import { useSession } from '../api/session.ts';
import { FormError } from '../shared/errors/form-errors.tsx';
import classes from './shell.module.css';

const PAGES = [
  ['/users', 'Users', 'GET /users'],
  ['/audit', 'Audit', 'GET /audit'],
  ['/setup', 'Set-up guide', 'POST /brokers'],
  ['/reference', 'API reference', 'GET /openapi.json'],
] as const;

/** Uses the browser's native popover, because Mantine's Menu would add a tenth to the initial bundle. */
export function AccountMenu() {
  const session = useSession();
  const { routeDenial } = usePermissionChecks();
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const close = () => menu.current?.hidePopover();
  const signOut = useMutation({
    mutationFn: () => api('DELETE /session'),
    onSuccess: () => location.assign(`${pagePrefix}/sign-in`),
  });
  if (!session) return null;
  return (
    <>
      <Button
        variant="subtle"
        color="gray"
        size="xs"
        fz="sm"
        aria-label={`Account: ${session.user}`}
        popoverTarget={id}
        rightSection={<IconChevronDown size={14} />}
      >
        {session.user}
      </Button>
      <div id={id} ref={menu} popover="auto" className={classes.menu}>
        <Text size="xs" c="dimmed" px={10} py={6}>
          Signed in as {session.user}
        </Text>
        <Link to="/account" onClick={close}>
          Account and API tokens
        </Link>
        {PAGES.map(
          ([to, label, route]) =>
            !routeDenial(route) && (
              <Link key={to} to={to} onClick={close}>
                {label}
              </Link>
            ),
        )}
        <button type="button" onClick={() => signOut.mutate()}>
          Sign out
        </button>
        <FormError error={signOut.error} />
      </div>
    </>
  );
}
