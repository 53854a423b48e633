import { Modal, type ModalProps } from '@mantine/core';
import { useEffect } from 'react';

const LENGTH = 50;

/** What had the focus lately, newest first. */
let trail: WeakRef<HTMLElement>[] = [];

function record(target: EventTarget | null) {
  if (target instanceof HTMLElement) trail = [new WeakRef(target), ...trail.slice(0, LENGTH - 1)];
}

document.addEventListener('focusin', ({ target }) => record(target));

/** Gives a function that returns the focus to where it is now or, if that control is gone by then, to an earlier one. */
function rememberFocus(): () => void {
  record(document.activeElement);
  const places = trail;
  return () => {
    for (const place of places) {
      const element = place.deref();
      element?.focus({ preventScroll: true });
      if (element === document.activeElement && element !== document.body) return;
    }
  };
}

/** Mantine's Modal gives the focus back only if it stays mounted, and only to a control that is still there. */
export function Dialog(props: ModalProps) {
  useEffect(() => (props.opened ? rememberFocus() : undefined), [props.opened]);
  return <Modal closeButtonProps={{ 'aria-label': 'Close' }} {...props} returnFocus={false} />;
}
