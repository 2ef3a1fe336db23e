import { escapeText } from 'entities/escape';
import { digest } from '../../core/digest.js';
import { encodePath } from '../../core/links.js';
import { joinPath } from '../../core/paths.js';
import { labelsIn } from '../../formats/html/labels.js';
import { directionOfLanguage } from '../../formats/html/language.js';
import { listPage } from '../../formats/html/list-page.js';
import { browserScript } from '../../formats/html/site-files.js';
import { homeOf, type ManualVersion, versionLabel } from './catalog.js';
import { type SwitchableVersion, VERSIONS_VARIABLE } from './versions-data.js';

type Manuals = readonly (readonly ManualVersion[])[];

const CHECKSUM =
  /<!-- Galley rewrites this page when it publishes, unless you edit it\. Checksum: (\w+) -->\n$/;

/** A page that lists each manual with its versions and formats. */
export function frontPage(manuals: Manuals): string {
  const languages = new Set(manuals.map(([newest]) => newest?.language ?? 'en'));
  const [language = 'en'] = languages.size === 1 ? languages : [];
  const page = listPage({
    title: labelsIn(language).manuals,
    body: manuals.map(manualSection).join(''),
    language,
    direction: directionOfLanguage(language),
  });
  return `${page}<!-- Galley rewrites this page when it publishes, unless you edit it. Checksum: ${digest(page)} -->\n`;
}

/** Whether a page is one that `frontPage` made, and that nobody has edited since. */
export function isUneditedFrontPage(bytes: Buffer): boolean {
  const text = String(bytes).replaceAll('\r\n', '\n');
  const found = CHECKSUM.exec(text);
  return found !== null && found[1] === digest(text.slice(0, found.index));
}

function link(path: string, text: string): string {
  return `<a href="${encodePath(path)}">${escapeText(text)}</a>`;
}

function manualSection(versions: readonly ManualVersion[]): string {
  const [first] = versions;
  if (!first) return '';
  const rows = versions.map((version) => {
    const { folder, revnumber, date, outputs } = version;
    const label = versionLabel(version);
    const isNamed = revnumber?.replace(/^v/, '') === label.replace(/^v/, '');
    const details = [!isNamed && revnumber, date].filter(Boolean).join(' · ');
    const others = outputs
      .map(({ format, path }) => ({ format, path: joinPath(folder, path) }))
      .filter(({ path }) => path !== homeOf(version) || !path.endsWith('html'))
      .map(({ format, path }) => link(path, format.toUpperCase()));
    const formats = `<span class="formats">${others.join(' ')}</span>`;
    return `<li>${link(homeOf(version), label)} <span class="details">${escapeText(details)}</span> ${formats}</li>\n`;
  });
  return `<section>\n<h2 dir="auto">${escapeText(first.title)}</h2>\n<ul>\n${rows.join('')}</ul>\n</section>\n`;
}

/** The versions of each manual, and the switcher that shows them. */
export function versionsScript(manuals: Manuals): string {
  const lists = manuals.map(
    (versions) => `[\n${versions.map((version) => asciiJson(switchable(version))).join(',\n')}\n]`,
  );
  return `window.${VERSIONS_VARIABLE} = [${lists.join(', ')}];\n${browserScript('versions')}`;
}

function switchable(version: ManualVersion): SwitchableVersion {
  const { folder, name, outputs, files } = version;
  const isOwnPage = (file: string): boolean =>
    file.endsWith('html') &&
    outputs.some(({ path }) => {
      const site =
        path.endsWith('/index.html') && path !== `${name}.html`
          ? path.slice(0, -'index.html'.length)
          : undefined;
      return file === path || (site !== undefined && file.startsWith(site));
    });
  return {
    label: versionLabel(version),
    base: joinPath(folder, name),
    pages: files.filter(isOwnPage).map((file) => file.slice(name.length)),
    home: homeOf(version),
  };
}

/** A server may declare any encoding for a script. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
