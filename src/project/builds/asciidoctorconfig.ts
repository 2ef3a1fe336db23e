import { virtualPath } from '../../asciidoc/targets.js';
import { folderOf } from '../../core/paths.js';
import { bounded, type Invocation } from './invocation.js';

const ENTRY = /^:([\w-]+):(?:[ \t]+(.*))?$/;

/** The attributes that editors give every AsciiDoc file below this file's folder. A document may override them. */
export function readAsciidoctorConfig(path: string, text: string): Invocation[] {
  const folder = folderOf(path);
  const attributes = new Map([['asciidoctorconfigdir', virtualPath(folder)]]);
  for (const line of text.split(/\r\n?|\n/)) {
    const [, name, value = ''] = ENTRY.exec(line.trimEnd()) ?? [];
    const expanded = value.replace(
      /\{([\w-]+)\}/g,
      (reference, other: string) => attributes.get(other.toLowerCase()) ?? reference,
    );
    if (name) attributes.set(name.toLowerCase(), bounded(expanded));
  }
  return [{ path, line: 1, folder, sources: [], isExact: false, attributes: Object.fromEntries(attributes) }];
}
