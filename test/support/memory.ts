import { expect } from 'vitest';
import { check } from '../../src/check/check.js';
import { blobId, createSnapshot } from '../../src/git/snapshot.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';

// The engine on a snapshot in memory, with no git and no disk.

/** Strings are UTF-8. In the edits of a change, `null` deletes. */
export type MemoryFiles = Record<string, string | Buffer | { symlink: string } | null>;

export async function memoryProject(files: MemoryFiles) {
  const blobs = new Map<string, Buffer>();
  const entries = new Map();
  for (const [path, content] of Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (content === null) continue;
    const isLink = typeof content === 'object' && 'symlink' in content;
    const bytes = Buffer.from(isLink ? content.symlink : content);
    blobs.set(blobId(bytes), bytes);
    entries.set(path, { path, mode: isLink ? 'symlink' : 'file', id: blobId(bytes) });
  }
  const snapshot = await createSnapshot({
    kind: 'folder',
    entries,
    readBlob: async ({ id }) => blobs.get(id)!,
    isTracked: (path) => entries.has(path),
  });
  return openProject(snapshot, await loadConfig(snapshot));
}

/** Checks the files, or with `edits`, that change to them. */
export async function checkInMemory(files: MemoryFiles, edits?: MemoryFiles) {
  const project = await memoryProject({ ...files, ...edits });
  const base = edits && (await openProject((await memoryProject(files)).snapshot, project.config));
  const result = await check(project, { base });
  return {
    ...result,
    project,
    brief: result.findings.map((f) => `${f.path}:${f.line} ${f.severity} ${f.rule}`),
    messages: result.findings.map((f) => f.message),
  };
}

const EXPECTED = / ?«(\w+) ([\w-]+)(?:: ([^»]*))?»/g;

/**
 * Checks files that carry each expected finding at the end of the faulty line, as `«error include-missing»`, or as
 * `«error include-missing: part of the message»`. The marks are taken out first. Any other finding fails the test.
 */
export async function expectFindings(files: MemoryFiles, edits?: MemoryFiles) {
  const unmarked = (some: MemoryFiles) =>
    Object.fromEntries(
      Object.entries(some).map(([path, text]) => [
        path,
        typeof text === 'string' ? text.replace(EXPECTED, '') : text,
      ]),
    );
  const expected = Object.entries({ ...files, ...edits }).flatMap(([path, text]) =>
    (typeof text === 'string' ? text.split('\n') : []).flatMap((line, index) =>
      Array.from(line.matchAll(EXPECTED), ([, severity, rule, part = '']) => ({
        brief: `${path}:${index + 1} ${severity} ${rule}`,
        part,
      })),
    ),
  );
  const result = await checkInMemory(unmarked(files), edits && unmarked(edits));
  const described = result.brief.map((brief, index) => `${brief}: ${result.messages[index]}`).join('\n');
  expect(result.brief.toSorted(), described).toEqual(expected.map(({ brief }) => brief).sort());
  for (const { brief, part } of expected)
    expect(result.messages.filter((_, index) => result.brief[index] === brief).join('\n')).toContain(part);
  return result;
}
