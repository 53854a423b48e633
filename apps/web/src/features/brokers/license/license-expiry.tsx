import { Badge } from '@mantine/core';
import { serverNow } from '../../../api/connection.ts';
import { pluralize } from '../../../lib/format.ts';
import { NumberOrDash } from '../../../ui/number-or-dash.tsx';
import { daysLeft } from './days-left.ts';

const WARN_DAYS = 30;

export function LicenseExpiry({ expiry }: { expiry: string | null }) {
  if (!expiry) return <NumberOrDash value={null} />;
  const days = daysLeft(expiry, serverNow());
  return (
    <>
      {expiry}{' '}
      {days !== null && days <= WARN_DAYS && (
        <Badge component="span" color={days < 0 ? 'red' : 'yellow'}>
          {days < 0 ? 'Expired' : days === 0 ? 'Expires today' : `${pluralize(days, 'day')} left`}
        </Badge>
      )}
    </>
  );
}
