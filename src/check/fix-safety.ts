import { isAscii } from 'node:buffer';
import type { Finding, Fix } from '../core/finding.js';
import { loadSyntax } from '../highlight/strings.js';
import type { Project } from '../project/project.js';
import type { SourceFile } from '../rules/support/source-file.js';
import { findOwnEncoding } from '../text/decode-file.js';
import { isUtf8Name, isWide, UTF_8, UTF_8_BOM } from '../text/encodings.js';
import { isTestData, type Language } from '../text/languages.js';
import { judgeWhitespace, UNKNOWN_LANGUAGE } from '../text/safe-edits.js';

/**
 * A rule proposes a fix for what it finds. This takes away each fix that is not known to keep the file's meaning,
 * and notes why. The file's language, its git attributes and the place in the file decide.
 */
export async function withoutUnsafeFixes(
  project: Project,
  file: SourceFile,
  findings: readonly Finding[],
): Promise<Finding[]> {
  const syntax = await loadSyntax(project, file.path, file.text);
  const whitespace = judgeWhitespace(file.text, syntax);
  const whyUntouchable = whyBytesMatter(file, syntax.language);

  const whyUnsafe = ({ rule }: Finding, fix: Fix): string | undefined => {
    if (fix.kind === 'recode') return whyNotConvert(file, syntax.language, fix.to);
    if (fix.kind === 'line-ends') return whitespace.whyKeepLineEnds(fix.to);
    if (fix.kind === 'final-newline') return whitespace.whyKeepEnd(fix.present);
    if (fix.kind !== 'replace') return undefined;
    if (rule === 'indent-style') return whitespace.whyKeepIndentation(fix.line);
    if (rule !== 'trailing-whitespace') return undefined;
    const { whitespace: setting } = file.attributes;
    if (setting === false || /-(?:trailing-space|blank-at-eol)/.test(String(setting)))
      return 'its "whitespace" attribute in .gitattributes allows white space at the end of a line';
    return whitespace.whyKeepTrailing(fix.line);
  };

  return findings.map((finding) => {
    const whyNoFix = finding.fix && (whyUntouchable ?? whyUnsafe(finding, finding.fix));
    return whyNoFix ? { ...finding, fix: undefined, data: { ...finding.data, whyNoFix } } : finding;
  });
}

function whyBytesMatter(
  { path, attributes }: SourceFile,
  language: Language | undefined,
): string | undefined {
  if (attributes.text === false) return '.gitattributes says that it is not text';
  if (language?.isData) return `every byte counts in ${language.name}`;
  return isTestData(path) ? 'tests may depend on its exact bytes' : undefined;
}

function whyNotConvert(
  { path, text, readings }: SourceFile,
  language: Language | undefined,
  to: string,
): string | undefined {
  const { bom = false } = readings[0]?.decoded ?? {};
  const own = findOwnEncoding(path, text);
  if (own && !own.encoding) return `${own.by} names an encoding that Galley does not know`;
  const isPlainAscii = isAscii(Buffer.from(text));
  if (isWide(to) && !language?.allowsUtf16)
    return language ? `${language.name} may not be read in that encoding` : UNKNOWN_LANGUAGE;
  if (to === UTF_8_BOM && language?.bom !== 'harmless' && language?.bom !== 'marks-utf-8')
    return language ? `a BOM can break ${language.name}` : UNKNOWN_LANGUAGE;
  if (isPlainAscii || own) return undefined;
  if (to === UTF_8 && bom && (language?.bom ?? 'marks-utf-8') === 'marks-utf-8')
    return language ? `${language.name} may be read in a legacy encoding without the BOM` : UNKNOWN_LANGUAGE;
  if (!isUtf8Name(to) && !isWide(to) && language?.isUnicode)
    return `${language.name} is read as UTF-8, and the file names no other encoding`;
  return undefined;
}
