import { type ConfigDocument, ConfigError, type ConfigFormat, readConfig, type ServerKind } from '@exx/config';

type Syntax = Pick<ConfigDocument, 'entries' | 'sections' | 'definitions' | 'syntaxProblems'>;

export interface TextSpan {
  start: number;
  end: number;
}

/** The editor's text, parsed by the same parser that saves it. `syntax` is null if the parser rejects the text. */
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
    // The parser strips sequence numbers from pasted records. Its offsets then do not match the editor's text, so they
    // are not used.
    return { kind, text, syntax: document?.text === text ? document : null };
  } catch (error) {
    if (error instanceof ConfigError) return { kind, text, syntax: null };
    throw error;
  }
}

/** Finds the spans that touch the range by binary search. The list must be in text order. */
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
