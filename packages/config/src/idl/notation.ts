import type { IdlDimension, IdlParameter, IdlType } from './model.ts';

export const typeText = ({ code, length, decimals }: IdlType): string =>
  `${code}${length ?? ''}${decimals ? `.${decimals}` : ''}`;

/** The number of elements, or their maximum; null if there is none. */
export const extent = ({ lower, upper }: IdlDimension): number | null => (upper === null ? null : upper - lower + 1);

export const boundsText = ({ unbounded, lower, upper }: IdlDimension): string =>
  unbounded ? `V${upper ?? ''}` : `${lower === 1 ? '' : `${lower}:`}${upper}`;

/** Returns the text between a parameter's brackets, such as `A10/5` or `'Person'/V`. It is empty for a plain group. */
export function idlNotation({ type, structure, dimensions }: IdlParameter): string {
  const element = type ? typeText(type) : structure === null ? '' : `'${structure}'`;
  return dimensions.length > 0 ? `${element}/${dimensions.map(boundsText).join(',')}` : element;
}
