import type { Block, SectionHeading } from '../document/model.js';
import { numeralOf } from '../numerals.js';
import { anchorFor, labelFor, type TexContext, type TexState, withLateFootnotes } from './context.js';
import { escapeText } from './escape.js';
import { writeCopy, writeInline } from './inline.js';

const COMMANDS = ['chapter', 'section', 'subsection', 'subsubsection', 'paragraph', 'subparagraph'];

/** The sectioning commands of the document's class, from level 1. */
function commandsOf({ document }: TexState): readonly string[] {
  return document.isBook ? COMMANDS : COMMANDS.slice(1);
}

function commandFor(level: number, state: TexState): string {
  return level === 0 ? 'part' : (commandsOf(state)[level - 1] ?? 'subparagraph');
}

/** LaTeX numbers the section itself wherever its counters can give the number that the other formats show. */
export function writeSection(section: Block & SectionHeading, context: TexContext): string {
  const { state } = context;
  const command = commandFor(section.level, state);
  const setup = stepCounters(section, state);
  const short = writeCopy(section.title, context);
  return withLateFootnotes(context, (inner) => {
    const title = writeInline(section.title, inner);
    if (setup) {
      const option = title === short ? '' : `[{${short}}]`;
      return [...setup, `\\${command}${option}{${title}}${labelFor(section.id, state)}`].join('\n');
    }
    const label = section.label && `${escapeText(section.label)} `;
    const isRunningHead = section.level === 1;
    return [
      `\\${command}*{${label}${title}}${labelFor(section.id, state)}`,
      `\\addcontentsline{toc}{${command}}{${label}${short}}`,
      ...(isRunningHead ? [`\\markboth{${label}${short}}{${label}${short}}`] : []),
    ].join('\n');
  });
}

/** The commands that must come before the section for LaTeX to give it its number. Undefined if there are none. */
function stepCounters({ level, name, number }: SectionHeading, state: TexState): string[] | undefined {
  const { counters } = state;
  const commands = level === 0 ? ['part'] : commandsOf(state).slice(0, level);
  const parts = number?.split('.') ?? [];
  if (parts.length !== commands.length || level > commandsOf(state).length) return undefined;
  const isInAppendix = counters.has('appendix');
  const startsAppendix = level === 1 && name === 'appendix' && !isInAppendix;
  const format = (value: number, depth: number): string => {
    if (level === 0) return numeralOf(value, 'upperroman');
    return numeralOf(value, depth === 0 && (isInAppendix || startsAppendix) ? 'upperalpha' : 'arabic');
  };
  const own = commands.at(-1) ?? '';
  const above = commands.slice(0, -1);
  if (above.some((command, depth) => format(counters.get(command) ?? 0, depth) !== parts[depth]))
    return undefined;

  const next = startsAppendix ? 1 : (counters.get(own) ?? 0) + 1;
  const value = [next, Number(parts.at(-1))].find((each) => format(each, above.length) === parts.at(-1));
  // LaTeX has no letter for a 27th appendix.
  if (value === undefined || Number.isNaN(value) || /^[A-Z]{2}/.test(level === 0 ? '' : (parts[0] ?? '')))
    return undefined;
  if (startsAppendix) counters.set('appendix', 1);
  counters.set(own, value);
  if (level > 0) for (const below of commandsOf(state).slice(level)) counters.delete(below);
  return [
    ...(startsAppendix ? ['\\appendix'] : []),
    ...(value === next ? [] : [`\\setcounter{${own}}{${value - 1}}`]),
  ];
}

/** A heading outside the outline. LaTeX's own would start a page, or fail within a list or a table. */
export function writeHeading(heading: Block & { kind: 'heading' }, context: TexContext): string {
  const size = ['\\LARGE', '\\Large', '\\large'][heading.level] ?? '\\normalsize';
  return `\\heading{${size}}{${anchorFor(heading.id, context.state)}${writeInline(heading.title, context)}}`;
}

/**
 * `\caption` where LaTeX's counter gives the manual's own label, and otherwise `\caption*` with that label. Within
 * a table's cell, where that command would belong to the table, the caption is a paragraph.
 */
export function writeCaption(
  block: Block,
  counter: 'figure' | 'table',
  context: TexContext,
): { tex: string; isCounted: boolean } {
  const { state } = context;
  const { label = '', title = [] } = block.caption ?? {};
  const number = (state.counters.get(counter) ?? 0) + 1;
  const isCounted = label === `${state.document.attributes.get(`${counter}-caption`)} ${number}. `;
  if (isCounted) state.counters.set(counter, number);
  const text = writeInline(title, context);
  if (isCounted && !context.cellWidth) {
    const short = writeCopy(title, context);
    return {
      tex: `\\caption${short === text ? '' : `[{${short}}]`}{${text}}${labelFor(block.id, state)}`,
      isCounted,
    };
  }
  const step = isCounted ? `\\stepcounter{${counter}}` : '';
  const command = context.cellWidth ? 'blocktitle' : 'caption*';
  return { tex: `\\${command}{${step}${anchorFor(block.id, state)}${escapeText(label)}${text}}`, isCounted };
}
