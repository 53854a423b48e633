import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintGutter, nextDiagnostic, openLintPanel, previousDiagnostic, setDiagnostics } from '@codemirror/lint';
import { openSearchPanel, search, searchKeymap } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import {
  activateHover,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { type KindId, kinds } from '@exx/config';
import type { ConfigProblem } from '@exx/contract';
import { Button, Group, Text } from '@mantine/core';
import { IconListDetails, IconSearch } from '@tabler/icons-react';
import { useEffect, useEffectEvent, useId, useRef } from 'react';
import { diagnostics, language } from './language.ts';
import { theme } from './theme.ts';

function showHelp(view: EditorView) {
  activateHover(view, view.state.selection.main.head, 1, {
    until: ({ docChanged, selection }) => docChanged || !!selection,
  });
  return true;
}

// Tab is left unbound, so that keyboard users can move out of the editor.
const keys = keymap.of([
  ...defaultKeymap,
  ...historyKeymap,
  ...searchKeymap,
  { key: 'F8', run: nextDiagnostic, shift: previousDiagnostic },
  { key: 'F1', run: showHelp },
]);

const TOOLS = [
  { label: 'Go to problem', Icon: IconListDetails, run: openLintPanel },
  { label: 'Find', Icon: IconSearch, run: openSearchPanel },
];

interface Props {
  value: string;
  /** The instance's kind. */
  kind: string;
  problems: ConfigProblem[];
  /** The cursor moves to this line whenever a new object is passed. */
  jumpTo?: { line: number } | null;
  readOnly: boolean;
  onChange: (text: string) => void;
}

export function FileEditor({ value, kind: kindId, problems, jumpTo, readOnly, onChange }: Props) {
  const kind = kinds[kindId as KindId];
  const hint = useId();
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const scrollTop = useRef(0);
  /**
   * Texts that were passed to `onChange` and have not come back as `value` yet. A late one must not undo newer typing.
   */
  const reported = useRef<string[]>([]);
  const shown = useRef(value);
  const report = useEffectEvent((text: string) => {
    if (text === shown.current) return;
    shown.current = text;
    reported.current.push(text);
    onChange(text);
  });
  const markProblems = useEffectEvent(() => {
    const view = editor.current;
    view?.dispatch(setDiagnostics(view.state, diagnostics(kind, view.state, problems)));
  });

  useEffect(() => {
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: shown.current,
      extensions: [
        theme,
        lintGutter(),
        lineNumbers(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        history(),
        search({ top: true }),
        keys,
        language(kind),
        EditorState.readOnly.of(readOnly),
        EditorView.contentAttributes.of({
          'aria-label': 'Configuration file text',
          'aria-describedby': hint,
          tabindex: '0',
        }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && report(state.doc.toString())),
      ],
    });
    editor.current = view;
    view.scrollDOM.scrollTop = scrollTop.current;
    markProblems();
    return () => {
      scrollTop.current = view.scrollDOM.scrollTop;
      view.destroy();
    };
  }, [kind, readOnly, hint]);

  useEffect(() => {
    const view = editor.current;
    const echo = reported.current.indexOf(value);
    reported.current = echo < 0 ? [] : reported.current.slice(echo + 1);
    if (!view || echo >= 0 || value === shown.current) return;
    shown.current = value;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: value } });
    markProblems();
  }, [value]);

  // The problems are compared by content. Their markers move as the user types, and applying the same list again would
  // reset them.
  const problemsKey = JSON.stringify(problems);
  useEffect(() => markProblems(), [problemsKey]);

  useEffect(() => {
    const view = editor.current;
    if (!view || !jumpTo) return;
    const { from } = view.state.doc.line(Math.max(1, Math.min(jumpTo.line, view.state.doc.lines)));
    view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
    view.focus();
  }, [jumpTo]);

  return (
    <div>
      <div ref={parent} />
      <Group gap="xs" mt={4} wrap="nowrap">
        <Text id={hint} mr="auto" size="xs" c="dimmed">
          {!readOnly && 'Ctrl+Space completes · '}F1 explains a setting · F8 goes to the next problem
        </Text>
        {TOOLS.map(({ label, Icon, run }) => (
          <Button
            key={label}
            size="compact-xs"
            variant="subtle"
            flex="none"
            leftSection={<Icon size={13} />}
            onClick={() => editor.current && run(editor.current)}
          >
            {label}
          </Button>
        ))}
      </Group>
    </div>
  );
}
