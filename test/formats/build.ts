import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { findAll, textContent } from 'domutils';
import { unzipSync } from 'fflate';
import { parseDocument } from 'htmlparser2';
import { type BuildOptions, planBuild } from '../../src/build/plan-build.js';
import { openFolder } from '../../src/git/work-tree.js';
import { loadConfig } from '../../src/project/load-config.js';
import { openProject } from '../../src/project/project.js';
import { CONFIG, type Files, TestRepository, temporaryFolder } from '../support/repository.js';

export const fixture = (path: string) => readFileSync(new URL(`./fixtures/${path}`, import.meta.url));
export const PNG = fixture('images/sky.png');
export const SVG = fixture('images/compass.svg');

/** A fixture as docs/m.adoc, with its images. */
export const fixtureManual = (name: string): Files => ({
  'docs/m.adoc': fixture(`${name}.adoc`),
  'docs/images/sky.png': PNG,
  'docs/images/compass.svg': SVG,
});

/** Builds docs/m.adoc, and writes the result over its sources. `entry` is laid over its entry in `manuals`. */
export async function build(format: string, source: string | Files, entry = {}, options: BuildOptions = {}) {
  const folder = new TestRepository(temporaryFolder()).write({
    [CONFIG]: JSON.stringify({ manuals: [{ source: 'docs/m.adoc', formats: [format], ...entry }] }),
    ...(typeof source === 'string' ? { 'docs/m.adoc': source } : source),
  });
  const snapshot = await openFolder(folder.root);
  const plan = await planBuild(await openProject(snapshot, await loadConfig(snapshot)), options);
  const [main] = plan.files;
  if (!main) throw new Error(plan.findings.map(({ message }) => message).join('\n'));
  const files = Object.fromEntries(plan.files.map(({ path, bytes }) => [path, bytes]));
  folder.write(files);
  return {
    folder,
    files,
    path: folder.path(main.path),
    text: main.bytes.toString(),
    linked: plan.linked,
    findings: plan.findings.map(({ line, severity, rule }) => `${line} ${severity} ${rule}`),
  };
}

export function unzipped(bytes: Buffer): Record<string, Buffer> {
  return Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([name, data]) => [name, Buffer.from(data)]),
  );
}

/** What a reader sees of a page. */
export function wordsIn(html: string): string {
  const body = html.replace(/<head>.*?<\/head>|<script.*?<\/script>/gs, '');
  return textContent(parseDocument(body)).replace(/\s+/g, ' ').trim();
}

/** The addresses in some pages that lead to no file among them, or to no id in that file. Ids must be unique. */
export function deadLinks(files: Record<string, Buffer>): string[] {
  const pages = Object.keys(files).filter((path) => /\.x?html$/.test(path));
  const elements = new Map(
    pages.map((path) => [path, findAll(() => true, parseDocument(String(files[path])))]),
  );
  const idsOf = (path: string) => elements.get(path)!.flatMap(({ attribs }) => attribs.id ?? []);
  return pages.flatMap((path) => {
    const addresses = elements
      .get(path)!
      .flatMap(({ attribs }) => attribs.href ?? attribs.src ?? attribs.data ?? []);
    const dead = addresses.filter((address) => {
      if (/^[a-z]+:/.test(address)) return false;
      const [name, id] = address.split('#').map(decodeURIComponent);
      const target = name ? posix.join(posix.dirname(path), name) : path;
      return !(target in files) || (id && !idsOf(target).includes(id));
    });
    const repeated = idsOf(path).filter((id, index, ids) => ids.indexOf(id) < index);
    return [...dead, ...repeated.map((id) => `repeated id ${id}`)];
  });
}
