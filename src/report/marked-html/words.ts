import { diffArrays } from 'diff';
import { type ChildNode, Element } from 'domhandler';
import { prepend, removeElement } from 'domutils';
import type { Block } from './blocks.js';
import type { Drawings } from './drawings.js';

/** A run of text that both versions have, or only one of them. */
export interface Run {
  readonly kind: 'same' | 'ins' | 'del';
  readonly text: string;
}

const MAX_EDITS = 400;

/** How one block became another, or undefined where so little is kept that it reads better as a new one. */
export function compareWords(before: Block, after: Block): Run[] | undefined {
  if (before.element.name !== after.element.name || !after.text) return undefined;
  const isPreformatted = after.element.name === 'pre';
  const parts = diffArrays(wordsOf(before.text), wordsOf(after.text), {
    maxEditLength: MAX_EDITS,
    comparator: (a, b) => a === b || (!isPreformatted && !a.trim() && !b.trim()),
  });
  if (!parts) return undefined;
  const runs = parts.map(({ added, removed, value }): Run => {
    const kind = added ? 'ins' : removed ? 'del' : 'same';
    return { kind, text: value.join('') };
  });
  const kept = runs.reduce(
    (sum, { kind, text }) => sum + (kind === 'same' ? countVisibleCharacters(text) : 0),
    0,
  );
  return kept * 3 >= Math.min(countVisibleCharacters(before.text), countVisibleCharacters(after.text))
    ? joinPhrases(runs)
    : undefined;
}

/** Scripts that are written without spaces are compared by the character. */
function wordsOf(text: string): string[] {
  return text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}_]+|\s+|./gsu) ?? [];
}

function countVisibleCharacters(text: string): number {
  return text.replace(/\s/g, '').length;
}

/** Joins changed words that have only a space between them, so that they read as a phrase. */
function joinPhrases(runs: readonly Run[]): Run[] {
  const joined: Run[] = [];
  let edit = { del: '', ins: '' };
  const endEdit = (): void => {
    for (const kind of ['del', 'ins'] as const) if (edit[kind]) joined.push({ kind, text: edit[kind] });
    edit = { del: '', ins: '' };
  };
  runs.forEach(({ kind, text }, index) => {
    if (kind !== 'same') edit[kind] += text;
    else if (text === ' ' && edit.del && edit.ins && index < runs.length - 1) {
      edit = { del: `${edit.del} `, ins: `${edit.ins} ` };
    } else {
      endEdit();
      joined.push({ kind, text });
    }
  });
  endEdit();
  return joined;
}

/** Marks the runs in the block's text, and keeps its links and highlighting. */
export function markWords(block: Block, runs: readonly Run[], drawings: Drawings): void {
  const pending = runs.toReversed();
  for (const { node, data } of block.texts) {
    let left = data.length;
    for (let run = pending.at(-1); run && (left > 0 || run.kind === 'del'); run = pending.at(-1)) {
      pending.pop();
      const length = run.kind === 'del' ? run.text.length : Math.min(left, run.text.length);
      if (length < run.text.length) pending.push({ ...run, text: run.text.slice(length) });
      if (run.kind !== 'del') left -= length;
      const nodes = drawings.nodesOf(run.text.slice(0, length));
      for (const part of run.kind === 'same' ? nodes : [markElement(run.kind, nodes)]) prepend(node, part);
    }
    removeElement(node);
  }
}

export function markElement(name: 'ins' | 'del', children: ChildNode[], className = 'galley'): Element {
  return new Element(name, { class: className }, children);
}
