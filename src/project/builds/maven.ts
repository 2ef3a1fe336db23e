import { Parser } from 'htmlparser2';
import { resolveTarget, virtualPath } from '../../asciidoc/targets.js';
import { folderOf, joinPath } from '../../core/paths.js';
import { positionAt } from '../../text/lines.js';
import { BuildSyntaxError, bounded, type Invocation, isKnown, type ReadFile, UNKNOWN } from './invocation.js';

interface Element {
  readonly name: string;
  readonly index: number;
  readonly children: Element[];
  text: string;
}

/** A `pom.xml`, and its parents in the repository after it. */
type PomChain = readonly { readonly folder: string; readonly project: Element }[];

const PLUGIN = 'asciidoctor-maven-plugin';
/** The plugin takes the first of these that exists. */
const DEFAULT_SOURCE_FOLDERS = ['src/docs/asciidoc', 'src/asciidoc', 'src/main/asciidoc'];
const MAX_PARENTS = 10;
const MAX_NESTING = 8;

/** One invocation for each execution of the Asciidoctor plugin that the project has, or that it inherits. */
export async function readPom(path: string, text: string, readFile: ReadFile): Promise<Invocation[]> {
  const poms = await readWithParents(path, text, readFile);
  const own = findPlugins(poms[0]?.project);
  // From the most general to the most specific, so that a later setting wins.
  const plugins = poms.toReversed().flatMap(({ project }) => findPlugins(project));
  if (plugins.length === 0) return [];

  const shared = plugins.flatMap((plugin) => select(plugin, 'configuration'));
  const executions = new Map<string, Element[]>();
  for (const execution of plugins.flatMap((plugin) => select(plugin, 'executions', 'execution'))) {
    const id = textAt(execution, 'id') ?? 'default';
    executions.set(id, [...(executions.get(id) ?? []), ...select(execution, 'configuration')]);
  }
  const line = positionAt(text, own[0]?.index ?? 0).line;
  return (executions.size > 0 ? [...executions.values()] : [[]]).map((configurations) => ({
    path,
    line,
    ...describeExecution(poms, [...shared, ...configurations]),
  }));
}

function describeExecution(
  poms: PomChain,
  configurations: readonly Element[],
): Omit<Invocation, 'path' | 'line'> {
  const folder = poms[0]?.folder ?? '';
  const properties = readProperties(poms);
  const interpolate = createInterpolator(properties);
  const setting = (name: string): string | undefined => {
    const value = configurations.map((configuration) => textAt(configuration, name)).findLast(Boolean);
    const written = value ?? properties.get(`asciidoctor.${name}`);
    return written && interpolate(written);
  };
  const toFolder = (value: string | undefined): string[] =>
    isKnown(value) ? [resolveTarget(folder, value) ?? []].flat() : [];

  // The plugin offers every property as an attribute too, with dashes for dots. A document may override those.
  const attributes: Record<string, string | null> = {};
  for (const [name, value] of properties)
    attributes[name.replaceAll('.', '-').toLowerCase()] = `${interpolate(value)}@`;
  for (const { name, text } of configurations.flatMap((configuration) =>
    select(configuration, 'attributes', '*'),
  )) {
    const value = interpolate(text.trim());
    attributes[name.toLowerCase()] = value === 'false' ? null : value.replace(/^true$/, '');
  }
  for (const name of ['doctype', 'imagesDir']) {
    const value = setting(name);
    if (value) attributes[name.toLowerCase()] ??= value;
  }

  const sourceFolders = (
    setting('sourceDirectory') ? [setting('sourceDirectory')] : DEFAULT_SOURCE_FOLDERS
  ).flatMap(toFolder);
  const name = setting('sourceDocumentName');
  const generatedFolders = toFolder(interpolate(properties.get('project.build.directory') ?? ''));
  // A build that first copies its sources to its own folder does not say where they are in the repository.
  const ownFolders = sourceFolders.filter(
    (source) => !generatedFolders.some((generated) => source.startsWith(generated)),
  );
  return {
    folder,
    sources: ownFolders.map((source) => joinPath(source, isKnown(name) ? name : '**')),
    isExact: true,
    isPlugin: true,
    backend: setting('backend'),
    attributes,
    // Before version 2, the plugin's own default for `imagesdir` was `images`.
    searchFolders: [
      ...toFolder(setting('baseDir')),
      ...ownFolders.flatMap((source) => [source, joinPath(source, 'images')]),
    ],
    generatedFolders,
  };
}

