import { type Document, isNode, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import { folderOf, joinPath, pathBelow, resolvePath } from '../../../core/paths.js';
import { BuildSyntaxError } from '../../builds/invocation.js';
import type { Component } from './resource-id.js';

/** What an `antora.yml` says. */
export interface Descriptor {
  readonly path: string;
  readonly component: Component;
  readonly title: string;
  readonly attributes: Attributes;
  /** The navigation files, from the repository's root, and the id of the start page. */
  readonly navigation: readonly { readonly path: string; readonly line: number }[];
  readonly startPage: { readonly id: string; readonly line: number } | undefined;
}

type Attributes = Readonly<Record<string, string | null>>;
type Mapping = Readonly<Record<string, unknown>>;

/** `hasFiles` says whether the repository holds anything below a folder. */
export function parseDescriptor(
  path: string,
  text: string,
  hasFiles: (folder: string) => boolean,
): Descriptor {
  const { data, lineOf } = parseYaml(text);
  if (typeof data.name !== 'string' || data.name === '')
    throw new BuildSyntaxError(1, 'it gives the component no name');
  const root = folderOf(path);
  const startPage = data.start_page ?? data.startPage;
  return {
    path,
    component: {
      name: data.name,
      version: readVersion(data.version),
      isPrerelease: Boolean(data.prerelease),
      root,
      ...readCollectors(asMapping(data.ext), root, hasFiles),
    },
    title: String(data.title ?? data.name),
    attributes: readAttributes(data),
    navigation: asList(data.nav).flatMap((file, index) => {
      const navigation = resolvePath(root, String(file));
      return navigation === undefined ? [] : { path: navigation, line: lineOf(['nav', index]) };
    }),
    startPage: typeof startPage === 'string' ? { id: startPage, line: lineOf(['start_page']) } : undefined,
  };
}

/** The attributes that a playbook gives every page. */
export function parsePlaybook(text: string): Attributes {
  return readAttributes(parseYaml(text).data);
}

function parseYaml(text: string): { data: Mapping; lineOf(keys: readonly unknown[]): number } {
  const lineCounter = new LineCounter();
  const document: Document = parseDocument(text.replace(/\r\n?/g, '\n'), {
    lineCounter,
    prettyErrors: false,
    logLevel: 'silent',
    merge: true,
  });
  const lineAt = (offset = 0): number => Math.max(1, lineCounter.linePos(offset).line);
  const [error] = document.errors;
  if (error) throw new BuildSyntaxError(lineAt(error.pos[0]), 'it is not valid YAML');
  // The version 1.10 must not become 1.1.
  visit(document, (_, node) => {
    if (isScalar(node) && typeof node.value === 'number') node.value = node.source;
  });
  const lineOf = (keys: readonly unknown[]): number => {
    const node = document.getIn(keys, true);
    return lineAt(isNode(node) ? node.range?.[0] : 0);
  };
  try {
    return { data: asMapping(document.toJS()), lineOf };
  } catch {
    throw new BuildSyntaxError(1, 'one of its aliases leads nowhere, or repeats too often');
  }
}

function readVersion(version: unknown): string | undefined {
  if (version === null || version === false) return '';
  return typeof version === 'string' ? version : undefined;
}

function readAttributes(data: Mapping): Attributes {
  const entries = Object.entries(asMapping(asMapping(data.asciidoc).attributes)).flatMap(([name, value]) => {
    // `false` only takes away a default, which a page may then set. `~` forbids the attribute.
    if (value === false || (typeof value === 'object' && value !== null)) return [];
    return [[name.toLowerCase(), value === null ? null : String(value === true ? '' : value)] as const];
  });
  return Object.fromEntries(entries);
}

/** Antora Collector copies folders into the component, after running commands. Other extensions do not say what they add. */
function readCollectors(
  extensions: Mapping,
  root: string,
  hasFiles: (folder: string) => boolean,
): Pick<Component, 'mounts' | 'generated'> {
  const mounts: { from: string; into: string }[] = [];
  const generated = new Set(Object.keys(extensions).some((name) => /.collector/i.test(name)) ? [''] : []);
  for (const collector of asList(extensions.collector).map(asMapping)) {
    const scans = asList(collector.scan).map((scan) =>
      typeof scan === 'string' ? { dir: scan } : asMapping(scan),
    );
    if (collector.run && scans.length === 0) generated.add('');
    for (const { dir, into, base, files } of scans) {
      const written = String(dir ?? '.');
      // A folder that starts with `./` is below the component, and any other below the repository's root.
      const from = resolvePath(/^\.(?:\/|$)/.test(written) ? root : '', written);
      const place = resolvePath('', String(into ?? base ?? '')) ?? '';
      if (from !== undefined && hasFiles(from)) mounts.push({ from, into: place });
      const isCommitted =
        from !== undefined &&
        hasFiles(from) &&
        (!collector.run || pathBelow(joinPath(root, 'modules'), from) === undefined);
      if (!isCommitted && files !== 'antora.yml') generated.add(place);
    }
  }
  return { mounts, generated: [...generated] };
}

function asMapping(value: unknown): Mapping {
  return typeof value === 'object' && value !== null ? (value as Mapping) : {};
}

function asList(value: unknown): readonly unknown[] {
  return value === undefined || value === null ? [] : [value].flat();
}
