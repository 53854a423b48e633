import { type Explanation, explainCode, listedCodes } from './explain.ts';

/** Looks up a code as logs and people write it: 00070007, 0007 0007, 0007/0007, 7 7 or 70007. */
function byNumber(first: string, second?: string): Explanation[] {
  const whole = second ? first.padStart(4, '0') + second.padStart(4, '0') : first.padStart(8, '0');
  if (second || first.length > 4) {
    const begun = listedCodes.filter(({ code }) => code.startsWith(first + (second ?? '')));
    const found = explainCode(whole);
    return found ? [found, ...begun.filter(({ code }) => code !== whole)] : begun;
  }
  // A short number may be a CIS error, a class, or the second half of a code.
  const half = first.padStart(4, '0');
  const ofClass = explainCode(half);
  const messages = listedCodes.filter(({ group }) => group === 'message');
  return [
    ...listedCodes.filter(({ code }) => first.length < 4 && code.endsWith(`-${Number(first)}`)),
    ...(ofClass ? [ofClass] : []),
    ...messages.filter(({ code }) => code.startsWith(half)),
    ...messages.filter(({ code }) => !code.startsWith(half) && code.endsWith(half)),
  ];
}

/** Searches by number, by the codes in a pasted line, or by words. An empty query lists every code. */
export function searchCodes(query: string): Explanation[] {
  const text = query.trim().toLowerCase();
  const [, first, second] = /^(\d{1,4})[\s/.-]+(\d{1,4})$/.exec(text) ?? /^(\d{1,8})$/.exec(text) ?? [];
  if (first) return byNumber(first, second);

  const named = [
    ...Array.from(text.matchAll(/\b(\d{4})[ /]?(\d{4})\b/g), ([, head, tail]) => `${head}${tail}`),
    ...Array.from(
      text.matchAll(/\b(information|command)(?: error |[ -])(\d+)/g),
      ([, service, n]) => `${service}-${n}`,
    ),
  ];
  const quoted = [...new Set(named)].flatMap((code) => explainCode(code) ?? []);
  if (quoted.length > 0) return quoted;

  const words = text.split(/\s+/);
  return listedCodes.filter(({ code, group, meaning, nextStep }) => {
    const all = `${code} ${code.includes('-') ? 'cis' : ''} ${group} error ${meaning} ${nextStep}`.toLowerCase();
    return words.every((word) => all.includes(word));
  });
}
