import type { BuildFacts } from '../../../asciidoc/build-facts.js';
import { CODE_LANGUAGES, codePathOf } from '../../../asciidoc/include-code-path.js';
import type { Manual } from '../../../asciidoc/job.js';
import { resolveTarget, virtualPath } from '../../../asciidoc/targets.js';
import { once } from '../../../core/collections.js';
import { createFinding, type Finding } from '../../../core/finding.js';
import { folderOf, joinPath, pathBelow, relativePath } from '../../../core/paths.js';
import { DEFAULT_FORMAT } from '../../../formats/index.js';
import { entriesNamed } from '../../../git/snapshot.js';
import { buildUnreadable, describeUnreadableBuild } from '../../../rules/build-unreadable.js';
import { describeAliasClash, idDuplicate } from '../../../rules/id-duplicate.js';
import { describeMissingNavigation, includeMissing } from '../../../rules/include-missing.js';
import { describeMissingStartPage, xrefUnresolved } from '../../../rules/xref-unresolved.js';
import { BuildSyntaxError } from '../../builds/invocation.js';
import { createFolderInferrer, expandAttributes, groupByLeadingAttribute } from '../infer-folder.js';

import type { Discovery, Repository, SuppliedAttribute } from '../kind.js';
import { whyUnpublished } from '../unpublished.js';
import { type Descriptor, parseDescriptor, parsePlaybook } from './descriptor.js';
import { mayBePlaybook } from './playbook-names.js';
import { type AntoraPage, resolveResource } from './resolve.js';
import { type Component, findComponent, listPlaces, locate, parseResourceId } from './resource-id.js';

type Attributes = Manual['attributes'];

/** The keys that tell a playbook from another file of such a name. */
const PLAYBOOK = /^(?:content|asciidoc):/m;

/** What Antora sets for every page, unless the playbook or the component says otherwise. */
const DEFAULT_ATTRIBUTES: Attributes = {
  env: 'site',
  'env-site': '',
  'site-gen': 'antora',
  'site-gen-antora': '',
  icons: 'font@',
  sectanchors: '@',
  examplesdir: 'example$',
  partialsdir: 'partial$',
  attachmentsdir: '_attachments',
};

/** Each page and each navigation file of each component. */
export async function findAntoraPages(
  repository: Repository,
  paths: readonly string[],
): Promise<Discovery & { claimed: readonly string[] }> {
  const findings: Finding[] = [];
  const { descriptors, playbook, roots } = await readConfiguration(repository, findings);
  const components = descriptors.map(({ component }) => component);
  const documents: Manual[] = [];
  const supplied: SuppliedAttribute[] = [];
  for (const descriptor of descriptors) {
    const known = expandValues({ ...DEFAULT_ATTRIBUTES, ...playbook, ...descriptor.attributes });
    const inferred = inferFolders(repository, components, descriptor.component, {
      ...known,
      ...repository.config.attributes,
    });
    supplied.push(...Object.entries(inferred).map(([name, value]) => ({ name, value, from: undefined })));
    // Without a playbook, or with a collector, attributes may be set where Galley cannot see them.
    const mayHaveMore = playbook === undefined || descriptor.component.generated.length > 0;
    const build: BuildFacts = {
      searchFolders: [],
      generatedFolders: [],
      unknownAttributes: mayHaveMore && !('idprefix' in known) ? ['idprefix'] : [],
      inferredAttributes: Object.keys(inferred),
      mayHaveMore,
      mayResolveIds: descriptor.component.generated.includes(''),
    };
    const { pages, chapterCount } = await listPages(repository, components, descriptor, findings);
    // Such a component only repackages a book, and nothing here says that anyone builds it.
    const isUncertain = playbook === undefined && chapterCount > pages.length;
    for (const source of pages)
      documents.push({
        ...describePage(repository, components, descriptor, source, { ...inferred, ...known }),
        build,
        ...(isUncertain && { status: 'uncertain' }),
      });
  }

  const redirects = findRedirects(repository, documents, findings);
  for (const descriptor of descriptors)
    findings.push(...(await checkStartPage(repository, components, descriptor, redirects)));
  const sources = new Set(documents.map(({ source }) => source));
  const claimed = paths.filter(
    (path) => sources.has(path) || roots.some((root) => pathBelow(joinPath(root, 'modules'), path)),
  );
  return { documents, findings, supplied, redirects, claimed };
}

