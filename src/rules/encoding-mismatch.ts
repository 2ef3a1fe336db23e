import { wholeLine } from '../asciidoc/source-line.js';
import type { FindingDraft } from '../core/finding.js';
import { MIXED } from '../text/decode.js';
import { detectEncodingMismatch, type Mismatch } from '../text/detect-encoding-mismatch.js';
import { encodingLabel, encodingNamed, firstUnencodable } from '../text/encodings.js';
import { positionAt } from '../text/lines.js';
import { defineRule } from './support/rule.js';
import type { Reading } from './support/source-file.js';

const DECLARE = 'declare its true encoding under "encodings"';

export const encodingMismatch = defineRule({
  id: 'encoding-mismatch',
  level: 'error',
  summary: 'The bytes are not in the declared encoding.',

  checkFile: ({ path, bytes, readings }) =>
    readings.flatMap((reading) => {
      const mismatch = detectEncodingMismatch(bytes, reading.decoded, reading.declared?.encoding);
      if (!mismatch) return [];
      return {
        place: { path, ...positionAt(reading.decoded.text, mismatch.index) },
        subject: `${reading.declared?.encoding} ${mismatch.subject}`,
        ...describeMismatch(reading, mismatch),
      };
    }),

  checkInclude({ directive, attributes: { encoding }, result }) {
    const wasRead = result.kind === 'included' || result.kind === 'too-large';
    if (!wasRead || encoding === undefined || encodingNamed(encoding)) return [];
    const problem = `The encoding "${encoding}" is unknown.`;
    return [{ place: wholeLine(directive), problem, advice: 'Use a name such as utf-8 or iso-8859-1.' }];
  },
});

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
  };
}
