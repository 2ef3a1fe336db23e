import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { GalleyError, messageOf } from '../core/errors.js';
import { MIB } from '../core/limits.js';
import { listOf } from '../core/words.js';
import { apiUrlOfHost, GITHUB_COM_API, parseApiUrl } from '../github/hosts.js';
import type { EngineOptions } from '../github/open-project.js';
import { decode } from '../text/decode.js';
import { readRegistration } from './registration.js';

export type Environment = Readonly<Record<string, string | undefined>>;

const NO_APP_YET = 'If you have no App yet, run "galley setup".';
const LOG_LEVELS = ['info', 'trace', 'debug', 'warn', 'error', 'fatal'] as const;

/** What `galley serve` and `galley worker` share. docs/guides/operations.md lists the variables. */
export interface Settings {
  readonly engine: EngineOptions;
  readonly appId: number;
  readonly privateKey: string;
  readonly apiUrl: string;
  readonly host: string | undefined;
  readonly dataDir: string;
  readonly publicUrl: string | undefined;
  readonly redisUrl: string | undefined;
  readonly concurrency: number;
  readonly renderMs: number;
  readonly renderMemory: number;
  readonly diskBudget: number;
  readonly catchUpMs: number;
  /** Whether repositories may ask for the formats that run this machine's TeX. */
  readonly allowTex: boolean;
  readonly logLevel: (typeof LOG_LEVELS)[number];
  readonly logFormat: 'pretty' | 'json';
}

export interface ServerSettings extends Settings {
  readonly webhookSecret: string;
  readonly port: number;
}

export interface WorkerSettings extends Settings {
  /** Not PORT, so that a worker can share its environment and its machine with the server. */
  readonly port: number | undefined;
}

export function readWorkerSettings(env: Environment, engine: EngineOptions): WorkerSettings {
  if (!readText(env, 'REDIS_URL')) {
    throw new GalleyError(
      'REDIS_URL is not set. A worker takes its jobs from the Redis that "galley serve" uses. On one machine, "galley serve" alone is enough.',
    );
  }
  return { ...readSettings(env, engine), port: readInteger(env, 'GALLEY_WORKER_PORT', 0, 65_535) };
}

export function readServerSettings(env: Environment, engine: EngineOptions): ServerSettings {
  const webhookSecret = env.WEBHOOK_SECRET ?? '';
  if (webhookSecret.trim() === '' || webhookSecret === 'development') {
    throw new GalleyError(
      `WEBHOOK_SECRET is ${webhookSecret.trim() ? `Probot's well-known default` : 'not set'}, so anyone could forge a webhook. ` +
        `Set it to the webhook secret in the App's settings on GitHub. ${NO_APP_YET}`,
    );
  }
  return {
    ...readSettings(env, engine),
    webhookSecret,
    port: readInteger(env, 'PORT', 0, 65_535) ?? 3000,
  };
}

function readSettings(env: Environment, engine: EngineOptions): Settings {
  const appId = readInteger(env, 'APP_ID', 1, Number.MAX_SAFE_INTEGER);
  if (!appId)
    throw new GalleyError(
      `APP_ID is not set. Set it to the App ID in the App's settings on GitHub. ${NO_APP_YET}`,
    );
  return {
    engine,
    appId,
    privateKey: readPrivateKey(env),
    apiUrl: readApiUrl(env),
    host: readText(env, 'HOST'),
    dataDir: readDataDir(env),
    publicUrl: readPublicUrl(env),
    redisUrl: readUrl(env, 'REDIS_URL', ['redis', 'rediss']),
    concurrency: readInteger(env, 'GALLEY_CONCURRENCY', 1, 256) ?? 4,
    renderMs: (readInteger(env, 'GALLEY_RENDER_SECONDS', 1, 86_400) ?? 180) * 1000,
    renderMemory: (readInteger(env, 'GALLEY_RENDER_MEMORY_MB', 128, 2 ** 20) ?? 1536) * MIB,
    diskBudget: (readInteger(env, 'GALLEY_DISK_MB', 1, 2 ** 30) ?? 5120) * MIB,
    catchUpMs: (readInteger(env, 'GALLEY_CATCH_UP_SECONDS', 1, 86_400) ?? 600) * 1000,
    allowTex: readChoice(env, 'GALLEY_ALLOW_TEX', ['false', 'true']) === 'true',
    logLevel: readChoice(env, 'LOG_LEVEL', LOG_LEVELS),
    logFormat: readChoice(env, 'LOG_FORMAT', ['pretty', 'json']),
  };
}

