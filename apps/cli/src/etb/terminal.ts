import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';

/** A command's environment, input and output. Tests pass in their own. */
export interface Terminal {
  env: NodeJS.ProcessEnv;
  /** Whether the output goes to a screen. */
  isScreen: boolean;
  /** Resolves when the reader has taken the text. */
  write(text: string): Promise<void>;
  /** Writes one line to standard error. */
  note(text: string): void;
  /** Prompts the user. It is absent when standard input is not a terminal. */
  ask?: ((question: string) => Promise<string>) | undefined;
  /** Aborts a command that has no end of its own, such as `logs -f`. */
  signal?: AbortSignal;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it finds
const SEQUENCES = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g;
const CONTROLS = /(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Strips escape sequences and control characters, so that foreign text cannot control the terminal. */
export const stripControls = (text: string) => text.replace(SEQUENCES, '').replace(CONTROLS, '');

function ask(question: string): Promise<string> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise<string>((resolve) => {
    reader.once('close', () => resolve('')).question(question, resolve);
  }).finally(() => reader.close());
}

export const processTerminal = (): Terminal => ({
  env: process.env,
  isScreen: process.stdout.isTTY,
  write: (text) => new Promise((resolve) => process.stdout.write(text, () => resolve())),
  note: (text) => console.error(`exxc: ${stripControls(text)}`),
  // `isatty` is used because reading `process.stdin` would open the stream for every command.
  ask: isatty(0) ? ask : undefined,
});
