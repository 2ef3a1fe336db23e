import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readServerSettings } from '../../src/app/settings.js';
import { temporaryFolder } from '../support/repository.js';

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const pem = privateKey.export({ type: 'pkcs1', format: 'pem' }).toString();
const read = (env: object) =>
  readServerSettings({ APP_ID: '7', PRIVATE_KEY: pem, WEBHOOK_SECRET: 'secret', ...env }, { cache: true });
const isTheKey = (env: object) => createPrivateKey(read(env).privateKey).equals(privateKey);

test.each([
  ['in base64', Buffer.from(pem).toString('base64')],
  ['with \\n for its line ends', pem.replaceAll('\n', '\\n')],
  ['on one line', pem.replaceAll('\n', ' ')],
  ['in the quotes that docker --env-file keeps', `"${pem}"`],
])('reads a key %s', (_, PRIVATE_KEY) => {
  expect(isTheKey({ PRIVATE_KEY })).toBe(true);
});

test.each([
  ['a BOM and CRLF', Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${pem}`, 'utf16le')],
])('reads a key file saved with %s', (_, bytes) => {
  const path = join(temporaryFolder(), 'key.pem');
  writeFileSync(path, bytes);
  expect(isTheKey({ PRIVATE_KEY: '', PRIVATE_KEY_PATH: path })).toBe(true);
});

test("builds the API's address as Probot does", () => {
  expect(read({ GHE_HOST: 'github.example.com' }).apiUrl).toBe('https://github.example.com/api/v3');
  expect(read({ GALLEY_PUBLIC_URL: 'https://example.com/galley/' }).publicUrl).toBe(
    'https://example.com/galley',
  );
});

test.each([
  [{ WEBHOOK_SECRET: ' ' }, 'WEBHOOK_SECRET is not set'],
  [{ WEBHOOK_SECRET: 'development' }, "WEBHOOK_SECRET is Probot's well-known default"],
  [{ APP_ID: '' }, 'APP_ID is not set'],
  [{ APP_ID: 'Iv1.abc' }, 'APP_ID is "Iv1.abc". Set it to a whole number of 1 or more.'],
  [{ PORT: '70000' }, 'PORT is "70000". Set it to a whole number up to 65535.'],
  [{ GALLEY_DISK_MB: '5GB' }, 'GALLEY_DISK_MB is "5GB"'],
  [{ PRIVATE_KEY: '' }, 'Set PRIVATE_KEY_PATH'],
  [{ PRIVATE_KEY: 'key.pem' }, 'Cannot read the key in PRIVATE_KEY: it has no BEGIN and END lines.'],
  [{ PRIVATE_KEY: '', PRIVATE_KEY_PATH: pem }, 'PRIVATE_KEY_PATH: it is a key, not a path.'],
  [{ GHE_HOST: 'https://github.example.com' }, 'Set it to a host alone'],
  [{ REDIS_URL: 'localhost:6379' }, 'REDIS_URL is not an address that starts with redis:// or rediss://.'],
  [{ LOG_LEVEL: 'loud' }, 'LOG_LEVEL is "loud"'],
])('refuses bad setting %#', (env, message) => {
  expect(() => read(env)).toThrow(message);
});
