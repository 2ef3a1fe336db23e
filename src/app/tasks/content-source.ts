import type { LfsPointer } from '../../git/lfs.js';
import type { ContentSource, Submodule, Unavailable } from '../../git/submodule-source.js';
import { openGitDir } from '../../github/open-git-dir.js';
import { askParent } from '../../workers/serve-tasks.js';

/** `gitDir` is the clone that holds the submodule or the pointer. The answer is a path on this machine. */
export type ContentRequest = { readonly gitDir: string } & (
  | { readonly submodule: Submodule }
  | { readonly pointer: LfsPointer }
);
export type ContentAnswer = { readonly path: string } | Unavailable;

/** A worker has no token, so it asks the App's main process for submodules and for files in Git LFS. */
export const CONTENT_FROM_PARENT: ContentSource = {
  async openSubmodule({ gitDir }, submodule) {
    const answer = await askParent<ContentRequest, ContentAnswer>({ gitDir, submodule });
    return 'reason' in answer ? answer : openGitDir(answer.path);
  },
  async findLfsObject({ gitDir }, pointer) {
    const answer = await askParent<ContentRequest, ContentAnswer>({ gitDir, pointer });
    return 'reason' in answer ? answer : { file: answer.path };
  },
};
