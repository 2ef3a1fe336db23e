import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { packagePath } from '../core/package.js';

export const WEBHOOK_PATH = '/api/github/webhooks';

/** `app.yml`, in the form that GitHub takes. */
export interface Manifest {
  readonly name: string;
  readonly url: string;
  readonly public: boolean;
  readonly hook_attributes: { readonly url: string; readonly active?: boolean };
  readonly redirect_url?: string;
  readonly default_permissions: Readonly<Record<string, string>>;
  readonly default_events: readonly string[];
}

export function readManifest(): Manifest {
  return parse(readFileSync(packagePath('app.yml'), 'utf8')) as Manifest;
}

/** A permission or an event as GitHub's settings name it: `pull_requests` is "Pull requests". */
export function settingLabel(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');
}

export function accessLabel(level: string): string {
  return level === 'read' ? 'Read-only' : 'Read and write';
}

/** Whether an address is one that only this machine or its own network can reach. */
export function isPrivateAddress(url: string): boolean {
  return /^(?:localhost|.*\.(?:localhost|local|internal)|\[(?:::1|f[cd].*)\]|(?:0|10|127|192\.168|172\.(?:1[6-9]|2\d|3[01]))(?:\.\d+)+)$/.test(
    new URL(url).hostname,
  );
}
