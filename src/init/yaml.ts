import { posix } from 'node:path';

// The configuration is written as text, since its comments and its layout are half of its worth.

/** A string, in quotes unless YAML is sure to read it as it stands. */
export function scalar(text: string): string {
  return /^[a-z_][\w./-]*$/i.test(text) && !/^(?:true|false|null)$/i.test(text) ? text : JSON.stringify(text);
}

export function list(items: readonly string[]): string {
  return `[${items.map(scalar).join(', ')}]`;
}

export function commented(lines: readonly string[]): string[] {
  return lines.map((line) => `# ${line}`);
}

/** A glob that matches just this text. */
export function literalGlob(text: string): string {
  return text.replace(/[\\*?[\]{}()!|+@,]/g, '\\$&');
}

/** A glob for files of the same kind as this one, at any depth. */
export function kindGlob(path: string): string {
  const extension = posix.extname(path);
  return `**/${extension ? `*${literalGlob(extension)}` : literalGlob(posix.basename(path))}`;
}
