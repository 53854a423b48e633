import type { Instance, MappingRequest } from '@exx/contract';
import { GuardedButton } from '../../../shared/permissions/guarded.tsx';
import { ACTIONS, CHANGE } from './change-dialog.tsx';

export interface Changing {
  instance: Instance;
  onWish: (wish: MappingRequest) => void;
}

export function ChangeButton({ instance, onWish, wish, what }: Changing & { wish: MappingRequest; what: string }) {
  return (
    <GuardedButton
      route={CHANGE}
      installation={instance.installation}
      size="compact-xs"
      variant="default"
      aria-label={`${ACTIONS[wish.action]} ${what}`}
      onClick={() => onWish(wish)}
    >
      {ACTIONS[wish.action]}
    </GuardedButton>
  );
}
