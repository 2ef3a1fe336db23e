import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import type { Repository } from '../../github/stand-in/index.js';

/** The tag has one published release, whose assets are all there and match their checksums. */
export function expectWholeRelease(repo: Repository, tag: string) {
  const releases = repo.releases.filter(({ tag_name }) => tag_name === tag);
  assert.deepEqual(
    releases.map(({ draft }) => draft),
    [false],
  );
  const { assets } = releases[0]!;
  const sums = assets.find(({ name }) => name === 'SHA256SUMS')!.bytes.toString();
  const lines = assets
    .filter(({ name }) => name !== 'SHA256SUMS')
    .map(({ name, bytes }) => `${createHash('sha256').update(bytes).digest('hex')}  ${name}`);
  assert.equal(lines.length, 3);
  assert.deepEqual(sums.trimEnd().split('\n').sort(), lines.sort());
  return releases[0]!;
}
