import { GalleyError, messageOf } from '../core/errors.js';

/** A failure that another attempt may not meet: a lost race, or a transfer that broke off. */
export class TransientError extends GalleyError {
  override name = 'TransientError';
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}

/** A request that was not sent, because GitHub has told another job to wait. */
export class RateLimitError extends TransientError {
  readonly afterMs: number;

  constructor(afterMs: number) {
    super('GitHub has asked this installation to wait, because of a rate limit.', 429);
    this.afterMs = afterMs;
  }
}

/** The server has no such commit. Just after a push, that can pass. */
export class MissingObjectError extends TransientError {}

/** The rules of a branch or a tag refuse Galley's change. */
export class ProtectedError extends GalleyError {
  override name = 'ProtectedError';

  constructor(ref: string, reason: string) {
    const name = ref.replace(/^refs\/(?:heads|tags)\//, '');
    const problem = ref.startsWith('refs/tags/')
      ? `The rules for tags do not let Galley create ${name}.`
      : `The rules of the branch ${name} refuse Galley's commit.`;
    super(`${problem} Let Galley bypass them. ${reason}`);
  }
}

export interface Retry {
  /** How long GitHub asks for, where it does. */
  readonly afterMs?: number;
  readonly rateLimited: boolean;
}

/** Octokit's error. Several copies of its class are installed, so it is known by its name. */
interface HttpError extends Error {
  readonly status: number;
  readonly request: { readonly method: string; readonly url: string };
  /** Absent where no answer came. */
  readonly response?: { readonly headers: Readonly<Record<string, string | undefined>> };
}

/** GitHub's advice for a rate limit that names no time. */
const USUAL_WAIT_MS = 60_000;

export function isHttpError(error: unknown): error is HttpError {
  return error instanceof Error && error.name === 'HttpError';
}

export function hasStatus(error: unknown, ...statuses: readonly number[]): error is Error {
  const status = isHttpError(error) || error instanceof TransientError ? error.status : undefined;
  return status !== undefined && statuses.includes(status);
}

/** Whether to try again after a failure, and how soon. Undefined where another attempt would end the same. */
export function retryOf(error: unknown): Retry | undefined {
  if (error instanceof RateLimitError) return { afterMs: error.afterMs, rateLimited: true };
  if (error instanceof TransientError) return { rateLimited: error.status === 429 };
  if (!isHttpError(error)) return undefined;
  const afterMs = waitAskedBy(error.response?.headers ?? {});
  const { status, message } = error;
  // A secondary limit may come with no header, and then only its words tell it from a missing permission.
  if (status === 429 || (status === 403 && (afterMs !== undefined || /rate limit|abuse/i.test(message))))
    return { afterMs: afterMs ?? USUAL_WAIT_MS, rateLimited: true };
  // A server or a proxy that lacks the endpoint.
  if (status === 501) return undefined;
  // 401 is an expired token, and 409 a repository that is busy.
  return status >= 500 || [401, 408, 409].includes(status) ? { afterMs, rateLimited: false } : undefined;
}

function waitAskedBy(headers: Readonly<Record<string, string | undefined>>): number | undefined {
  const { 'retry-after': after, 'x-ratelimit-remaining': remaining, 'x-ratelimit-reset': reset } = headers;
  // Measured on GitHub's clock, a wait is right however wrong ours is.
  const now = Date.parse(headers.date ?? '') || Date.now();
  const wait = [
    Number(after) * 1000,
    Date.parse(after ?? '') - now,
    remaining === '0' ? Number(reset) * 1000 - now : Number.NaN,
  ].find(Number.isFinite);
  return wait === undefined ? undefined : Math.max(0, wait);
}

/** What went wrong and what to do, fit for a check run or a log. */
export function explainFailure(error: unknown): string {
  if (!isHttpError(error)) return redact(messageOf(error));
  const { method, url } = error.request;
  const request = `${method} ${url.replace(/\?.*/, '')}`;
  const reason = error.message
    .replace(/ - https:\/\/\S+$/, '')
    .replace(/\.$/, '')
    .slice(0, 1000);
  return redact(
    error.response
      ? `GitHub answered ${request} with ${error.status}: ${reason}.${adviceOn(error)}`
      : `GitHub could not be reached for ${request}: ${reason}.`,
  );
}

function adviceOn(error: HttpError): string {
  if (error.status === 401) return ' The token is wrong or has expired.';
  if (retryOf(error)) return '';
  if (error.status === 404) return ' Check that the repository exists, and that the token covers it.';
  // contents=write; contents=write,workflows=write
  const needed = error.response?.headers['x-accepted-github-permissions']?.split(';')[0];
  return error.status === 403 && needed ? ` Grant the permission "${needed.replaceAll('=', ': ')}".` : '';
}

/** Hides GitHub's tokens, JWTs, and credentials in headers and addresses. */
export function redact(text: string): string {
  return text
    .replace(/\b(?:gh[opsur]_|github_pat_)[\w.-]*[\w-]|\beyJ[\w-]+\.[\w-]+\.[\w-]+/g, '[redacted]')
    .replace(/(authorization"?[:=] ?"?(?:basic|bearer|token) )[^\s"']+/gi, '$1[redacted]')
    .replace(/(:\/\/)[^\s/@]+@/g, '$1[redacted]@');
}
