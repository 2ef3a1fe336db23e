import { ConfigError, GalleyError, LimitError, messageOf } from '../core/errors.js';

/** An error as plain data, to be stored or sent between processes, where it would lose its class. */
export interface Failure {
  readonly kind: 'config' | 'limit' | 'github' | 'known' | 'unexpected';
  readonly message: string;
  readonly stack?: string;
}

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof ConfigError) return { kind: 'config', message };
  if (error instanceof LimitError) return { kind: 'limit', message };
  if (error instanceof GalleyError) return { kind: 'known', message };
  if (error instanceof Error && error.name === 'HttpError') return { kind: 'github', message };
  return { kind: 'unexpected', message, stack: error instanceof Error ? error.stack : undefined };
}

export function errorOf({ kind, message, stack }: Failure): Error {
  // Its message starts with its place already.
  if (kind === 'config') return Object.assign(new ConfigError('', 1, ''), { message });
  if (kind === 'limit') return new LimitError(message);
  return kind === 'unexpected' ? Object.assign(new Error(message), { stack }) : new GalleyError(message);
}
