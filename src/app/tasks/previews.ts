import { gzipSync } from 'node:zlib';
import type { Manual } from '../../asciidoc/job.js';
import { buildManual } from '../../build/derived-files.js';
import { DEFAULT_FORMAT } from '../../formats/index.js';
import { type CommitWithBase, withCommitAndBase } from '../../github/open-project.js';
import type { Project } from '../../project/project.js';
import { markChanges } from '../../report/marked-html/mark.js';

interface Wanted extends CommitWithBase {
  /** The main files of the manuals that changed. */
  readonly manuals: readonly string[];
  readonly caption: string;
}

/** Each manual as one gzipped page, with its changes marked. One that the change deletes has none. */
export function renderPreviews(input: Wanted): Promise<{ manual: string; page: Buffer }[]> {
  return withCommitAndBase(input, async (head, base) => {
    const manuals = await head.documents();
    const previews = [];
    for (const source of input.manuals) {
      const manual = manuals.find((manual) => manual.source === source);
      const after = manual && (await pageOf(head, manual));
      if (!manual || !after) continue;
      const marked = markChanges((await pageOf(base, manual)) ?? '', after, input.caption);
      previews.push({ manual: source, page: gzipSync(marked) });
    }
    return previews;
  });
}

async function pageOf(project: Project, manual: Manual): Promise<string | undefined> {
  const { files } = await buildManual(project, manual, DEFAULT_FORMAT.name, true);
  return files.find(({ isMain }) => isMain)?.bytes.toString();
}
