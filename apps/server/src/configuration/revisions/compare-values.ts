import { type ConfigDocument, isSecretKey, maskedValues, type ServerKind } from '@exx/config';
import type { ComparedValue } from '@exx/contract';

interface Side {
  kind: ServerKind;
  document: ConfigDocument;
}

function effectiveValues({ kind, document }: Side): Map<string, ComparedValue['left']> {
  const values = new Map<string, ComparedValue['left']>();
  for (const { key, aliases = [], default: value } of kind.parameters) {
    const setByAlias = aliases.some((alias) => Object.hasOwn(document.values, alias));
    if (value !== undefined && !setByAlias) values.set(key, { value, isDefault: true });
  }
  for (const [key, written] of Object.entries(maskedValues(document))) {
    const value = [written].flat().join('\n');
    if (value.trim() || !values.has(key)) values.set(key, { value: value || null, isDefault: false });
  }
  return values;
}

/** Compares only masked values, so that nobody can test a guess at a secret by setting it on another instance. */
export function compareValues(leftSide: Side, rightSide: Side): ComparedValue[] {
  const [lefts, rights] = [effectiveValues(leftSide), effectiveValues(rightSide)];
  const unset = { value: null, isDefault: false };
  return [...new Set([...lefts.keys(), ...rights.keys()])].sort().map((key) => {
    const [left, right] = [lefts.get(key) ?? unset, rights.get(key) ?? unset];
    return { key, secret: isSecretKey(key), differs: left.value !== right.value, left, right };
  });
}
