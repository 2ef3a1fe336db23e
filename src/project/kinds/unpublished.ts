import { stemOf } from '../../core/paths.js';

/** Folder names that say by convention that their files are not a project's published documentation. */
const FOLDERS: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:tests?|testdata|test[-_](?:data|resources|files|fixtures|cases)|testfixtures|fixtures?|sample[-_]data|benchmarks?)$/,
    'a test fixture',
  ],
  [/^(?:templates?|archetype-resources|skeletons?)$/, 'a template'],
  [/^(?:archives?|archived(?:[-_].+)?|attic|obsolete|old)$/, 'an archived document'],
  [/^(?:node_modules|vendor|third[-_]?party)$/, "another project's document"],
];
/** Maven's and Gradle's folders for integration tests. */
const TEST_SOURCES = /(?:^|\/)src\/(?:it|\w+Test)(?=\/)/;
/** "rest-template.adoc" is about templates, and "TEMPLATE_concept.adoc" and "0000-template.adoc" are templates. */
const TEMPLATE_NAME = /(?:^|[-_.])TEMPLATE(?:$|[-_.])|^[\d_-]*template$|^_?template_|[._]template$/;

export interface UnpublishedReason {
  /** "a template" or the like. */
  readonly kind: string;
  /** The folder that says so. */
  readonly folder: string;
}

/** Why a path says that nothing publishes its file. */
export function whyUnpublished(path: string): UnpublishedReason | undefined {
  const folders = path.split('/').slice(0, -1);
  for (const [index, name] of folders.entries()) {
    const bare = name.toLowerCase().replace(/^[_.]+|_+$/g, '');
    const [, kind] = FOLDERS.find(([pattern]) => pattern.test(bare)) ?? [];
    if (kind) return { kind, folder: folders.slice(0, index + 1).join('/') };
  }
  const tests = TEST_SOURCES.exec(path);
  if (tests) return { kind: 'a test fixture', folder: path.slice(0, tests.index + tests[0].length) };
  return TEMPLATE_NAME.test(stemOf(path)) ? { kind: 'a template', folder: folders.join('/') } : undefined;
}
