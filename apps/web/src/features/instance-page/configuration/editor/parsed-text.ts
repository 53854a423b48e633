import { type ConfigDocument, ConfigError, type ConfigFormat, readConfig, type ServerKind } from '@exx/config';

export type Syntax = Pick<ConfigDocument, 'entries' | 'sections' | 'definitions' | 'syntaxProblems'>;

export interface TextSpan {
  start: number;
  end: number;
}

/** A text as the parser that saves it reads it. `syntax` is null for a text that it refuses. */
export interface ParsedText {
  kind: ServerKind;
  text: string;
  syntax: Syntax | null;
}

export const parseDocument = (format: ConfigFormat, text: string): ConfigDocument =>
  readConfig(new TextEncoder().encode(text), { format, encoding: 'utf-8' });

export function parseText(kind: ServerKind, text: string): ParsedText {
  try {
    const document = kind.format && parseDocument(kind.format, text);
    // Pasted records lose their sequence numbers in the reading, and its offsets would then miss the text.
    return { kind, text, syntax: document?.text === text ? document : null };
  } catch (error) {
    if (error instanceof ConfigError) return { kind, text, syntax: null };
    throw error;
  }
}

/** The spans that touch the range, of a list in text order. */
export function spansInRange<Item extends TextSpan>(spans: Item[] = [], range: TextSpan): Item[] {
  const first = (isPast: (span: TextSpan) => boolean) => {
    let [low, high] = [0, spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (isPast(spans[middle] as TextSpan)) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return spans.slice(
    first(({ end }) => end >= range.start),
    first(({ start }) => start > range.end),
  );
}
