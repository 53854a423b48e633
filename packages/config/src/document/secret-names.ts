export const mask = '********';

/** How the name of a secret ends. Covers abbreviations, slips of the pen and the encrypted forms. */
export const secretName = '(?:pas{1,2}w(?:o|or|ord|d|rd)?|passphrase|ps?wd|signonkey|secret)(?:\\.e|-encrypted)?';

const secretKey = new RegExp(`(?:${secretName}|\\.e)$`, 'i');

export const isSecretKey = (key: string): boolean => secretKey.test(key);

/** The word that ends at `end`, in lower case. */
export function wordBefore(text: string, end: number): string {
  let start = end;
  while (end - start < 80 && /[\w.-]/.test(text.charAt(start - 1))) start--;
  return text.slice(start, end).toLowerCase();
}

const parameter = new RegExp(`(${secretName})[ \\t]*=([^&]*)`, 'gi');

/** Secrets inside a value, such as key_passwd in a broker ID. They end at "&", which they cannot hold. */
export function embeddedSecrets(value: string): { name: string; start: number; end: number }[] {
  if (!value.includes('=')) return [];
  return [...value.matchAll(parameter)].flatMap(({ 0: all, 1: name = '', 2: secret = '', index }) => {
    const end = index + all.length;
    return secret ? [{ name: wordBefore(value, index + name.length), start: end - secret.length, end }] : [];
  });
}
