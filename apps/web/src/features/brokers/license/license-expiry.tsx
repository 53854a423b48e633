import { Badge } from '@mantine/core';
import { serverNow } from '../../../api/connection.ts';
import { count } from '../../../lib/format.ts';
import { Figure } from '../../../ui/figure.tsx';
import { daysLeft } from './days-left.ts';

const WARN_DAYS = 30;

export function LicenceExpiry({ expiry }: { expiry: string | null }) {
  if (!expiry) return <Figure value={null} />;
  const days = daysLeft(expiry, serverNow());
  return (
    <>
      {expiry}{' '}
      {days !== null && days <= WARN_DAYS && (
        <Badge component="span" color={days < 0 ? 'red' : 'yellow'}>
          {days < 0 ? 'Expired' : days === 0 ? 'Expires today' : `${count(days, 'day')} left`}
        </Badge>
      )}
    </>
  );
}
