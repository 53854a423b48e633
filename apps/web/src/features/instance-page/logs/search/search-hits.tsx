import type { LogHit } from '@exx/contract';
import { type KeyboardEvent, useState } from 'react';
import classes from './search.module.css';

const STEPS: Record<string, 'nextElementSibling' | 'previousElementSibling'> = {
  ArrowDown: 'nextElementSibling',
  ArrowUp: 'previousElementSibling',
};

function step(event: KeyboardEvent<HTMLElement>) {
  const direction = STEPS[event.key];
  if (!direction) return;
  event.preventDefault();
  (event.currentTarget[direction] as HTMLElement | null)?.focus();
}

/** The list is a single Tab stop, and the arrow keys move between its hits. */
export function SearchHits({ hits, onJump }: { hits: LogHit[]; onJump: (offset: number) => void }) {
  const [current, setCurrent] = useState<number | null>(null);
  return (
    <section aria-label="Matching lines" className={classes.hits}>
      {hits.map(({ offset, before, match, after }) => (
        <button
          key={offset}
          type="button"
          aria-current={offset === current}
          tabIndex={offset === (current ?? hits[0]?.offset) ? 0 : -1}
          onKeyDown={step}
          onClick={() => {
            setCurrent(offset);
            onJump(offset);
          }}
        >
          {before}
          <mark>{match}</mark>
          {after || (before || match ? '' : '(empty line)')}
        </button>
      ))}
    </section>
  );
}
