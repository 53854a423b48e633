import type { UnitAge } from '@exx/contract';
import { formatDuration } from '../../../lib/format.ts';

export const ageText = ({ seconds, atLeast }: UnitAge) =>
  `${atLeast ? 'at least ' : ''}${formatDuration(seconds * 1000)}`;
