/**
 * Puts an apostrophe before text that a spreadsheet would run as a formula. Exports need this because anyone who can
 * log on to a broker chooses their own user ID.
 */
export const escapeFormula = (text: string): string => text.replace(/^(?=[\t\r\n]|\s*[=+\-@])/, "'");

/** Quotes text without escaping formulas. */
export const quoteCell = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** A cell for a download. Every value is treated as text and quoted. */
const csvCell = (value: unknown): string => quoteCell(escapeFormula(String(value ?? '')));

/** A row for a download, ending in CRLF. */
export const csvLine = (values: readonly unknown[]): string => `${values.map(csvCell).join(',')}\r\n`;

/** A cell for command output, which scripts parse: it is quoted only where needed, and -2 stays a number. */
export function compactCsvCell(value: string | number | boolean | null | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = escapeFormula(value);
  return /[",;\t\r\n]/.test(text) ? quoteCell(text) : text;
}
