import { z } from 'zod';

import { resolvePath, whyUnwritable } from '../../core/paths.js';
import { encodingNamed } from '../../text/encodings.js';

// Kinds of value that several keys share. A message continues a sentence that starts with the key's name.

function pathWhere(whyNot: (path: string) => string | undefined): z.ZodType<string, string> {
  return z.string().transform((written, context) => {
    const path = resolvePath('', written);
    const reason = path === undefined ? 'leaves the repository' : whyNot(path);
    if (reason) context.addIssue(`is "${written}", which ${reason}. Give a path inside the repository.`);
    return path ?? '';
  });
}

/** A path from the repository's root. The root itself, written `.`, becomes ''. */
export const repositoryPath = pathWhere(() => undefined);

/** A path that Galley may write to. */
export const outputPath = pathWhere(whyUnwritable);

/** A list of globs. One glob may stand alone. */
export const globs = z
  .union([z.array(z.string().min(1)), z.string().min(1)])
  .transform((value) => [value].flat());

export const encodingName = z.string().transform((name, context) => {
  const encoding = encodingNamed(name);
  if (!encoding)
    context.addIssue(`names the unknown encoding "${name}". Use a name such as utf-8, iso-8859-1 or koi8-r.`);
  return encoding ?? '';
});

/** AsciiDoc attributes. `true` sets one with no value; `false` and null unset it, and become null. */
export const attributes = z.record(
  z.string(),
  z.union([z.string(), z.number(), z.boolean(), z.null()]).transform((value) => {
    if (value === true) return '';
    return value === false || value === null ? null : String(value);
  }),
);

/** The name of a format. The formats are listed above this folder, so the keys that take one are handed this schema. */
export type FormatSchema = z.ZodType<string, string>;
