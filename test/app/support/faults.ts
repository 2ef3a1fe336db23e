import fc from 'fast-check';
import type { Fault, Repository } from '../../github/stand-in/index.js';

/** The seed chooses among the ways in which each kind of fault shows itself. */
export const FAULTS: fc.Arbitrary<Fault>[] = [
  fc.record({ kind: fc.constant('refused'), status: fc.constantFrom(500, 502, 503) }),
  fc.record({ kind: fc.constant('rate-limited'), status: fc.constantFrom(403, 429) }),
  fc.record({ kind: fc.constantFrom('reply-lost', 'reply-cut') }),
];

/** Matches the requests for a repository, and for its token. */
export const pathsOf = (repo: Repository) =>
  new RegExp(`/${repo.fullName}\\b|/installations/${repo.installation!.id}/`);
