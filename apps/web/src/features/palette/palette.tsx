import { Modal, Text, TextInput } from '@mantine/core';
import { useNavigate } from '@tanstack/react-router';
import { type KeyboardEvent, useId, useState } from 'react';
import type { PaletteItem } from './items.ts';
import classes from './palette.module.css';
import { usePaletteItems } from './use-palette-items.ts';

interface Props {
  query: string;
  onQuery: (query: string) => void;
  onClose: () => void;
}

export function Palette({ query, onQuery, onClose }: Props) {
  const id = useId();
  const navigate = useNavigate();
  const [cursor, setCursor] = useState(0);
  const { choices, searching } = usePaletteItems(query);
  const active = Math.min(cursor, choices.length - 1);

  function choose(choice: PaletteItem | undefined) {
    if (!choice || choice.denial) return;
    onClose();
    if (typeof choice.target === 'function') choice.target();
    else void navigate(choice.target);
  }

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setCursor((active + step + choices.length) % (choices.length || 1));
    else if (event.key === 'Enter') choose(choices[active]);
    else return;
    event.preventDefault();
  }

  return (
    <Modal
      opened
      onClose={onClose}
      title="Go to or do"
      size="lg"
      returnFocus={false}
      closeButtonProps={{ 'aria-label': 'Close' }}
    >
      <TextInput
        autoFocus
        data-autofocus
        role="combobox"
        aria-label="Instance, service, action or error code"
        placeholder="Instance, service, action or error code"
        aria-expanded={choices.length > 0}
        aria-controls={id}
        aria-activedescendant={active < 0 ? undefined : `${id}-${active}`}
        autoComplete="off"
        maxLength={200}
        value={query}
        onChange={(event) => {
          onQuery(event.currentTarget.value);
          setCursor(0);
        }}
        onKeyDown={onKeyDown}
        mb="xs"
      />
      <div id={id} role="listbox" aria-label="Matches" hidden={choices.length === 0}>
        {choices.map((choice, index) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the input above takes the keys
          <div
            key={index}
            id={`${id}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            aria-disabled={Boolean(choice.denial)}
            className={classes.choice}
            onClick={() => choose(choice)}
          >
            <span>{choice.label}</span>
            <Text span size="xs" c="dimmed" truncate>
              {choice.denial ?? choice.detail}
            </Text>
          </div>
        ))}
      </div>
      <Text role="status" size="sm" c="dimmed">
        {choices.length === 0 && (searching ? 'Searching…' : 'Nothing matches.')}
      </Text>
      <Text size="xs" c="dimmed" mt="xs" visibleFrom="sm">
        Ctrl-K opens this on any page. ↑ and ↓ choose, Enter goes, Esc closes.
      </Text>
    </Modal>
  );
}
