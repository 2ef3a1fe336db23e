/** A failure that the user can act on. Its message is shown as it stands, with no stack. */
export class GalleyError extends Error {
  override name = 'GalleyError';
}

/** A fault in the configuration file. The message starts with the place. */
export class ConfigError extends GalleyError {
  override name = 'ConfigError';
  readonly path: string;
  readonly line: number;

  constructor(path: string, line: number, problem: string) {
    super(`${path}:${line}: ${problem}`);
    this.path = path;
    this.line = line;
  }
}

/** Input past one of the limits in `limits.ts`. The engine reports it as `limit-exceeded`. */
export class LimitError extends GalleyError {
  override name = 'LimitError';
}

/** A format needs a program that is missing or not allowed here. The other formats are still built. */
export class FormatUnavailableError extends GalleyError {
  override name = 'FormatUnavailableError';
}

/** Whether a failed system call failed with one of the given codes, such as ENOENT. */
export function hasCode(error: unknown, ...codes: readonly string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