async function readConfiguration(
  { snapshot, files }: Repository,
  findings: Finding[],
): Promise<{ descriptors: Descriptor[]; playbook: Attributes | undefined; roots: string[] }> {
  const parseEach = async <T>(
    paths: readonly string[],
    parse: (path: string, text: string) => T,
  ): Promise<T[]> => {
    const results: T[] = [];
    for (const path of paths.filter((candidate) => !whyUnpublished(candidate))) {
      try {
        results.push(parse(path, (await files.text(path))?.text ?? ''));
      } catch (error) {
        if (!(error instanceof BuildSyntaxError)) throw error;
        findings.push(
          createFinding(buildUnreadable, describeUnreadableBuild(path, error.line, error.message)),
        );
      }
    }
    return results;
  };
  const all = [...snapshot.entries.keys()];
  const hasFiles = (folder: string): boolean => all.some((path) => pathBelow(folder, path) !== undefined);
  const paths = entriesNamed(snapshot.entries, 'antora.yml').map(({ path }) => path);
  const playbooks = (
    await parseEach(all.filter(mayBePlaybook), (_, text) =>
      PLAYBOOK.test(text) ? [parsePlaybook(text)] : [],
    )
  ).flat();
  return {
    descriptors: await parseEach(paths, (path, text) => parseDescriptor(path, text, hasFiles)),
    playbook: playbooks.length > 0 ? Object.assign({}, ...playbooks.toReversed()) : undefined,
    roots: paths.map(folderOf),
  };
}

/** In Antora's files a value may refer to an attribute above it. */
function expandValues(attributes: Attributes): Attributes {
  const values = new Map<string, string | null>();
  for (const [name, value] of Object.entries(attributes))
    values.set(name, value && expandAttributes(value, (other) => values.get(other)?.replace(/@$/, '')));
  return Object.fromEntries(values);
}

/** The folders of the attributes that start includes, and that nothing in the repository's settings defines. */
function inferFolders(
  repository: Repository,
  components: readonly Component[],
  component: Component,
  known: Attributes,
): Record<string, string> {
  const files = [...repository.sources].flatMap(([path, summary]) => {
    const place = locate(components, path);
    return place?.component === component ? { summary, page: place.relative } : [];
  });
  const defined = new Set([
    ...Object.keys(known),
    ...files.flatMap(({ summary }) => Object.keys(summary.definitions)),
  ]);
  const targets = groupByLeadingAttribute(
    files.flatMap(({ summary }) => summary.includes.map(({ target }) => target)),
  );
  const code = files.flatMap(({ summary, page }) =>
    summary.codeIncludes.map((target) => codePathOf(target, undefined, page)),
  );
  const inferFolder = createFolderInferrer(repository);
  const folders = [
    ...Array.from(targets, ([name, endings]) => [name, inferFolder(endings)] as const),
    // Few classes are there in every language.
    ...CODE_LANGUAGES.map(
      ({ language, extension }) =>
        [
          `include-${language}`,
          inferFolder(
            code.map((path) => path + extension),
            language === 'java' ? 0.25 : 0,
          ),
        ] as const,
    ),
  ];
  return Object.fromEntries(
    folders.flatMap(([name, folder]) =>
      folder === undefined || defined.has(name) ? [] : [[name, virtualPath(folder)]],
    ),
  );
}

