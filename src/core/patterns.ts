/**
 * A regular expression that a user wrote. Unicode mode gives `\p{L}` its meaning, but refuses harmless
 * escapes such as `\"`, so it is asked for only by a pattern that needs it.
 */
export function toRegExp(source: string, flags: string): RegExp {
  const needsUnicode = /\\[pPu]\{|[\u{10000}-\u{10ffff}]/u.test(source);
  return new RegExp(source, needsUnicode ? `${flags}u` : flags);
}

/** The source of a regular expression that matches exactly this text. Node 20 has no RegExp.escape. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
