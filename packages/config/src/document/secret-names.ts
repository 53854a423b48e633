export const mask = '********';

/** A pattern for the end of a secret's name, including abbreviations, typing errors and encrypted forms. */
export const secretName = '(?:pas{1,2}w(?:o|or|ord|d|rd)?|passphrase|ps?wd|signonkey|secret)(?:\\.e|-encrypted)?';

const secretKey = new RegExp(`(?:${secretName}|\\.e)$`, 'i');

export const isSecretKey = (key: string): boolean => secretKey.test(key);

/** Returns the word that ends at `end`, in lower case. */
export function wordBefore(text: string, end: number): string {
  let start = end;
  while (end - start < 80 && /[\w.-]/.test(text.charAt(start - 1))) start--;
  return text.slice(start, end).toLowerCase();
}

const parameter = new RegExp(`(${secretName})[ \\t]*=([^&]*)`, 'gi');

/** Finds secrets inside a value, such as key_passwd in a broker ID. Each ends at "&", which it cannot contain. */
export function embeddedSecrets(value: string): { name: string; start: number; end: number }[] {
  if (!value.includes('=')) return [];
  return [...value.matchAll(parameter)].flatMap(({ 0: all, 1: name = '', 2: secret = '', index }) => {
    const end = index + all.length;
    return secret ? [{ name: wordBefore(value, index + name.length), start: end - secret.length, end }] : [];
  });
}
