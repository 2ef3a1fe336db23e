import { isAsciiDoc } from '../core/paths.js';
import type { LineEnd } from './lines.js';

/**
 * What Galley knows about a kind of file, so that it can tell whether a fix, or stripping a marker, keeps the file's
 * meaning. A file that matches no language is never fixed. docs/reference/writing.md lists the languages for users.
 */
export interface Language {
  /** As messages name it. */
  readonly name: string;
  /** Where the indentation may change: outside strings, nowhere, or only on lines that match. */
  readonly indentation: 'outside-strings' | 'never' | RegExp;
  /** Where white space at the end of a line may be removed. */
  readonly trailing: 'anywhere' | 'outside-strings' | 'never';
  /** Where CRLF and LF mean the same. */
  readonly lineEnds: 'anywhere' | 'outside-strings' | 'never';
  /** The only line end that works everywhere, so that a file is never converted to another. */
  readonly requiredLineEnd?: LineEnd;
  /** What a UTF-8 BOM does. `marks-utf-8`: without it, the file is read in a legacy encoding. */
  readonly bom: 'harmless' | 'breaks' | 'marks-utf-8';
  /** The scanner or grammar that finds its strings. Without one, no string can span lines. */
  readonly strings?: string;
  /** Matches a line that continues on the next. */
  readonly continuation?: RegExp;
  /** Matches a comment line. Without it, the comment style of any language is accepted around a marker. */
  readonly comment?: RegExp;
  /** Whether it is read as Unicode, unless the file names another encoding. */
  readonly isUnicode?: boolean;
  /** Whether its readers know UTF-16 by the BOM. */
  readonly allowsUtf16?: boolean;
  /** Whether other programs compare or apply its bytes, so that no fix of any kind is safe. */
  readonly isData?: boolean;
}

interface Entry extends Partial<Language> {
  readonly name: string;
  /** Separated by spaces, in lower case. */
  readonly extensions?: string;
  readonly fileName?: RegExp;
  /** The program in a `#!` line, without its version. */
  readonly interpreters?: string;
  /** A condition on the content. The first entry that matches wins. */
  readonly when?: (text: string) => boolean;
}

const DEFAULTS = {
  indentation: 'outside-strings',
  trailing: 'outside-strings',
  lineEnds: 'outside-strings',
  bom: 'harmless',
} as const;

export const BACKSLASH: RegExp = /\\$/;
const HASH_COMMENT = /^\s*#/;
const EXACT = { indentation: 'never', trailing: 'never' } as const;
const DATA = { ...EXACT, lineEnds: 'never', bom: 'breaks', isData: true } as const;
const MODERN = { lineEnds: 'anywhere', isUnicode: true } as const;
const TEXT = {
  extensions: 'txt text',
  fileName:
    /^(?:readme|licen[cs]e|copying|copyright|notice|authors|contributors|changes|changelog|news|todo|install)$/,
};
const XML = { strings: 'xml', allowsUtf16: true, ...MODERN };
const HTML = { extensions: 'html htm', strings: 'html', lineEnds: 'anywhere', bom: 'marks-utf-8' } as const;
const PHP = { extensions: 'php', interpreters: 'php', strings: 'php', bom: 'breaks' } as const;
const SQL = { extensions: 'sql', strings: 'sql', bom: 'marks-utf-8' } as const;

const ASCIIDOC: Entry = {
  name: 'AsciiDoc',
  strings: 'asciidoc',
  indentation: /^\s*(?:[*.]+|-|\d+\.)[ \t]+\S/,
  // Asciidoctor trims every line that it reads, in a listing too.
  trailing: 'anywhere',
  lineEnds: 'anywhere',
  isUnicode: true,
  comment: /^\/\/(?!\/)/,
};

