import { InvalidArgumentError } from 'commander';
import type { Manual } from '../../asciidoc/job.js';
import { listOf } from '../../core/words.js';
import { FORMAT_NAMES, isFormat } from '../../formats/index.js';

// Both options may be repeated, so each parser adds to what came before.

export function parseFormats(value: string, earlier: readonly string[] = []): string[] {
  const formats = value.split(',').map((word) => {
    const name = word.trim().toLowerCase();
    if (isFormat(name)) return name;
    throw new InvalidArgumentError(`"${word}" is not a format. Use ${listOf(FORMAT_NAMES, 'or')}.`);
  });
  return [...new Set([...earlier, ...formats])];
}

/** As Asciidoctor reads `-a`: NAME=VALUE, NAME alone to set it, and NAME! or !NAME to unset it. */
export function parseAttribute(text: string, earlier: Manual['attributes'] = {}): Manual['attributes'] {
  const [, before, name, after, value = ''] = /^(!?)([^\s=!]+)(!?)(?:=(.*))?$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write NAME=VALUE, NAME to set it, or NAME! to unset it.');
  return { ...earlier, [name]: before || after ? null : value };
}
