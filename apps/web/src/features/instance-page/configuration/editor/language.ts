import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import type { Diagnostic } from '@codemirror/lint';
import type { EditorState, Extension, Text } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  type EditorView,
  hoverTooltip,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';
import type { Parameter, ServerKind } from '@exx/config';
import type { ConfigProblem } from '@exx/contract';
import { parameterFacts, settingAt } from './catalogue.ts';
import { type ParsedText, parseText } from './parsed-text.ts';
import { problemSpan } from './problem-span.ts';
import { suggest } from './suggestions.ts';
import { tokensIn } from './tokens.ts';

/** A text longer than this is parsed only when typing pauses, and offers completions only on request. */
const MAX_LIVE_LENGTH = 60_000;
const DEBOUNCE_MS = 600;

const parseCache = new WeakMap<Text, ParsedText>();

function parseCached(kind: ServerKind, { doc }: EditorState): ParsedText {
  const known = parseCache.get(doc);
  const parsed = known?.kind === kind ? known : parseText(kind, doc.toString());
  parseCache.set(doc, parsed);
  return parsed;
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function helpCard(parameter: Parameter): HTMLElement {
  const facts = parameterFacts(parameter).flatMap(([label, text]) => [element('dt', label), element('dd', text)]);
  const card = element('div', element('b', parameter.key), element('p', parameter.help), element('dl', ...facts));
  card.className = 'cm-help';
  return card;
}

function buildDecorations(kind: ServerKind, { state, viewport }: EditorView): DecorationSet {
  const first = state.doc.lineAt(viewport.from);
  const tokens = tokensIn(parseCached(kind, state), { start: first.from, end: viewport.to }, first.number);
  return Decoration.set(
    tokens.map(({ type, start, end }) => Decoration.mark({ class: `cm-${type}` }).range(start, end)),
  );
}

const highlighting = (kind: ServerKind) =>
  ViewPlugin.define(
    (view) => {
      let pause: number | undefined;
      const plugin = {
        marks: buildDecorations(kind, view),
        update({ docChanged, viewportChanged, changes, state }: ViewUpdate) {
          if (docChanged && state.doc.length > MAX_LIVE_LENGTH) {
            plugin.marks = plugin.marks.map(changes);
            clearTimeout(pause);
            pause = window.setTimeout(() => {
              plugin.marks = buildDecorations(kind, view);
              pause = undefined;
              view.dispatch();
            }, DEBOUNCE_MS);
          } else if (docChanged || (viewportChanged && pause === undefined))
            plugin.marks = buildDecorations(kind, view);
        },
        destroy: () => clearTimeout(pause),
      };
      return plugin;
    },
    { decorations: ({ marks }) => marks },
  );

const completion =
  (kind: ServerKind): CompletionSource =>
  (context) => {
    const { state, pos, explicit } = context;
    const unasked = state.doc.length > MAX_LIVE_LENGTH || !context.matchBefore(/[\w.=-]/);
    const found = state.readOnly || (unasked && !explicit) ? null : suggest(kind, state.doc.toString(), pos);
    if (!found) return null;
    const options = found.options.map(({ label, insert, parameter, isDefault }) => ({
      label,
      apply: insert,
      ...(isDefault && { detail: 'default' }),
      ...(parameter && { info: () => helpCard(parameter) }),
    }));
    return { from: found.from, options, validFor: /^[\w.-]*$/ };
  };

const hoverHelp = (kind: ServerKind) =>
  hoverTooltip(
    ({ state }, at) => {
      const setting = settingAt(parseCached(kind, state), at);
      if (!setting) return null;
      return { pos: setting.start, end: setting.end, create: () => ({ dom: helpCard(setting.parameter) }) };
    },
    { hideOnChange: true },
  );

export const language = (kind: ServerKind): Extension => [
  highlighting(kind),
  hoverHelp(kind),
  autocompletion({
    override: [completion(kind)],
    icons: false,
    activateOnCompletion: ({ apply }) => String(apply).endsWith('='),
  }),
];

export function diagnostics(kind: ServerKind, state: EditorState, problems: ConfigProblem[]): Diagnostic[] {
  return problems.flatMap((problem) => {
    const { line, severity, message, remedy } = problem;
    if (line === null || line < 1 || line > state.doc.lines) return [];
    const { from, to } = state.doc.line(line);
    const { start, end } = problemSpan(parseCached(kind, state), problem, { start: from, end: to });
    return [{ from: start, to: end, severity, message: remedy ? `${message}\n${remedy}` : message }];
  });
}
