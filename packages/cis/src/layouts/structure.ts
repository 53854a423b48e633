/** `I`: unsigned integer in host byte order, `A`: Latin-1 text, `B`: opaque bytes; then the length in bytes. */
export type FormatCode = `${'I' | 'A' | 'B'}${number}`;

/** A filler occupies bytes, is written as zeros and is never shown. */
type FieldRow = readonly [offset: number, name: string, format: FormatCode, since: number, filler?: 'filler'];

export interface Structure {
  /** Whether a published client agrees with the layout. None has been compared with a licensed broker. */
  status: 'confirmed' | 'partial' | 'unconfirmed' | 'inferred';
  /** Fields newer than this version rest on the vendor's manual alone. */
  confirmedThrough: number | null;
  /** Size in bytes at each interface version that has the structure. */
  sizes: Readonly<Record<number, number>>;
  /** Other plausible sizes by version, which mostly differ in trailing padding. */
  altSizes?: Readonly<Record<number, readonly number[]>>;
  alternative?: 'INFO_POOL_USAGE_WIDE';
  fields: readonly FieldRow[];
}
