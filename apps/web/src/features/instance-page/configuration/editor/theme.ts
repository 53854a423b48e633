import { EditorView } from '@codemirror/view';

const color = (name: string) => `var(--mantine-color-${name})`;
const border = '1px solid var(--app-border)';
const prose = { fontFamily: 'var(--mantine-font-family)', fontSize: 'var(--mantine-font-size-sm)' };

/** Each severity has a shape and a line of its own, so that colour is not all that tells them apart. */
const SEVERITIES = [
  ['error', 'red', 'wavy', 'circle(50%)'],
  ['warning', 'yellow', 'wavy', 'polygon(50% 0, 100% 100%, 0 100%)'],
  ['info', 'gray', 'dotted', 'inset(15%)'],
];

/** The editor uses only the application's colours, which meet WCAG AA in light and dark mode. */
export const theme = EditorView.theme({
  '&': { maxHeight: '65vh', border, fontSize: 'var(--mantine-font-size-sm)' },
  '&.cm-focused': { outline: `2px solid ${color('anchor')}` },
  '.cm-scroller': { fontFamily: 'var(--mantine-font-family-monospace)', lineHeight: '1.55' },
  '.cm-content': { caretColor: `${color('text')} !important`, outline: 'none' },
  '.cm-gutters, .cm-panels': { background: 'var(--app-canvas)', color: color('dimmed'), border: 'none' },
  '.cm-panels': { zIndex: 1 },
  '.cm-activeLineGutter': { background: color('blue-light'), color: color('blue-text') },
  '.cm-button, .cm-textfield': {
    ...prose,
    background: color('default'),
    color: color('text'),
    border,
    borderRadius: '4px',
  },
  '.cm-panel.cm-search label': prose,
  '.cm-panel.cm-search [name=close], .cm-panel.cm-panel-lint [name=close], .cm-dialog-close': {
    color: color('text'),
    fontSize: '18px',
    width: '24px',
  },
  '.cm-searchMatch': { background: color('yellow-light'), outline: `1px solid ${color('yellow-text')}` },
  '.cm-searchMatch-selected': { outlineWidth: '2px' },

  '.cm-key': { color: color('blue-text') },
  '.cm-unknown': { color: color('orange-text'), fontStyle: 'italic' },
  '.cm-value': { color: color('text') },
  '.cm-remark': { color: color('dimmed'), fontStyle: 'italic' },
  '.cm-section': { color: color('blue-text'), background: color('blue-light'), fontWeight: 700 },
  '.cm-definition': { fontWeight: 700 },
  '.cm-secret': { color: color('gray-text'), background: color('gray-light'), borderRadius: '3px' },

  '.cm-tooltip': { background: color('body'), color: color('text'), border, boxShadow: 'var(--mantine-shadow-md)' },
  '.cm-tooltip-section:not(:first-child)': { borderTop: border },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: color('blue-filled'), color: 'white' },
  '.cm-tooltip.cm-completionInfo': { padding: 0 },
  '.cm-help, .cm-diagnostic': { ...prose, maxWidth: '420px', padding: '6px 10px' },
  '.cm-panel-lint .cm-diagnostic': { maxWidth: 'none', padding: '3px 10px', whiteSpace: 'normal', cursor: 'pointer' },
  '.cm-panel.cm-panel-lint ul [aria-selected], .cm-panel.cm-panel-lint ul:focus [aria-selected]': {
    background: color('blue-light'),
    color: color('blue-text'),
  },
  '.cm-lintRange-active': { backgroundColor: color('yellow-light') },
  '.cm-help p': { margin: '2px 0 4px' },
  '.cm-help dl': { display: 'grid', gridTemplateColumns: 'auto 1fr', columnGap: '10px', margin: 0 },
  '.cm-help dt': { color: color('dimmed') },
  '.cm-help dd': { margin: 0 },
  ...Object.fromEntries(
    SEVERITIES.flatMap(([severity, tone, line, clipPath]) => {
      const ink = color(`${tone}-text`);
      return [
        [
          `.cm-lintRange-${severity}`,
          { backgroundImage: 'none', textDecoration: `underline ${line} ${ink}`, textUnderlineOffset: '3px' },
        ],
        [
          `.cm-lint-marker-${severity}`,
          { content: 'normal', background: ink, clipPath, width: '11px', height: '11px', marginTop: '2px' },
        ],
        [`.cm-diagnostic-${severity}`, { borderLeftColor: ink }],
      ];
    }),
  ),
});
