import { resolveTarget, virtualPath } from '../../asciidoc/targets.js';
import { folderOf, foldersAbove, joinPath } from '../../core/paths.js';
import { isSign, parseGradle, splitAt, splitStatements, type Token } from './gradle-syntax.js';
import { evaluate, type GradleScope } from './gradle-values.js';
import { type Invocation, isKnown, parseAttribute, type ReadFile, UNKNOWN } from './invocation.js';

const DEFAULT_SOURCE_FOLDER = 'src/docs/asciidoc';
/** Blocks that mention the plugin without configuring it. */
const NOT_SETTINGS = /^(?:dependencies|buildscript|plugins|pluginManagement|configurations|repositories)$/;
const MAP_FUNCTIONS = /^(?:mapOf|mutableMapOf|hashMapOf|linkedMapOf)$/;

interface Settings {
  readonly attributes: Map<string, string | null>;
  readonly includes: string[];
  readonly sourceFolders: string[];
  readonly baseFolders: string[];
  mayHaveMore: boolean;
}

/** All of a script's Asciidoctor tasks as one invocation. Where two set one attribute, the first wins. */
export async function readGradle(path: string, text: string, readFile: ReadFile): Promise<Invocation[]> {
  const tokens = parseGradle(text);
  const blocks = [...findAsciidoctorBlocks(tokens)];
  if (blocks.length === 0 && !/["']org\.asciidoctor\.[\w.]*convert["']/.test(text)) return [];

  // A convention plugin, or a block for all subprojects, runs in folders that the script does not name.
  const isShared =
    /(?:^|\/)src\/main\/(?:groovy|kotlin)\/|(?:^|\/)gradle\/[^/]+$/.test(path) ||
    blocks.some((block) => block.isShared);
  const folder = isShared ? '' : folderOf(path);
  const root = await findRootProject(folder, readFile);
  const scope: GradleScope = {
    projectDir: isShared ? UNKNOWN : virtualPath(folder),
    rootDir: virtualPath(root),
    variables: new Map([...(await readProperties([root, folder], readFile)), ...findVariables(tokens)]),
  };
  const settings: Settings = {
    attributes: new Map(),
    includes: [],
    sourceFolders: [],
    baseFolders: [],
    mayHaveMore: false,
  };
  for (const block of blocks) readSettings(block.tokens, scope, settings);

  const toFolders = (values: readonly string[]): string[] =>
    isShared ? [] : values.filter(isKnown).flatMap((value) => resolveTarget(folder, value) ?? []);
  const generated = joinPath(folder, 'build');
  const sourceFolders = toFolders(
    settings.sourceFolders.length > 0 ? settings.sourceFolders : [DEFAULT_SOURCE_FOLDER],
  ).filter((source) => !`${source}/`.startsWith(`${generated}/`));
  const includes =
    settings.includes.length > 0 && settings.includes.every(isKnown) ? settings.includes : ['**'];
  return [
    {
      path,
      line: blocks[0]?.line ?? 1,
      folder,
      sources: sourceFolders.flatMap((source) => includes.map((glob) => joinPath(source, glob))),
      isExact: true,
      isPlugin: true,
      attributes: {
        ...describeImplicitAttributes(scope, sourceFolders[0]),
        ...Object.fromEntries(settings.attributes),
      },
      mayHaveMore: settings.mayHaveMore,
      // The plugin's default base folder has changed between its versions, so each of them is tried.
      searchFolders: [...toFolders(settings.baseFolders), ...sourceFolders, folder],
      generatedFolders: [generated],
    },
  ];
}

/** What the plugin sets by itself. */
function describeImplicitAttributes(
  scope: GradleScope,
  sourceFolder: string | undefined,
): Record<string, string> {
  const version = evaluate([{ kind: 'word', text: 'version', line: 1 }], scope);
  const shared = {
    projectdir: scope.projectDir,
    rootdir: scope.rootDir,
    'project-version': version,
    'project-name': UNKNOWN,
    'project-group': UNKNOWN,
  };
  const entries = Object.entries(shared).flatMap(([name, value]) => [
    [name, `${value}@`],
    [`gradle-${name}`, `${value}@`],
  ]);
  const includedir = sourceFolder === undefined ? UNKNOWN : virtualPath(sourceFolder);
  return { ...Object.fromEntries(entries), revnumber: `${version}@`, includedir: `${includedir}@` };
}

/** The bodies of the tasks, the extension and any closure whose name or type mentions Asciidoctor. */
function* findAsciidoctorBlocks(
  tokens: readonly Token[],
  isShared = false,
): Generator<{ tokens: readonly Token[]; line: number; isShared: boolean }> {
  for (const statement of splitStatements(tokens)) {
    const [first] = statement;
    if (!first || NOT_SETTINGS.test(first.text)) continue;
    const body = statement.findLast((token) => token.kind === 'group' && token.text === '{');
    const head = statement.filter((token) => token !== body);
    if (body?.kind !== 'group') {
      if (/^asciidoctor/i.test(first.text)) yield { tokens: statement, line: first.line, isShared };
    } else if (mentionsAsciidoctor(head)) yield { tokens: body.tokens, line: first.line, isShared };
    else
      yield* findAsciidoctorBlocks(
        body.tokens,
        isShared || /^(?:subprojects|allprojects|project|configure)$/.test(first.text),
      );
  }
}

/** A task that only depends on the Asciidoctor task mentions it too, after its own name. */
function mentionsAsciidoctor(tokens: readonly Token[]): boolean {
  const end = tokens.findIndex(({ text }) => text === 'dependsOn');
  return tokens
    .slice(0, end < 0 ? undefined : end)
    .some((token) =>
      token.kind === 'group' ? mentionsAsciidoctor(token.tokens) : /asciidoctor/i.test(token.text),
    );
}

function readSettings(tokens: readonly Token[], scope: GradleScope, settings: Settings): void {
  for (const statement of splitStatements(tokens)) {
    // `task.attributes(…)` is the same as `attributes(…)`.
    let start = 0;
    while (
      isSign(statement[start + 1], '.') &&
      !/^(?:attributes|sourceDir|baseDir)$/.test(statement[start]?.text ?? '')
    )
      start += 2;
    const name = statement[start]?.text ?? '';
    const rest = statement.slice(start + 1);
    const args = argumentsOf(rest);
    const body = rest.findLast((token) => token.kind === 'group' && token.text === '{');
    const bodyTokens = body?.kind === 'group' ? body.tokens : [];

    if (/^(?:attributes|setAttributes|attribute)$/.test(name)) readAttributes(args, scope, settings);
    else if (/^(?:sourceDir|setSourceDir)$/.test(name)) settings.sourceFolders.push(evaluate(args, scope));
    else if (/^(?:baseDir|setBaseDir)$/.test(name)) settings.baseFolders.push(evaluate(args, scope));
    else if (/^(?:options|setOptions)$/.test(name)) readDoctype(args, scope, settings);
    else if (name === 'sources') settings.includes.push(...findIncludes(rest, scope));
    else if (!/^(?:resources|secondarySources|doFirst|doLast)$/.test(name))
      readSettings(bodyTokens, scope, settings);
  }
}

/** What follows a setting's name, without `=`, `.set`, `.putAll` or parentheses around all of it. */
function argumentsOf(tokens: readonly Token[]): readonly Token[] {
  const rest = isSign(tokens[0], '.')
    ? tokens.slice(2)
    : tokens.slice(
        Math.max(
          0,
          tokens.findIndex((token) => !isSign(token, '=+<')),
        ),
      );
  const [first] = rest;
  return rest.length === 1 && first?.kind === 'group' && first.text === '(' ? first.tokens : rest;
}

function readAttributes(args: readonly Token[], scope: GradleScope, settings: Settings): void {
  const entries = readMap(args, scope);
  if (!entries) settings.mayHaveMore = true;
  for (const [key, value] of entries ?? []) {
    const [name, parsed] = parseAttribute(`${key}=${value === 'true' ? '' : value}`);
    if (!isKnown(name)) settings.mayHaveMore = true;
    else if (!settings.attributes.has(name))
      settings.attributes.set(name, /^(?:false|null)$/.test(value) ? null : parsed);
  }
}

function readDoctype(args: readonly Token[], scope: GradleScope, settings: Settings): void {
  const [, doctype] = readMap(args, scope)?.find(([key]) => key === 'doctype') ?? [];
  if (doctype) settings.attributes.set('doctype', doctype);
}

/** `a: 1`, `[a: 1]`, `mapOf("a" to 1)`, `"a", 1`, or a variable that holds a map. Undefined for anything else. */
function readMap(tokens: readonly Token[], scope: GradleScope, depth = 0): [string, string][] | undefined {
  const items = splitAt(tokens, ',');
  const [first, second] = items[0] ?? [];
  if (!first || depth > 5) return undefined;
  if (items.length === 1) {
    if (first.kind === 'group' && !second) return readMap(first.tokens, scope, depth + 1);
    if (MAP_FUNCTIONS.test(first.text)) return readMap(items[0]?.slice(-1) ?? [], scope, depth + 1);
    if (first.kind === 'word' && !second)
      return readMap(scope.variables.get(first.text) ?? [], scope, depth + 1);
  }
  if (items.length === 2 && first.kind === 'string' && !second)
    return [[first.text, evaluate(items[1] ?? [], scope)]];
  return items.map(([key, separator, ...value]) => {
    const isEntry = isSign(separator, ':') || separator?.text === 'to';
    if (!key || !isEntry) return [UNKNOWN, UNKNOWN];
    const isName = key.kind === 'word' && isSign(separator, ':');
    return [isName ? key.text : evaluate([key], scope), evaluate(value, scope)];
  });
}

/** The globs after each `include` in a `sources` block, however it is wrapped. */
function findIncludes(tokens: readonly Token[], scope: GradleScope): string[] {
  return splitStatements(tokens).flatMap((statement) => {
    if (statement[0]?.text === 'include')
      return splitAt(argumentsOf(statement.slice(1)), ',').map((glob) => evaluate(glob, scope));
    return statement.flatMap((token) => (token.kind === 'group' ? findIncludes(token.tokens, scope) : []));
  });
}

/** Every `name = value` and `val name by extra(value)`, at any depth. The first of a name counts. */
function findVariables(
  tokens: readonly Token[],
  variables = new Map<string, readonly Token[]>(),
): Map<string, readonly Token[]> {
  for (const statement of splitStatements(tokens)) {
    const operator = statement.findIndex((token) => isSign(token, '=') || token.text === 'by');
    const colon = statement.findIndex((token) => isSign(token, ':'));
    const name = statement[(colon > 0 && colon < operator ? colon : operator) - 1];
    const value = statement.slice(operator + (statement[operator]?.text === 'by' ? 2 : 1));
    if (name?.kind === 'word' && value.length > 0 && !variables.has(name.text))
      variables.set(name.text, value);
    for (const token of statement)
      if (token.kind === 'group' && token.text === '{') findVariables(token.tokens, variables);
  }
  return variables;
}

async function findRootProject(folder: string, readFile: ReadFile): Promise<string> {
  for (const candidate of [...foldersAbove(folder), folder].toReversed()) {
    for (const name of ['settings.gradle', 'settings.gradle.kts'])
      if ((await readFile(joinPath(candidate, name))) !== undefined) return candidate;
  }
  return folder;
}

async function readProperties(folders: readonly string[], readFile: ReadFile): Promise<[string, Token[]][]> {
  const texts = await Promise.all(folders.map((folder) => readFile(joinPath(folder, 'gradle.properties'))));
  return Array.from(
    texts.join('\n').matchAll(/^[ \t]*([\w.-]+)[ \t]*[=:](.*)/gm),
    ([, name = '', value = '']) => [
      name,
      [{ kind: 'string', text: value.trim(), line: 1, isTemplate: false }],
    ],
  );
}
