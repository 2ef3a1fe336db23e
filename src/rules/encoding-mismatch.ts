import { isAscii } from 'node:buffer';
import { wholeLine } from '../asciidoc/source-line.js';
import type { FindingDraft } from '../core/finding.js';
import { workingTreeEncoding } from '../git/checkout.js';
import { type Decoded, MIXED } from '../text/decode.js';
import { findOwnEncoding, isReadAsNamed, type OwnEncoding } from '../text/decode-file.js';
import { detectEncodingMismatch, type Mismatch } from '../text/detect-encoding-mismatch.js';
import {
  encodingLabel,
  encodingNamed,
  firstUnencodable,
  isUtf8Name,
  isWestern,
  UTF_8,
  UTF_8_BOM,
} from '../text/encodings.js';
import { detectLanguage } from '../text/languages.js';
import { positionAt } from '../text/lines.js';
import { defineRule } from './support/rule.js';
import type { Reading, SourceFile } from './support/source-file.js';

const DECLARE = 'declare its true encoding under "encodings"';

export const encodingMismatch = defineRule({
  id: 'encoding-mismatch',
  level: 'error',
  summary: 'The bytes are not in the declared encoding.',

  checkFile: (file) => file.readings.flatMap((reading) => checkReading(file, reading) ?? []),

  /** Git would take a mirror's UTF-8 for that encoding, so Galley writes the mirror as git would check it out. */
  checkProject({ project: { snapshot, copies } }) {
    for (const [path, { kind }] of copies.byPath) {
      const encoding =
        kind === 'mirror' && snapshot.isTracked(path) && workingTreeEncoding(snapshot.attributes(path));
      if (encoding && !isUtf8Name(encoding))
        return [{ ...describeRecodedFile(path, encoding), severity: 'warning' }];
    }
    return [];
  },

  checkInclude({ directive, attributes: { encoding }, result }) {
    const wasRead = result.kind === 'included' || result.kind === 'too-large';
    if (!wasRead || encoding === undefined || encodingNamed(encoding)) return [];
    const problem = `The encoding "${encoding}" is unknown.`;
    return [{ place: wholeLine(directive), problem, advice: 'Use a name such as utf-8 or iso-8859-1.' }];
  },
});

/** For a derived file that `.gitattributes` gives another encoding than the one that Galley makes it in. */
export function describeRecodedFile(path: string, encoding: string): FindingDraft {
  return {
    place: { path },
    problem: `This generated file cannot be UTF-8 on disk, because working-tree-encoding in .gitattributes makes it ${encodingLabel(encoding)}.`,
    advice: 'Add a line that sets "-working-tree-encoding" for the generated files.',
    subject: 'working-tree-encoding',
  };
}

function checkReading(file: SourceFile, reading: Reading): FindingDraft | undefined {
  const { path, bytes } = file;
  const { decoded } = reading;
  const isExempt = file.exemptions.isWholeFile && reading.declared?.by === '.editorconfig';
  const own = findOwnEncoding(path, decoded.text);
  // ASCII fits any name.
  const isNameTelling = own?.encoding !== undefined && /[^\0-\x7f]/.test(decoded.text);
  const isAsNamed = isNameTelling && isReadAsNamed(decoded, own);
  const isNameWrong = isNameTelling && !isAsNamed && own.encoding !== reading.declared?.encoding;
  const declared = isNameWrong ? { encoding: own.encoding, by: own.by } : reading.declared;
  if (isExempt && !isNameWrong) return undefined;

  const mismatch =
    isAsNamed && !isUtf8Name(decoded.encoding)
      ? compareWithOwnName(decoded, own, declared?.encoding)
      : detectEncodingMismatch(bytes, decoded, declared?.encoding);
  if (!mismatch) return findUnwantedBom(path, reading);
  const isOnlyBomMissing = declared?.encoding === UTF_8_BOM && isAscii(bytes);
  // A script or a JSON file must not start with a BOM, and ASCII needs none.
  if (isOnlyBomMissing && detectLanguage(path, decoded.text)?.bom === 'breaks') return undefined;
  const draft = describeMismatch({ decoded, declared }, mismatch);
  return {
    place: { path, ...positionAt(decoded.text, mismatch.index) },
    subject: `${declared?.encoding} ${mismatch.subject}`,
    ...draft,
    // Either the name or the bytes are wrong, and only the author knows which.
    ...(isNameWrong && { fix: undefined, data: undefined }),
  };
}

/** A file that is in the encoding that it names may still not be in the one that the repository asks for. */
function compareWithOwnName(
  { encoding }: Decoded,
  own: OwnEncoding,
  wanted: string | undefined,
): Mismatch | undefined {
  if (wanted === undefined || isReadAsNamed({ encoding }, { ...own, encoding: wanted })) return undefined;
  if (isWestern(encoding) && isWestern(wanted)) return undefined;
  const label = encodingLabel(own.encoding ?? encoding);
  const subject = isWestern(encoding) ? 'single bytes' : label;
  return { index: own.start, subject, cause: `${own.by} names ${label}`, isCertain: true };
}

/** In `.editorconfig`, `utf-8` means without a BOM. Most programs cope with one, so it is only a warning. */
function findUnwantedBom(path: string, { decoded, declared }: Reading): FindingDraft | undefined {
  if (!decoded.bom || declared?.encoding !== UTF_8 || declared.by !== '.editorconfig') return undefined;
  return {
    place: { path },
    problem: 'This file starts with a BOM, and .editorconfig asks for UTF-8 without one.',
    advice: 'Remove the BOM, or set "charset = utf-8-bom".',
    subject: `${UTF_8} BOM`,
    severity: 'warning',
    fix: { kind: 'recode', to: UTF_8 },
  };
}

function describeMismatch(
  { decoded: { text }, declared }: Reading,
  { subject, cause, isCertain }: Mismatch,
): FindingDraft {
  if (!declared) {
    return {
      problem: `This file is not UTF-8, and ${cause}.`,
      advice: `Save it as UTF-8, or ${DECLARE}.`,
      severity: subject === MIXED ? 'error' : 'warning',
    };
  }
  const label = encodingLabel(declared.encoding);
  const problem = `This file is declared ${label} by ${declared.by}, but ${cause}.`;
  // To follow the include would be to break the file's own declaration.
  if (declared.overrules) {
    const { by, encoding } = declared.overrules;
    return {
      problem,
      advice: `Correct the include's encoding=, since ${by} declares ${encodingLabel(encoding)}.`,
    };
  }
  const lost = isCertain ? firstUnencodable(text, declared.encoding) : undefined;
  const convert = lost ? `Converting it would lose "${lost}": replace that` : `Save it as ${label}`;
  const redeclare = declared.by === '.editorconfig' ? DECLARE : 'declare its true encoding there';
  return {
    problem,
    advice: `${convert}, or ${redeclare}.`,
    fix: isCertain && !lost ? { kind: 'recode', to: declared.encoding } : undefined,
    ...(!isCertain && { data: { whyNoFix: 'Galley can only guess its present encoding' } }),
  };
}
