import { execFileSync } from 'node:child_process';
import type { TestContext } from 'vitest';
import { needProgram } from './programs.js';

/** Markdown as HTML, by GitHub's own parser. */
export function githubHtml(context: TestContext, markdown: string): string {
  const extensions = ['table', 'strikethrough', 'autolink', 'tasklist'].flatMap((name) => ['-e', name]);
  return execFileSync(needProgram(context, 'cmark-gfm'), ['--unsafe', ...extensions], {
    input: markdown,
    encoding: 'utf8',
  });
}