// biome-ignore format: one line for each language reads as a table.
const LANGUAGES: readonly Entry[] = [
  { name: 'a patch', extensions: 'patch diff rej', ...DATA },
  { name: 'a table of data', extensions: 'csv tsv tab psv', ...DATA, bom: 'marks-utf-8' },
  { name: 'expected output', extensions: 'golden snap expected approved out', ...DATA },
  { name: 'a message', extensions: 'eml mbox http ics vcf', ...DATA },

  { name: 'shell', extensions: 'sh bash zsh ksh bats', fileName: /^\.(?:bashrc|bash_profile|profile|zshrc|envrc)$|^pkgbuild$/, interpreters: 'sh bash dash ash ksh mksh zsh bats', strings: 'shell', lineEnds: 'never', bom: 'breaks', continuation: BACKSLASH, comment: HASH_COMMENT },
  { name: 'make', extensions: 'mk mak make', fileName: /^(?:gnu|bsd)?makefile(?:\.\w+)?$/, interpreters: 'make gmake', strings: 'make', indentation: 'never', lineEnds: 'anywhere', requiredLineEnd: '\n', bom: 'breaks', continuation: BACKSLASH, comment: HASH_COMMENT },
  { name: 'Python', extensions: 'py pyi pyw', fileName: /^scons(?:truct|cript)$/, interpreters: 'python pypy uv', strings: 'python', ...MODERN, continuation: BACKSLASH, comment: HASH_COMMENT },
  { name: 'Ruby', extensions: 'rb rake gemspec', fileName: /^(?:rake|gem|vagrant)file$/, interpreters: 'ruby jruby', strings: 'ruby', isUnicode: true, continuation: BACKSLASH },
  { name: 'Perl', extensions: 'pl pm', interpreters: 'perl', strings: 'perl', ...EXACT, bom: 'breaks' },
  { name: 'PHP with HTML', ...PHP, ...EXACT, lineEnds: 'never', when: (text) => !/^(?:#!.*\n)?<\?/.test(text) || /\?>(?!\r?\n?$)/.test(text) },
  { name: 'PHP', ...PHP },
  { name: 'PowerShell', extensions: 'ps1 psm1 psd1', interpreters: 'pwsh', strings: 'powershell', allowsUtf16: true, bom: 'marks-utf-8', continuation: /`$/ },
  { name: 'a batch file', extensions: 'bat cmd', ...EXACT, lineEnds: 'anywhere', requiredLineEnd: '\r\n', bom: 'breaks', continuation: /\^$/ },
  { name: 'a Dockerfile', extensions: 'dockerfile', fileName: /^(?:docker|container)file(?:\.\w+)?$/, strings: 'here-documents', indentation: 'never' },

  { name: 'YAML', extensions: 'yml yaml', strings: 'yaml', indentation: 'never', ...MODERN, comment: HASH_COMMENT },
  { name: 'JSON', extensions: 'json jsonc json5 jsonld webmanifest', strings: 'c', ...MODERN, bom: 'breaks' },
  { name: 'TOML', extensions: 'toml', strings: 'toml', isUnicode: true, bom: 'breaks' },
  { name: 'Java properties', extensions: 'properties', trailing: 'never', bom: 'breaks', continuation: BACKSLASH },
  { name: 'a settings file', extensions: 'ini cfg', fileName: /^\.(?:editorconfig|gitattributes|gitignore|gitmodules|dockerignore|npmignore|mailmap)$|^codeowners$|^requirements.*\.txt$/, indentation: 'never', bom: 'breaks', continuation: BACKSLASH },
  { name: 'CMake', extensions: 'cmake', fileName: /^cmakelists\.txt$/, strings: 'cmake' },
  { name: 'HCL', extensions: 'tf tfvars hcl', strings: 'hcl', isUnicode: true, bom: 'breaks' },
  { name: 'SQL with escaped or dollar quotes', ...SQL, ...EXACT, lineEnds: 'never', when: (text) => /\\'|\$\w*\$/.test(text) },
  { name: 'SQL', ...SQL },

  // Only a schema says whether white space between elements counts. In these vocabularies it does not.
  { name: 'an XML project file', extensions: 'csproj vbproj fsproj vcxproj props targets nuspec xsd wsdl plist', fileName: /^(?:pom|build|ivy|web|beans|persistence|androidmanifest)\.xml$/, ...XML },
  { name: 'XML', extensions: 'xml xsl xslt svg xhtml dbk rng sch resx xaml fxml opf rss atom', ...XML, ...EXACT },
  { name: 'HTML that sets white-space', ...HTML, ...EXACT, when: (text) => /white-?space[\s:-]+(?:pre|break)/i.test(text) },
  { name: 'HTML', ...HTML },
  { name: 'CSS', extensions: 'css scss less', strings: 'c', bom: 'marks-utf-8' },
  { name: 'Markdown', extensions: 'md markdown', strings: 'markdown', indentation: 'never', lineEnds: 'anywhere', comment: /^\s*<!--/ },

  { name: 'C or C++', extensions: 'c h cc cpp cxx hh hpp hxx ino proto', strings: 'c', lineEnds: 'anywhere', bom: 'marks-utf-8', continuation: /\\\s*$/ },
  { name: 'C#', extensions: 'cs', strings: 'csharp', allowsUtf16: true },
  { name: 'Dart', extensions: 'dart', strings: 'dart', isUnicode: true },
  { name: 'Elixir', extensions: 'ex exs', interpreters: 'elixir', strings: 'elixir', isUnicode: true, bom: 'breaks' },
  { name: 'Go', extensions: 'go', strings: 'go', ...MODERN },
  { name: 'Groovy', extensions: 'groovy gradle', fileName: /^jenkinsfile$/, interpreters: 'groovy', strings: 'groovy', bom: 'breaks', continuation: BACKSLASH },
  { name: 'Java', extensions: 'java', strings: 'java', lineEnds: 'anywhere', bom: 'breaks' },
  { name: 'JavaScript', extensions: 'js cjs mjs', interpreters: 'node nodejs deno bun', strings: 'javascript', ...MODERN },
  { name: 'JSX', extensions: 'jsx', strings: 'jsx', ...MODERN },
  { name: 'Julia', extensions: 'jl', interpreters: 'julia', strings: 'julia', isUnicode: true },
  { name: 'Kotlin', extensions: 'kt kts', strings: 'kotlin', isUnicode: true },
  { name: 'Lua', extensions: 'lua', interpreters: 'lua luajit', strings: 'lua', lineEnds: 'anywhere', bom: 'breaks' },
  { name: 'Rust', extensions: 'rs', strings: 'rust', ...MODERN },
  { name: 'Scala', extensions: 'scala sbt', strings: 'scala', indentation: 'never' },
  { name: 'Swift', extensions: 'swift', strings: 'swift', ...MODERN },
  { name: 'TSX', extensions: 'tsx', strings: 'tsx', ...MODERN },
  { name: 'TypeScript', extensions: 'ts cts mts', interpreters: 'ts-node tsx', strings: 'typescript', ...MODERN },

  { name: 'ALAN', extensions: 'alan', strings: 'alan', lineEnds: 'anywhere', bom: 'marks-utf-8' },
  // SWIG and preprocessed C use `.i` too. The ALAN grammar claims the files that are ALAN, and this finds the rest's strings.
  { name: 'ALAN or C', extensions: 'i', strings: 'c', lineEnds: 'anywhere', bom: 'marks-utf-8', continuation: BACKSLASH },
  { name: 'an ALAN solution or transcript', extensions: 'a3s a3t a3sol a3log', ...EXACT, lineEnds: 'anywhere' },

  { name: 'a table of data', ...TEXT, ...DATA, bom: 'marks-utf-8', when: isTabSeparated },
  { name: 'text with listings', ...TEXT, indentation: 'never', lineEnds: 'anywhere', when: (text) => /^(?:-{4,}|\.{4,}|[|,:]={3,})\s*$/m.test(text) },
  { name: 'text', ...TEXT, allowsUtf16: true, lineEnds: 'anywhere' },
];

/** The language of a file, from its `#!` line or else from its name. */
export function detectLanguage(path: string, text: string): Language | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1).toLowerCase();
  const extension = /.\.([^.]+)$/.exec(name)?.[1];
  const interpreter = findInterpreter(text);
  const has = (words: string | undefined, word: string | undefined): boolean =>
    word !== undefined && words?.split(' ').includes(word) === true;
  const find = (matches: (entry: Entry) => boolean | undefined): Entry | undefined =>
    LANGUAGES.find((entry) => matches(entry) && (entry.when?.(text) ?? true));

  const named = isAsciiDoc(path)
    ? ASCIIDOC
    : find(({ fileName, extensions }) => fileName?.test(name) || has(extensions, extension));
  if (named?.isData || interpreter === undefined) return named && { ...DEFAULTS, ...named };

  // A script for an interpreter that Galley does not know is unknown, whatever its name says.
  const entry = find(({ interpreters }) => has(interpreters, interpreter));
  if (!entry) return undefined;
  // The kernel reads the `#!` line itself, and accepts neither a BOM before it nor a CR after it.
  return { ...DEFAULTS, ...entry, bom: 'breaks', requiredLineEnd: '\n' };
}

/** The program of `#!/bin/sh` or `#!/usr/bin/env -S python3.12 -u`, without its folder and version. */
function findInterpreter(text: string): string | undefined {
  // `#![` starts an attribute in Rust.
  const words = /^#!(?!\[)(.{0,255})/.exec(text)?.[1]?.trim().split(/\s+/);
  return words
    ?.filter((word) => !word.startsWith('-') && !word.includes('='))
    .map((word) => word.slice(word.lastIndexOf('/') + 1).replace(/[\d.]+$/, ''))
    .find((word) => word !== 'env' && word !== 'busybox');
}

/** Whether all lines have the same number of tabs, and some of those separate two values. */
function isTabSeparated(text: string): boolean {
  const rows = text.split('\n', 200).filter((row) => row.trim() !== '');
  const widths = new Set(rows.map((row) => row.split('\t').length));
  return rows.length > 1 && widths.size === 1 && rows.some((row) => /[^\t]\t/.test(row));
}

const TEST_DATA =
  /(?:^|\/)(?:__)?(?:test-?data|fixtures?|snapshots|goldens?|expected)(?:__)?\/|[./_-](?:golden|expected|approved|snap)\.[^./]+$/i;

/** Whether a file is input or expected output of tests. Its faults may be the very thing that is tested. */
export function isTestData(path: string): boolean {
  return TEST_DATA.test(path);
}
