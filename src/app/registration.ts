import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { GalleyError, hasCode, messageOf } from '../core/errors.js';
import { decode } from '../text/decode.js';

// The file in which `galley setup` stores the App's secrets. Docker's --env-file and systemd's EnvironmentFile
// read it too, so each value is on one line, without quotes.

export type Registration = Readonly<Record<string, string | undefined>>;

export function registrationPath(dataDir: string): string {
  return join(dataDir, 'app.env');
}

export function createDataDir(dataDir: string): void {
  try {
    // It holds secrets, and clones of private repositories.
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new GalleyError(
      `Cannot create the data folder: ${messageOf(error)}. Set GALLEY_DATA_DIR to another.`,
    );
  }
}

export function readRegistration(dataDir: string): Registration | undefined {
  const path = registrationPath(dataDir);
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw new GalleyError(
      `Cannot read the App's settings: ${messageOf(error)}. Run Galley as the user who owns that file.`,
    );
  }
  const settings: Record<string, string> = {};
  for (const [index, line] of decode(bytes)
    .text.split(/\r\n?|\n/)
    .entries()) {
    if (/^\s*(?:#|$)/.test(line)) continue;
    const [, name, value = ''] = /^\s*([A-Z][A-Z_]*)\s*=(.*)$/.exec(line) ?? [];
    // The line is not quoted, since it may be part of a key.
    if (!name) throw new GalleyError(`${path}:${index + 1}: This line is not of the form NAME=VALUE.`);
    settings[name] = value.trim().replace(/^(["'])(.*)\1$/, '$2');
  }
  return settings;
}

/** Writes the file whole or not at all, for its owner alone. */
export function writeRegistration(dataDir: string, settings: Registration): void {
  const lines = Object.entries(settings).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${value}`,
  );
  const heading =
    '# Written by "galley setup". It holds secrets. Variables in the environment override these.';
  const draft = `${registrationPath(dataDir)}.part`;
  rmSync(draft, { force: true });
  const file = openSync(draft, 'wx', 0o600);
  try {
    writeFileSync(file, [heading, ...lines, ''].join('\n'));
    // GitHub hands out the key only once.
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  renameSync(draft, registrationPath(dataDir));
}
