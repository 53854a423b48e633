import type { ConfigDocument, Problem } from '../document/document.ts';
import { characterProblems } from '../formats/encoding-checks.ts';
import { describesBroker, formats } from '../formats/formats.ts';
import { detectKind, type KindRef, kindOf } from '../kinds/kinds.ts';
import { attributeProblems } from './attributes.ts';
import { serverProblems } from './server.ts';

const maxProblems = 1000;
const rank = { error: 0, warning: 1, info: 2 };

function contentProblems(document: ConfigDocument, kindRef?: KindRef | null): Problem[] {
  if (describesBroker(document)) return attributeProblems(document);
  const kind = kindRef ?? detectKind('', document);
  return serverProblems(document, kind && kindOf(kind).format === document.format ? kindOf(kind) : null);
}

/** Lists the problems of one file by line, without repeating any secret. The kind is detected if it is not given. */
export function checkConfig(document: ConfigDocument, kind?: KindRef | null): Problem[] {
  const all = [
    ...document.syntaxProblems,
    ...characterProblems(document),
    ...formats[document.format].readingProblems(document),
    ...contentProblems(document, kind),
  ];
  const worst = all.sort((a, b) => rank[a.severity] - rank[b.severity]).slice(0, maxProblems);
  worst.sort((a, b) => a.line - b.line);
  if (all.length <= maxProblems) return worst;
  const message = `${all.length - maxProblems} more problems are not listed.`;
  return [...worst, { line: worst.at(-1)?.line ?? 1, severity: 'info', code: 'more-problems', message }];
}
