import { useLinkProps, useLocation } from '@tanstack/react-router';
import { type ReactNode, useEffect, useRef } from 'react';
import type { UrlState } from './url-state.ts';

/** A page's tabs, as links. Where they do not all fit, the current one is kept in the middle. */
export function TabBar({ label, children }: { label: string; children: ReactNode }) {
  const bar = useRef<HTMLElement>(null);
  const address = useLocation({ select: ({ href }) => href });
  useEffect(() => {
    const current = bar.current?.querySelector<HTMLElement>('[aria-current]');
    if (current)
      bar.current?.scrollTo({ left: current.offsetLeft - (bar.current.clientWidth - current.clientWidth) / 2 });
  }, [address]);
  return (
    <nav ref={bar} aria-label={label} className="tab-links tab-bar scrolls-sideways">
      {children}
    </nav>
  );
}

/**
 * A tab that is selected by search params. The caller sets `current`, because the router would always match the first
 * tab, whose params are a subset of every other tab's.
 */
export function SearchTab({ search, current, children }: { search: UrlState; current: boolean; children: ReactNode }) {
  return (
    <a {...useLinkProps({ to: '.', search })} aria-current={current ? 'page' : undefined}>
      {children}
    </a>
  );
}
