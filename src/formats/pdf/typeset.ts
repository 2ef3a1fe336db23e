import { type PdfContext, warn } from './context.js';
import type { Reply, Typesetter } from './typesetter.js';
import { Code, call, sequence } from './typst.js';
import type { TopLevelBlock } from './typst-document.js';
import { breakLongWords } from './word-breaks.js';

const PREAMBLE = '#import "/manual.typ": *\n#show: manual\n';

/** Sets the draft. Where Typst refuses it, the passages at fault are found, reported and set as plain text. */
export async function typeset(scope: PdfContext, settings: object, typesetter: Typesetter): Promise<Buffer> {
  const { passages } = scope.draft;
  const codes = new Map(
    passages.map((block) => [block, block.code instanceof Code ? block.code : block.code()]),
  );

  typesetter.addFile('/settings.json', Buffer.from(JSON.stringify(settings)));

  function attempt(some: readonly TopLevelBlock[]): Promise<Reply<Buffer>> {
    return typesetter.pdf(PREAMBLE + some.map((block) => `#${codes.get(block)?.source}\n`).join(''));
  }

  /** Halves the passages until one fails alone. */
  async function mend(some: readonly TopLevelBlock[]): Promise<void> {
    const reply = await attempt(some);
    const [first] = some;
    if (!('error' in reply) || !first) return;
    if (some.length > 1) {
      await mend(some.slice(0, some.length >> 1));
      return mend(some.slice(some.length >> 1));
    }
    warn(
      { ...scope, node: first.node },
      `Typst cannot set this block (${reply.error}), so the PDF has it as plain text. Simplify it.`,
    );
    codes.set(first, plainly(first, scope));
  }

  let reply = await attempt(passages);
  if ('error' in reply) {
    const bare = await attempt([]);
    if (!('error' in bare)) await mend(passages);
    reply = await attempt(passages);
  }
  if ('error' in reply) throw new Error(`Typst says: ${reply.error}.`);
  for (const warning of new Set(reply.warnings)) warn(scope, `Typst warns: ${warning}.`);
  return tidied(reply.value);
}

function plainly({ anchors, words }: TopLevelBlock, scope: PdfContext): Code {
  const text = breakLongWords(words.filter(Boolean).join(' '), [], scope);
  return sequence([...anchors.map((id) => call('anchor', [id])), text, call('parbreak', [])]);
}

/** What to take out of the file: what the groups match stays. */
const UNWANTED = [
  // No derived file holds a tool's version.
  ['/Creator (Typst', /^(\/Creator \(Typst) [\d.]+(\))/],
  ['<xmp:CreatorTool>', /^(<xmp:CreatorTool>Typst) [\d.]+(<\/xmp:CreatorTool>)/],
  // This is the default, and Poppler 22 calls it a syntax error.
  ['/Suspects false', /^\/Suspects false/],
] as const;

/** Spaces fill up what is taken out, so that the file's offsets stay true. */
function tidied(pdf: Buffer): Buffer {
  for (const [start, pattern] of UNWANTED) {
    const at = pdf.lastIndexOf(start);
    const [whole, ...kept] = pattern.exec(pdf.toString('latin1', at, at + 80)) ?? [];
    if (whole) pdf.write(kept.join('').padEnd(whole.length), at, 'latin1');
  }
  return pdf;
}
