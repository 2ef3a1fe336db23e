import { type PdfContext, warn } from './context.js';
import type { Reply, Typesetter } from './typesetter.js';
import { Code, call, sequence } from './typst.js';
import type { TopLevelBlock } from './typst-document.js';
import { breakLongWords } from './word-breaks.js';

const PREAMBLE = '#import "/manual.typ": *\n#show: manual\n';

/** Typesets the document. If Typst refuses it, the blocks at fault are found, reported and set as plain text. */
export async function typeset(
  context: PdfContext,
  settings: object,
  typesetter: Typesetter,
): Promise<Buffer> {
  const { blocks } = context.draft;
  const sources = new Map(
    blocks.map((block) => [block, block.code instanceof Code ? block.code : block.code()]),
  );

  typesetter.addFile('/settings.json', Buffer.from(JSON.stringify(settings)));

  function attempt(some: readonly TopLevelBlock[]): Promise<Reply<Buffer>> {
    return typesetter.pdf(PREAMBLE + some.map((block) => `#${sources.get(block)?.source}\n`).join(''));
  }

  /** Halves the blocks until one fails alone. */
  async function replaceFailing(some: readonly TopLevelBlock[]): Promise<void> {
    const reply = await attempt(some);
    const [first] = some;
    if (!('error' in reply) || !first) return;
    if (some.length > 1) {
      await replaceFailing(some.slice(0, some.length >> 1));
      return replaceFailing(some.slice(some.length >> 1));
    }
    warn(
      { ...context, node: first.node },
      {
        problem: `Typst cannot set this block (${reply.error}), so the PDF has it as plain text.`,
        advice: `Simplify it.`,
      },
    );
    sources.set(first, renderAsPlainText(first, context));
  }

  let reply = await attempt(blocks);
  if ('error' in reply) {
    const bare = await attempt([]);
    if (!('error' in bare)) await replaceFailing(blocks);
    reply = await attempt(blocks);
  }
  if ('error' in reply) throw new Error(`Typst says: ${reply.error}.`);
  for (const warning of new Set(reply.warnings)) warn(context, { problem: `Typst warns: ${warning}.` });
  return removeUnwanted(reply.value);
}

function renderAsPlainText({ anchors, words }: TopLevelBlock, context: PdfContext): Code {
  const text = breakLongWords(words.filter(Boolean).join(' '), [], context);
  return sequence([...anchors.map((id) => call('anchor', [id])), text, call('parbreak', [])]);
}

/** What to remove from the PDF. The parts in capture groups are kept. */
const UNWANTED = [
  // No derived file holds a tool's version.
  ['/Creator (Typst', /^(\/Creator \(Typst) [\d.]+(\))/],
  ['<xmp:CreatorTool>', /^(<xmp:CreatorTool>Typst) [\d.]+(<\/xmp:CreatorTool>)/],
  // This is the default, and Poppler 22 calls it a syntax error.
  ['/Suspects false', /^\/Suspects false/],
] as const;

/** Spaces fill up what is taken out, so that the file's offsets stay true. */
export function removeUnwanted(pdf: Buffer): Buffer {
  for (const [start, pattern] of UNWANTED) {
    const at = pdf.lastIndexOf(start);
    const [whole, ...kept] = pattern.exec(pdf.toString('latin1', at, at + 80)) ?? [];
    if (whole) pdf.write(kept.join('').padEnd(whole.length), at, 'latin1');
  }
  return pdf;
}
