import { type CSSVariablesResolver, createTheme } from '@mantine/core';

export const theme = createTheme({
  fontFamily: 'system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif',
  fontFamilyMonospace: 'ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace',
  primaryColor: 'blue',
  primaryShade: 7,
  defaultRadius: 'sm',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontSizes: { xs: '0.75rem', sm: '0.8125rem', md: '0.875rem', lg: '1rem', xl: '1.125rem' },
  headings: {
    fontWeight: '600',
    sizes: { h1: { fontSize: '1.375rem' }, h2: { fontSize: '1rem' }, h3: { fontSize: '0.875rem' } },
  },
  colors: {
    blue: [
      '#eef2ff',
      '#dce4fd',
      '#b9c8f8',
      '#9db3f6',
      '#8aa5f5',
      '#5c7ee6',
      '#4268d9',
      '#2f55c8',
      '#2747aa',
      '#1f3989',
    ],
    dark: [
      '#e3e6eb',
      '#c3c8d1',
      '#a0a8b5',
      '#7d8594',
      '#3a404b',
      '#2d323b',
      '#242830',
      '#1b1e24',
      '#14161b',
      '#0e1013',
    ],
  },
  components: {
    Badge: { defaultProps: { variant: 'light', radius: 'sm', tt: 'none', fw: 600, px: 6 } },
    // Without this role, screen readers would announce a dialog's header as the page's banner.
    ModalHeader: { defaultProps: { role: 'presentation' } },
    ModalTitle: { defaultProps: { fw: 600, fz: 'lg' } },
    Tooltip: { defaultProps: { multiline: true, maw: 320 } },
  },
});

/**
 * Mantine's own shades miss WCAG AA. Each colour here has a fill for white text, and a text colour and background tint
 * for each scheme.
 */
const TONES = {
  blue: { fill: '#2f55c8', light: ['#2a4db8', '#e9eefd'], dark: ['#9db3f6', '#222c49'] },
  green: { fill: '#1a7439', light: ['#166534', '#e3f5e8'], dark: ['#6fd394', '#193226'] },
  yellow: { fill: '#8f5a00', light: ['#7f4f00', '#fdf2d3'], dark: ['#f0c15c', '#382e17'] },
  orange: { fill: '#b1440a', light: ['#9a3a06', '#ffecdc'], dark: ['#ffad73', '#3d281a'] },
  red: { fill: '#c22727', light: ['#b01f1f', '#fdeaea'], dark: ['#ff9a94', '#3f2124'] },
  gray: { fill: '#59616e', light: ['#4a525e', '#eceef2'], dark: ['#c3c8d1', '#2d323b'] },
} as const;

function toneVariables(scheme: 'light' | 'dark') {
  const entries = Object.entries(TONES).flatMap(([color, { fill, [scheme]: shades }]) => {
    const [text, tint] = shades;
    const values = {
      text,
      outline: text,
      light: tint,
      'light-color': text,
      'light-hover': `color-mix(in srgb, ${tint} 94%, ${text})`,
      filled: fill,
      'filled-hover': `color-mix(in srgb, ${fill} 88%, black)`,
    };
    return Object.entries(values).map(([part, value]) => [`--mantine-color-${color}-${part}`, value]);
  });
  return {
    ...Object.fromEntries(entries),
    '--mantine-color-error': TONES.red[scheme][0],
    '--mantine-color-anchor': TONES.blue[scheme][0],
  };
}

export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    ...toneVariables('light'),
    '--mantine-color-text': '#1a1e25',
    '--mantine-color-dimmed': '#59616e',
    '--mantine-color-placeholder': '#6a7280',
    '--app-canvas': '#f5f6f8',
    '--app-border': '#dfe2e8',
  },
  dark: {
    ...toneVariables('dark'),
    '--mantine-color-dimmed': '#a0a8b5',
    '--mantine-color-placeholder': '#939ba9',
    '--app-canvas': '#14161b',
    '--app-border': '#2f343e',
  },
});
