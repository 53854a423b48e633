const MIB = 1024 * 1024;

/** Separate allowances, so that refused requests and callers without credentials cannot push out what users did. */
export const defaultLimits = {
  bytes: 256 * MIB,
  refusedBytes: 32 * MIB,
  anonymousBytes: 8 * MIB,
  pruneAfterBytes: MIB,
};
export type AuditLimits = typeof defaultLimits;

const maxLengths: Record<string, number> = { diff: 65_536, input: 8192, message: 2048 };

/** Truncates each text field of a row to its limit, and returns the row with the size of its text in bytes. */
export function truncateFields<Fields extends object>(fields: Fields): { row: Fields; bytes: number } {
  let bytes = 0;
  const entries = Object.entries(fields).map(([name, value]) => {
    if (typeof value !== 'string') return [name, value];
    const maxLength = maxLengths[name] ?? 256;
    // A token may be pasted anywhere, and SQLite's text functions stop at a NUL.
    const safe = value.replace(/exxc_[\w-]{43}/g, '(hidden)').replaceAll('\0', '\uFFFD');
    const text = safe.length > maxLength ? `${safe.slice(0, maxLength)}… (cut)` : safe;
    bytes += Buffer.byteLength(text);
    return [name, text];
  });
  return { row: Object.fromEntries(entries), bytes };
}
