export type ConfigErrorCode =
  | 'too-large'
  | 'binary'
  | 'wrong-encoding'
  | 'ambiguous-encoding'
  | 'unencodable'
  | 'record-overflow'
  | 'bad-key'
  | 'bad-value'
  | 'masked-secret'
  | 'unsafe-edit';

/** Thrown when a file cannot be read or written. The message names the cause and never holds a secret. */
export class ConfigError extends Error {
  readonly code: ConfigErrorCode;
  readonly key: string | undefined;
  readonly line: number | undefined;

  constructor(code: ConfigErrorCode, message: string, where: { key?: string; line?: number } = {}) {
    super(message);
    this.name = 'ConfigError';
    this.code = code;
    this.key = where.key;
    this.line = where.line;
  }
}
