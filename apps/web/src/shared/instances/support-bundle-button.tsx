import { type InstanceRef, routePath } from '@exx/contract';
import { Button } from '@mantine/core';
import { IconLifebuoy } from '@tabler/icons-react';
import { useDenial } from '../../api/permissions.ts';
import { DeniableButton } from '../permissions/guarded.tsx';

/** Without an instance, the bundle covers the whole console. */
export function SupportBundleButton({ instance }: { instance?: InstanceRef }) {
  const href = instance
    ? routePath('GET /instances/:installation/:id/support-bundle', { params: instance })
    : routePath('GET /support-bundle', {});
  const denial = useDenial(
    instance ? 'GET /instances/:installation/:id/support-bundle' : 'GET /support-bundle',
    instance?.installation,
  );
  const buttonProps = { size: 'xs', fz: 'sm', variant: 'default', leftSection: <IconLifebuoy size={15} /> };
  if (denial)
    return (
      <DeniableButton {...buttonProps} denial={denial}>
        Support bundle
      </DeniableButton>
    );
  return (
    <Button
      {...buttonProps}
      component="a"
      download
      href={href}
      title="A zip of masked config, log tails, broker snapshot and recent events. Logs may contain personal data."
    >
      Support bundle
    </Button>
  );
}