function readProperties(poms: PomChain): Map<string, string> {
  const [own] = poms;
  const here = virtualPath(own?.folder ?? '');
  const top = virtualPath(poms.at(-1)?.folder ?? '');
  const inherited = (...names: string[]): string | undefined =>
    poms.map(({ project }) => textAt(project, ...names)).find(Boolean);
  const inProject = (fallback: string, ...names: string[]): string => {
    const value = inherited('build', ...names) ?? fallback;
    return /^[$/]/.test(value) ? value : `${here}/${value}`;
  };
  const properties = new Map(
    Object.entries({
      basedir: here,
      'project.basedir': here,
      'project.parent.basedir': poms[1] ? virtualPath(poms[1].folder) : UNKNOWN,
      'project.rootDirectory': top,
      'session.executionRootDirectory': top,
      'maven.multiModuleProjectDirectory': top,
      'project.build.directory': inProject('target', 'directory'),
      'project.build.sourceDirectory': inProject('src/main/java', 'sourceDirectory'),
      'project.build.testSourceDirectory': inProject('src/test/java', 'testSourceDirectory'),
      'project.artifactId': inherited('artifactId') ?? UNKNOWN,
      'project.name': textAt(own?.project, 'name') ?? UNKNOWN,
      'project.groupId': inherited('groupId') ?? inherited('parent', 'groupId') ?? UNKNOWN,
      'project.version': inherited('version') ?? inherited('parent', 'version') ?? UNKNOWN,
    }),
  );
  for (const { project } of poms.toReversed()) {
    // A profile may be inactive, so the project's own value wins.
    const elements = [
      ...select(project, 'profiles', 'profile', 'properties', '*'),
      ...select(project, 'properties', '*'),
    ];
    for (const { name, text } of elements) properties.set(name, text.trim());
  }
  return properties;
}

function createInterpolator(properties: ReadonlyMap<string, string>): (text: string) => string {
  const values = new Map<string, string>();
  const interpolate = (text: string, depth: number): string =>
    bounded(
      text.replace(/\$\{([^}]*)\}/g, (_, name: string) => {
        const value = properties.get(name);
        if (value === undefined || depth >= MAX_NESTING) return UNKNOWN;
        if (!values.has(name)) values.set(name, interpolate(value, depth + 1));
        return values.get(name) ?? UNKNOWN;
      }),
    );
  return (text) => interpolate(text, 0);
}

async function readWithParents(path: string, text: string, readFile: ReadFile): Promise<PomChain> {
  const poms = [{ folder: folderOf(path), project: parseXml(text) }];
  for (let child = poms[0]; child && poms.length <= MAX_PARENTS; ) {
    const wanted = textAt(child.project, 'parent', 'artifactId');
    const place =
      wanted && resolveTarget(child.folder, textAt(child.project, 'parent', 'relativePath') ?? '..');
    if (place === undefined) break;
    const parentPath = place.endsWith('.xml') ? place : joinPath(place, 'pom.xml');
    const project = parseParent(await readFile(parentPath));
    child =
      project && textAt(project, 'artifactId') === wanted
        ? { folder: folderOf(parentPath), project }
        : undefined;
    if (child) poms.push(child);
  }
  return poms;
}

/** A parent that cannot be parsed gets a notice of its own. */
function parseParent(text: string | undefined): Element | undefined {
  try {
    return text === undefined ? undefined : parseXml(text);
  } catch (error) {
    if (error instanceof BuildSyntaxError) return undefined;
    throw error;
  }
}

function findPlugins(project: Element | undefined): Element[] {
  const builds = [...select(project, 'build'), ...select(project, 'profiles', 'profile', 'build')];
  return builds
    .flatMap((build) => [
      ...select(build, 'pluginManagement', 'plugins', 'plugin'),
      ...select(build, 'plugins', 'plugin'),
    ])
    .filter((plugin) => textAt(plugin, 'artifactId') === PLUGIN);
}

function select(element: Element | undefined, ...names: readonly string[]): Element[] {
  let found = element ? [element] : [];
  for (const name of names)
    found = found.flatMap(({ children }) => children.filter((child) => name === '*' || child.name === name));
  return found;
}

function textAt(element: Element | undefined, ...names: readonly string[]): string | undefined {
  return select(element, ...names)[0]?.text.trim();
}

/** The root element. htmlparser2 forgives everything, so an element that it has to close by itself is the fault. */
function parseXml(text: string): Element {
  const document: Element = { name: '', index: 0, children: [], text: '' };
  const open = [document];
  const parser = new Parser(
    {
      onopentag(name) {
        const element = { name, index: parser.startIndex, children: [], text: '' };
        open.at(-1)?.children.push(element);
        open.push(element);
      },
      ontext(content) {
        const element = open.at(-1);
        if (element) element.text += content;
      },
      onclosetag(name, isImplied) {
        const element = open.pop();
        const isEmptyTag = element?.index === parser.startIndex && text[parser.endIndex - 1] === '/';
        if (isImplied && !isEmptyTag)
          throw new BuildSyntaxError(positionAt(text, element?.index ?? 0).line, `<${name}> is never closed`);
      },
    },
    { xmlMode: true },
  );
  parser.end(text);
  const [root] = document.children;
  if (!root) throw new BuildSyntaxError(1, 'it holds no XML element');
  return root;
}
