// AsciiDoc.py's system macros. Like Asciidoctor's preprocessor directives, they work within any block.
import { conditionReference } from './references.js';
import { notRun, type Unsupported } from './unsupported.js';

export type Directive =
  /** It opens or closes a conditional part, and is no line of the text. */
  | { readonly kind: 'conditional'; readonly text: string }
  /** `isRaw`: the included lines are not searched for more directives. */
  | { readonly kind: 'include'; readonly text: string; readonly isRaw: boolean }
  | { readonly kind: 'command'; readonly unsupported: Unsupported }
  /** `ifdef::name[content]`. */
  | { readonly kind: 'one-line'; readonly start: string; readonly content: string }
  | { readonly kind: 'escaped'; readonly text: string };

const MACRO = /^(\\?)(ifn?def|ifeval|endif|include1?|eval|sys2?)::([^[]*)\[(.*)\]$/;

export function readDirective(text: string): Directive | undefined {
  const [, backslash, name, target = '', content = ''] = (text.endsWith(']') && MACRO.exec(text)) || [];
  if (name === undefined) return undefined;
  const isKnownToAsciidoctor = /^(?:if|endif|include$)/.test(name);
  if (backslash) return { kind: 'escaped', text: isKnownToAsciidoctor ? text : text.slice(1) };
  if (name.startsWith('include')) {
    // {indir} is the folder of the file that is being read, which is also where a relative path starts.
    const path = target.replace(/^\{indir\}\//, '');
    return {
      kind: 'include',
      text: `include::${path}[${translateOptions(content)}]`,
      isRaw: name === 'include1',
    };
  }
  if (/\s/.test(target)) return undefined;
  if (!isKnownToAsciidoctor) return { kind: 'command', unsupported: notRun(text) };
  if (name === 'ifeval') return { kind: 'conditional', text: translateIfeval(text, content) };
  if (name !== 'endif' && content !== '') return { kind: 'one-line', start: `${name}::${target}`, content };
  // AsciiDoc.py lets an endif have another name than its ifdef, as long as the part is not skipped.
  return { kind: 'conditional', text: name === 'endif' ? 'endif::[]' : text };
}

/** `warnings=False` says that the file may be missing. `depth` also counts the included file itself. */
function translateOptions(options: string): string {
  return options
    .replace(/\bwarnings\s*=\s*False\b/, 'opts=optional')
    .replace(/(?<=\bdepth\s*=\s*"?)[1-9]\d*/, (depth) => String(Number(depth) - 1));
}

function translateIfeval(text: string, condition: string): string {
  return condition === '' ? text : `ifeval::["${conditionReference(condition)}" == "true"]`;
}

/** Keeps Asciidoctor from acting on a line that looks like one of its directives. */
export function escapeDirective(text: string): string {
  return /^(?:ifn?def|ifeval|endif|include)::\S*?\[.*\]$/.test(text) ? `\\${text}` : text;
}
