import { generateKeyPairSync, randomBytes, sign, verify } from 'node:crypto';
import { once } from '../../../src/core/collections.js';
import { Refusal, Violation } from './http.js';

export type Permissions = Record<string, string>;

export const APP_ID = 8859;
export const APP_LOGIN = 'galley[bot]';
export const ACTIONS_LOGIN = 'github-actions[bot]';

/** Who sends a request. */
export interface Actor {
  login: string;
  permissions: Permissions;
  /** The App itself, by its JWT, which reaches no repository. */
  isApp?: boolean;
  /** Where it is set, the token reaches the repositories of this installation alone. */
  installation?: number;
  /** Where it is set, the token reaches these repositories alone. */
  repositories?: number[];
  /** Until then, GitHub does not know the token. */
  validFrom?: number;
  expires?: number;
}

export function userOf(login: string) {
  const id = [...login].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1e8, 7);
  return { login, id, type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

export function appOf(login: string) {
  if (login === APP_LOGIN) return { id: APP_ID, slug: 'galley' };
  return login.endsWith('[bot]') ? { id: userOf(login).id, slug: login.slice(0, -5) } : null;
}

export const keys = once(() =>
  generateKeyPairSync('rsa', {
    modulusLength: 2048,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs1', format: 'pem' },
  }),
);

const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');

export function appJwt() {
  const now = Math.floor(Date.now() / 1000);
  const signed = `${encode({ alg: 'RS256', typ: 'JWT' })}.${encode({ iat: now - 30, exp: now + 540, iss: APP_ID })}`;
  return `${signed}.${sign('sha256', Buffer.from(signed), keys().privateKey).toString('base64url')}`;
}

function verifyJwt(jwt: string, skewMs: number): Actor {
  const [header, payload = '', signature = ''] = jwt.split('.');
  const signed = Buffer.from(`${header}.${payload}`);
  if (!verify('sha256', signed, keys().publicKey, Buffer.from(signature, 'base64url')))
    throw new Refusal(401, 'Bad credentials');
  const { iss, iat, exp } = JSON.parse(Buffer.from(payload, 'base64url').toString());
  if (Number(iss) !== APP_ID) throw new Refusal(404, 'Integration not found');
  const now = (Date.now() + skewMs) / 1000;
  // A client can know that the clocks differ only from a refusal.
  const Failure = skewMs === 0 ? Violation : Refusal;
  if (!(iat <= now))
    throw new Failure(
      401,
      "'Issued at' claim ('iat') must be an Integer representing the time that the assertion was issued",
    );
  if (!(exp > now))
    throw new Failure(
      401,
      "'Expiration time' claim ('exp') must be a numeric value representing the future time at which the assertion expires",
    );
  if (exp > now + 600) throw new Failure(401, "'Expiration time' claim ('exp') is too far in the future");
  return { login: APP_LOGIN, permissions: {}, isApp: true };
}

export function allows(permissions: Permissions, need: string) {
  const [name = '', level] = need.split(':');
  return name === 'metadata' || permissions[name] === 'write' || permissions[name] === level;
}

export class Tokens {
  readonly issued = new Map<string, Actor>();

  constructor(private readonly now: () => number) {}

  /** Tokens have the long form, with dots and dashes, that a pattern for 40 letters would miss. */
  issue(actor: Actor) {
    const random = (size: number) => randomBytes(size).toString('base64url');
    const token = `ghs_${APP_ID}_${random(24)}.${random(48)}-_.${random(24)}x`;
    this.issued.set(token, actor);
    return token;
  }

  actorOf(authorization = '', skewMs = 0): Actor {
    const [scheme = '', value = ''] = authorization.split(' ');
    const token = /^basic$/i.test(scheme)
      ? Buffer.from(value, 'base64')
          .toString()
          .replace(/^x-access-token:/, '')
      : value;
    if (/^bearer$/i.test(scheme) && token.startsWith('ey')) return verifyJwt(token, skewMs);
    const actor = this.issued.get(token);
    if (!actor || (actor.expires ?? Infinity) <= this.now() || (actor.validFrom ?? 0) > this.now())
      throw new Refusal(401, 'Bad credentials');
    return actor;
  }
}