export function readApiUrl(env: Environment): string {
  const host = readText(env, 'GHE_HOST');
  if (!host) return parseApiUrl(readText(env, 'GITHUB_API_URL') ?? GITHUB_COM_API);
  const url = apiUrlOfHost(host, readChoice(env, 'GHE_PROTOCOL', ['https', 'http']));
  if (!host.includes('/') && URL.canParse(url)) return url;
  throw new GalleyError(`GHE_HOST is "${host}". Set it to a host alone, such as github.example.com.`);
}

export function readDataDir(env: Environment): string {
  const stateDir = (): string => readText(env, 'XDG_STATE_HOME') ?? join(homedir(), '.local', 'state');
  return resolve(readText(env, 'GALLEY_DATA_DIR') ?? join(stateDir(), 'galley'));
}

export function readPublicUrl(env: Environment): string | undefined {
  return readUrl(env, 'GALLEY_PUBLIC_URL', ['https', 'http'])?.replace(/\/+$/, '');
}

/** The environment, over what `galley setup` has stored. */
export function withStoredSettings(env: Environment): Environment {
  const stored = readRegistration(readDataDir(env));
  // The key and the host of one App are of no use to another.
  if (!stored || (readText(env, 'APP_ID') ?? stored.APP_ID) !== stored.APP_ID) return env;
  const given = Object.entries(env).filter(([name]) => readText(env, name));
  const PRIVATE_KEY = readText(env, 'PRIVATE_KEY_PATH') ? undefined : stored.PRIVATE_KEY;
  return { ...stored, PRIVATE_KEY, ...Object.fromEntries(given) };
}

/** Takes a key as Probot does: as PEM, in base64, or on one line with spaces or `\n` for its line ends. */
function readPrivateKey(env: Environment): string {
  const [inline, path] = [readText(env, 'PRIVATE_KEY'), readText(env, 'PRIVATE_KEY_PATH')];
  if (!inline && !path)
    throw new GalleyError("Set PRIVATE_KEY_PATH to the App's .pem file, or PRIVATE_KEY to its content.");
  try {
    const given = inline ?? decode(readFileSync(path ?? '')).text;
    const pem = given.includes('-----') ? given : Buffer.from(given, 'base64').toString();
    const [, begin, body = '', end] = /(-+BEGIN [A-Z ]+-+)([^-]*)(-+END [A-Z ]+-+)/.exec(pem) ?? [];
    if (!begin) throw new Error('it has no BEGIN and END lines');
    const key = createPrivateKey(`${begin}\n${body.replace(/\\[rn]|\s/g, '')}\n${end}\n`);
    if (key.asymmetricKeyType !== 'rsa') throw new Error('it is not an RSA key');
    return key.export({ type: 'pkcs8', format: 'pem' }).toString();
  } catch (error) {
    // A key that was put in the wrong variable must not end up in the message.
    const reason = !inline && path?.includes('-----') ? 'it is a key, not a path' : messageOf(error);
    throw new GalleyError(
      `Cannot read the key in ${inline ? 'PRIVATE_KEY' : 'PRIVATE_KEY_PATH'}: ${reason}. ` +
        "Use the .pem file from the App's settings on GitHub.",
    );
  }
}

function readText(env: Environment, name: string): string | undefined {
  return env[name]?.trim() || undefined;
}

function readInteger(env: Environment, name: string, min: number, max: number): number | undefined {
  const value = readText(env, name);
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
  const range = Number(value) > max ? `up to ${max}` : `of ${min} or more`;
  throw new GalleyError(`${name} is "${value}". Set it to a whole number ${range}.`);
}

/** The first choice is the default. */
function readChoice<T extends string>(env: Environment, name: string, choices: readonly T[]): T {
  const value = readText(env, name)?.toLowerCase() ?? choices[0];
  const chosen = choices.find((option) => option === value);
  if (chosen) return chosen;
  throw new GalleyError(`${name} is "${value}". Set it to ${listOf(choices, 'or')}.`);
}

function readUrl(env: Environment, name: string, schemes: readonly string[]): string | undefined {
  const value = readText(env, name);
  const starts = schemes.map((scheme) => `${scheme}://`);
  if (!value || (URL.canParse(value) && starts.some((start) => value.startsWith(start)))) return value;
  // The value is left out, since it may hold a password.
  throw new GalleyError(`${name} is not an address that starts with ${listOf(starts, 'or')}.`);
}
