import type { Finding } from '../text/finding.js';
import type { Asset } from './assets.js';

/** All that a release consists of. It is plain data, so a worker can hand it over. */
export interface Release {
  readonly tag: string;
  readonly commit: string;
  readonly title: string;
  /** Markdown. */
  readonly notes: string;
  /** The tag that the notes start after. */
  readonly previous?: string;
  readonly prerelease: boolean;
  readonly latest: boolean;
  /** The archives, the single-file manuals and SHA256SUMS. A refused release has none. */
  readonly assets: readonly Asset[];
  readonly findings: readonly Finding[];
  /** Whether the findings forbid the release. */
  readonly refused: boolean;
}
