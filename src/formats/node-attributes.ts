import type { AbstractNode } from '@asciidoctor/core';

export function attributeOf(node: AbstractNode, name: string): string | undefined {
  const value: unknown = node.getAttribute(name);
  return value === null || value === undefined ? undefined : String(value);
}

export function integerOf(node: AbstractNode, name: string): number | undefined {
  const value = Number.parseInt(attributeOf(node, name) ?? '', 10);
  return Math.abs(value) < 1e9 ? value : undefined;
}
