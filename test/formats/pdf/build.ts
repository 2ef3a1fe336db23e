import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { TestContext } from 'vitest';
import { planBuild } from '../../../src/build/plan-build.js';
import { openFolder } from '../../../src/git/work-tree.js';
import { loadConfig } from '../../../src/project/load-config.js';
import { openProject } from '../../../src/project/project.js';
import { needProgram } from '../../support/programs.js';
import { type Files, TestRepository, temporaryFolder } from '../../support/repository.js';

export function fixtureFiles(...paths: string[]): Record<string, Buffer> {
  return Object.fromEntries(
    paths.map((path) => [path, readFileSync(new URL(`../fixtures/${path}`, import.meta.url))]),
  );
}

/** Builds `manual.adoc` as PDF, and reads the result with Poppler. Lengths are in points. */
export async function buildPdf(context: TestContext, source: string, files: Files = {}) {
  const folder = new TestRepository(temporaryFolder()).write({ 'manual.adoc': source, ...files });
  const snapshot = await openFolder(folder.root);
  const project = await openProject(snapshot, await loadConfig(snapshot));
  const plan = await planBuild(project, { manuals: ['manual.adoc'], formats: ['pdf'] });
  if (plan.files.length === 0) throw new Error(plan.findings.map(({ message }) => message).join('\n'));
  folder.write({ 'out.pdf': plan.files[0].bytes });

  const run = (program: string, ...args: string[]) =>
    execFileSync(needProgram(context, program), args, { cwd: folder.root, maxBuffer: 2 ** 28 });
  const xml = () => run('pdftohtml', '-xml', '-q', '-zoom', '1', '-stdout', 'out.pdf').toString();
  const words = () =>
    Array.from(
      run('pdftotext', '-bbox', 'out.pdf', '-')
        .toString()
        .matchAll(/xMin="(.*?)".*xMax="(.*?)".*>(.*)<\/word>/g),
      ([, left, right, text]) => ({ text, left: Number(left), right: Number(right) }),
    );

  return {
    findings: plan.findings.map(({ path, line, rule }) => `${path}:${line} ${rule}`),
    warnings: plan.findings.filter(({ rule }) => rule === 'format-unsupported'),
    xml,
    words,
    word: (wanted: string) => words().find(({ text }) => text === wanted)!,
    info: () => run('pdfinfo', '-l', '9', 'out.pdf').toString(),
    fonts: () =>
      run('pdffonts', 'out.pdf')
        .toString()
        .match(/(?<=\+)\S+/g),
    /** The text of each page from top to bottom, with single spaces. */
    pages: () =>
      run('pdftotext', '-layout', 'out.pdf', '-')
        .toString()
        .split('\f')
        .slice(0, -1)
        .map((page) => page.replace(/\s+/g, ' ').trim()),
    imageWidths: () => Array.from(xml().matchAll(/<image .*?width="(\d+)"/g), ([, width]) => Number(width)),
    colourOf(word: string) {
      const page = xml();
      const font = new RegExp(`font="(\\d+)">.*${word}`).exec(page)?.[1];
      return new RegExp(`<fontspec id="${font}".*color="(.*?)"`).exec(page)?.[1];
    },
    /** The text alternatives of images and formulas. */
    descriptions: () => plan.files[0].bytes.toString('latin1').match(/(?<=\/Alt \().*(?=\)$)/gm) ?? [],
    /** How many pixels of the first page are not white. */
    inkedPixels: () => run('pdftoppm', '-l', '1', '-gray', 'out.pdf').filter((grey) => grey < 200).length,
    /** Every colour on a page. */
    colours(page = 1) {
      const image = run('pdftoppm', '-f', `${page}`, '-l', `${page}`, '-r', '100', 'out.pdf');
      const pixels = image.subarray(image.indexOf('\n255\n') + 5);
      const seen = new Set<number>();
      for (let at = 0; at < pixels.length; at += 3) seen.add(pixels.readUIntBE(at, 3));
      return Array.from(seen, (colour) => `#${colour.toString(16).padStart(6, '0')}`);
    },
  };
}
