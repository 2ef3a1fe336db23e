import { posix } from 'node:path';
import type { RenderJob } from '../../asciidoc/job.js';
import { getOrCreate } from '../../core/collections.js';
import { digest } from '../../core/digest.js';
import { folderOf, relativePath, stemOf } from '../../core/paths.js';
import { type AssetStrategy, assetText, isRelative, rewriteCssAssetUrls, urlOf } from './assets.js';
import { mediaTypeOf, trueExtension } from './media-types.js';

// An image or other asset is embedded in the page, copied next to it, or linked to where it is.

const isCss = (path: string): boolean => /\.css$/i.test(path);

/** Embeds assets as data URIs. `importers` are the stylesheets that led here, so that an import cycle ends. */
export function embedder(job: RenderJob, importers: readonly string[] = []): AssetStrategy {
  return async (path, _, isLink) => {
    // Browsers refuse to follow a link to a data URI.
    if (isLink) return undefined;
    const bytes = importers.includes(path) ? Buffer.of() : await readSelfContained(job, path, importers);
    const charset = isCss(path) ? ';charset=utf-8' : '';
    return `data:${mediaTypeOf(path, bytes)}${charset};base64,${bytes.toString('base64')}`;
  };
}

/** A stylesheet with its fonts, images and imports inside it, so that it works from any folder. */
export async function embeddedCss(
  job: RenderJob,
  path: string,
  importers: readonly string[] = [],
): Promise<string> {
  // The text is UTF-8 from here on, whatever it declares.
  const css = (await assetText(job, path)).replace(/^@charset "[^"]*";\s*/, '');
  return rewriteCssAssetUrls(job, css, embedder(job, [...importers, path]), folderOf(path));
}

async function readSelfContained(
  job: RenderJob,
  path: string,
  importers: readonly string[],
): Promise<Buffer> {
  if (isCss(path)) return Buffer.from(await embeddedCss(job, path, importers));
  return (await job.files.bytes(path)) ?? Buffer.of();
}

/** Adds each asset to `copies`, under its path relative to the page. */
export function copier(job: RenderJob, copies: Map<string, Buffer>): AssetStrategy {
  const names = new Map<string, Promise<string>>();
  const copy = async (path: string): Promise<string> => {
    const bytes = await readSelfContained(job, path, []);
    const name = nameOfCopy(relativePath(folderOf(job.manual.source), path), bytes);
    copies.set(name, bytes);
    return name;
  };
  return (path) => getOrCreate(names, path, () => copy(path));
}

/** A copy keeps its path if the path is safe in a URL and cannot clash with a generated file. */
function nameOfCopy(path: string, bytes: Buffer): string {
  const extension = trueExtension(path, bytes).replace(/[^\w.]/g, '');
  const isPlain = path.split('/').every((name) => /^[a-z\d][\w.-]*$/i.test(name));
  const isReserved = /\.(?:x?html|css|opf)$|^galley-.*\.js$/.test(path) && !path.includes('/');
  if (isPlain && !isReserved && posix.extname(path) === extension) return path;
  return `assets/${safeName(stemOf(path)) || 'file'}-${digest(path).slice(0, 8)}${extension}`;
}

/** A name that needs no escaping in a URL, and that every file system and web host takes. */
export function safeName(text: string): string {
  const ascii = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return ascii
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '');
}

/** Leaves links as they are, and adds their files to `linked`. */
export function linker(job: RenderJob, linked: Set<string>): AssetStrategy {
  const link: AssetStrategy = async (path, url) => {
    const isNew = !linked.has(path);
    linked.add(path);
    if (isNew && isCss(path))
      await rewriteCssAssetUrls(job, await assetText(job, path), link, folderOf(path));
    return isRelative(url) && !/[#?%]/.test(path) ? undefined : urlOf(relativePath(job.manual.to, path));
  };
  return link;
}
