import { asciidoc } from './asciidoc.js';
import { attributeMissing } from './attribute-missing.js';
import { buildUnreadable } from './build-unreadable.js';
import { derivedStale } from './derived-stale.js';
import { diagramInvalid } from './diagram-invalid.js';
import { dialectUnsupported } from './dialect-unsupported.js';
import { documentUnread } from './document-unread.js';
import { editorialNote } from './editorial-note.js';
import { encodingGarbled } from './encoding-garbled.js';
import { encodingMismatch } from './encoding-mismatch.js';
import { encodingWindows1252 } from './encoding-windows-1252.js';
import { endOfLine } from './end-of-line.js';
import { finalNewline } from './final-newline.js';
import { formatUnsupported } from './format-unsupported.js';
import { idDuplicate } from './id-duplicate.js';
import { imageMissing } from './image-missing.js';
import { includeDrift } from './include-drift.js';
import { includeGenerated } from './include-generated.js';
import { includeLines } from './include-lines.js';
import { includeMissing } from './include-missing.js';
import { includeTagMissing } from './include-tag-missing.js';
import { indentStyle } from './indent-style.js';
import { lfsPointer } from './lfs-pointer.js';
import { limitExceeded } from './limit-exceeded.js';
import { referenceUnknown } from './reference-unknown.js';
import { releaseContent } from './release-content.js';
import { releaseVersion } from './release-version.js';
import { spelling } from './spelling.js';
import type { Rule } from './support/rule.js';
import { symlinkOutside } from './symlink-outside.js';
import { tagUnbalanced } from './tag-unbalanced.js';
import { tagUnsafe } from './tag-unsafe.js';
import { tagUnused } from './tag-unused.js';
import { trailingWhitespace } from './trailing-whitespace.js';
import { xrefUnresolved } from './xref-unresolved.js';

/** Every rule. The configuration, its JSON Schema and SARIF take them from here. SARIF numbers them, so add at the end. */
export const RULES = [
  encodingMismatch,
  encodingGarbled,
  encodingWindows1252,
  tagUnbalanced,
  tagUnsafe,
  tagUnused,
  includeMissing,
  includeGenerated,
  includeTagMissing,
  includeLines,
  includeDrift,
  xrefUnresolved,
  imageMissing,
  idDuplicate,
  attributeMissing,
  editorialNote,
  asciidoc,
  formatUnsupported,
  trailingWhitespace,
  finalNewline,
  endOfLine,
  indentStyle,
  derivedStale,
  symlinkOutside,
  releaseVersion,
  releaseContent,
  limitExceeded,
  spelling,
  diagramInvalid,
  dialectUnsupported,
  referenceUnknown,
  documentUnread,
  buildUnreadable,
  lfsPointer,
] as const;

const BY_ID = new Map<string, Rule>(RULES.map((rule) => [rule.id, rule]));

export function ruleNamed(id: string): Rule {
  const rule = BY_ID.get(id);
  if (!rule) throw new TypeError(`There is no rule "${id}".`);
  return rule;
}
