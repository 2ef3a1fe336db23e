import { expect, test } from 'vitest';
import { parseSource } from '../../scripts/source.js';

const commit = 'a'.repeat(40);

test.for([
  'https://github.com/acme/galley',
  'https://user:secret@github.com/acme/galley.git',
  'git@github.com:acme/galley.git',
  'git+ssh://git@github.com/acme/galley.git',
])('a build from %s records the repository, and no password', (address) => {
  expect(parseSource(address, commit)).toEqual({ host: 'github.com', repository: 'acme/galley', commit });
});

test.for(['', '/home/me/galley', 'git+file:///srv/git/galley', 'https://example.com/acme/galley.git'])(
  'a build from "%s" records nothing',
  (address) => {
    expect(parseSource(address, commit)).toBeUndefined();
  },
);