/** The pages and navigation files. `chapterCount` says how many more pages are only symlinks to a book's chapters. */
async function listPages(
  { snapshot, files, sources }: Repository,
  components: readonly Component[],
  { component, navigation, path: descriptor }: Descriptor,
  findings: Finding[],
): Promise<{ pages: string[]; chapterCount: number }> {
  const chapters = once(() => {
    const outside = [...sources].filter(([path]) => !locate(components, path));
    return new Set(
      outside.flatMap(([path, { includes }]) =>
        includes.map(({ target }) => resolveTarget(folderOf(path), target)),
      ),
    );
  });
  const isGenerated = component.generated.includes('');
  const pages = [...snapshot.entries.keys()].filter((path) => {
    const place = path.endsWith('.adoc') ? locate(components, path) : undefined;
    // Antora passes over hidden files. A generated `antora.yml` may list the navigation files that this one does not.
    if (place?.component !== component || /(?:^|\/)\./.test(place.relative)) return false;
    return (
      place.family === 'page' || (isGenerated && navigation.length === 0 && place.relative === 'nav.adoc')
    );
  });
  const total = pages.length;
  // A page that is a symlink to a chapter of some book is checked inside that book.
  for (const [index, path] of [...pages.entries()].reverse()) {
    const found = snapshot.entries.get(path)?.mode === 'symlink' ? await files.find(path) : undefined;
    if (found && (found.kind !== 'file' || chapters().has(found.origin))) pages.splice(index, 1);
  }
  const chapterCount = total - pages.length;
  const usual = joinPath(component.root, 'nav.adoc');
  if (isGenerated && navigation.length === 0 && snapshot.entries.has(usual)) pages.push(usual);
  for (const { path, line } of navigation) {
    const { kind } = await files.find(path);
    if (kind === 'file') pages.push(path);
    else if (kind === 'missing' && !isGenerated)
      findings.push(
        createFinding(includeMissing, describeMissingNavigation(path, { path: descriptor, line })),
      );
  }
  return { pages: [...new Set(pages)], chapterCount };
}

function describePage(
  { config }: Repository,
  components: readonly Component[],
  { component, title }: Descriptor,
  source: string,
  attributes: Attributes,
): Manual {
  const { module = 'ROOT', relative = source, family } = locate(components, source) ?? {};
  const entry = config.manuals?.find((manual) => manual.source === source);
  const kindData: AntoraPage = { components, context: { component, module, relative } };
  const version = component.version ?? 'main';
  return {
    source,
    to: entry?.to ?? folderOf(source),
    formats: entry?.formats ?? [DEFAULT_FORMAT.name],
    commit: entry?.commit ?? false,
    kind: 'antora',
    kindData,
    attributes: {
      ...attributes,
      'page-component-name': component.name,
      'page-component-title': title,
      'page-component-version': version,
      'page-component-display-version': version,
      'page-version': version,
      'page-module': module,
      'page-relative-src-path': relative,
      ...config.attributes,
      ...entry?.attributes,
      // Asciidoctor takes a reference to the document's own name for one within the page.
      docname: (family === 'page' ? '' : 'nav$') + relative.replace(/\.adoc$/, ''),
      imagesdir: relativePath(folderOf(source), joinPath(component.root, `modules/${module}/images`)),
    },
  };
}

/** The page behind each alias, by the path that the alias would have as a file. */
function findRedirects(
  { sources, snapshot }: Repository,
  pages: readonly Manual[],
  findings: Finding[],
): Map<string, string> {
  const redirects = new Map<string, string>();
  for (const { source, kindData, attributes } of pages) {
    const { components, context } = kindData as AntoraPage;
    for (const written of sources.get(source)?.aliases ?? []) {
      const alias = expandAttributes(written, (name) => attributes[name]?.replace(/@$/, ''));
      const id = parseResourceId(alias.endsWith('.adoc') ? alias : `${alias}.adoc`, context, 'page');
      const [holder] = id ? findComponent(components, id, context.component) : [];
      if (!id || !holder) continue;
      const path = joinPath(holder.root, listPlaces(id)[0] ?? '');
      const other = snapshot.entries.has(path) ? path : redirects.get(path);
      if (other === undefined) redirects.set(path, source);
      else findings.push(createFinding(idDuplicate, describeAliasClash(source, written, other)));
    }
  }
  return redirects;
}

async function checkStartPage(
  { files }: Repository,
  components: readonly Component[],
  { path, component, startPage }: Descriptor,
  redirects: ReadonlyMap<string, string>,
): Promise<Finding[]> {
  if (!startPage) return [];
  const found = await resolveResource(
    files,
    components,
    { component, module: 'ROOT', relative: '' },
    startPage.id,
    'page',
  );
  const isMissing =
    found.kind === 'absent' && found.absence?.kind === 'missing' && !redirects.has(found.absence.path);
  return isMissing
    ? [createFinding(xrefUnresolved, describeMissingStartPage(startPage.id, { path, line: startPage.line }))]
    : [];
}
