import { expect, test } from 'vitest';
import { NO_CACHE } from '../../src/cache/cache.js';
import { drawFigure, FIGURE_LIMITS } from '../../src/figures/draw.js';
import type { Picture } from '../../src/figures/drawing.js';
import { toPicture } from '../../src/figures/svg.js';
import { build } from '../formats/build.js';
import { diagramsIn, drawn, memoryCache } from './support.js';

const ACTIVE =
  /<script|<foreignObject|<iframe|<set|<animate|\son\w+="|href="(?!#|https:\/\/example\.org\/link)|url\((?!#)|@import/i;

test('SVG keeps what it draws, and loses what runs or fetches', () => {
  const { svg, width, height } = toPicture(`<?xml version="1.0"?><!DOCTYPE svg>
<svg width="72pt" height="1in" onload="run()"><script>run()</script>
<style>@import "other.css"; a { fill: u\\rl(other.png); stroke: url( 'other.png' ) } b { fill: url(#0) }</style>
<foreignObject><iframe src="other.html"/></foreignObject>
<a href="javascript:run()"><rect id="0" width="1" onclick="run()"><set attributeName="onclick" to="run()"/></rect></a>
<a href="https://example.org/link"><use href="other.svg#a"/><use href="#0"/></a><image href="other.png"/>
<title><![CDATA[</title><script>run()</script>]]></title></svg>`) as Picture;
  expect(svg).not.toMatch(ACTIVE);
  expect(svg).toContain('<g><rect id="_0" width="1"/></g>');
  expect(svg).toContain('<use xlink:href="#_0"/>');
  expect([width, height]).toEqual([96, 96]);
});

test('no renderer lets its source put a script into a page', async () => {
  const block = (style: string, body: string) => `[${style},opts=inline]\n....\n${body}\n....\n\n`;
  const { text, findings } = await build(
    'html',
    block('graphviz', 'digraph { a [URL="javascript:run()", label="<script>run()</script>"] }') +
      block('mermaid', 'flowchart LR\n A["<script>run()</script>"]\n click A "javascript:run()"') +
      block('plantuml', 'A -> B : [[javascript:run() <script>]]') +
      block(
        'wavedrom',
        `{ signal: [{ name: ['script', 'run()'] }], head: { text: ['tspan', { onclick: 'run()' }, 'x'] } }`,
      ) +
      'latexmath:[\\href{javascript:run()}{x} \\style{background:url(other.png)}{y} \\text{</title><script>}]\n',
  );
  const pictures = text.match(/<svg.*?<\/svg>/gs) ?? [];
  expect(findings).toEqual([]);
  expect(pictures).toHaveLength(5);
  expect(pictures.join('').replace(/aria-label="[^"]*"|<title>[^<]*/g, '')).not.toMatch(ACTIVE);
  expect(text).not.toContain('<script');
});

test('a figure has the same bytes whatever was drawn before it, and shows no clock', {
  tags: ['slow'],
}, async () => {
  const year = new Date().getFullYear();
  const sources = [
    ['mermaid', `gantt\ndateFormat YYYY\nsection A\nWork :${year - 1}, ${year + 2}`],
    ['mermaid', 'gitGraph\ncommit\ncommit'],
    ['plantuml', '@startuml\nclass A #red/blue\nA --> B : %date("yyyy") %random(1000)\n@enduml'],
    [
      'graphviz',
      'graph { layout=fdp; a -- b -- c [color="red:blue"]; a [style=filled, fillcolor="red:blue"] }',
    ],
    ['wavedrom', "{ signal: [{ name: 'a', wave: 'p.' }], config: { hscale: 2 } }"],
    ['wavedrom', "{ signal: [{ name: 'b', wave: '01' }] }"],
  ] as const;
  const drawAll = async (order: readonly (typeof sources)[number][]) => {
    const svgs = [];
    for (const [renderer, source] of order) svgs.push((await drawn(renderer, source)).svg);
    return svgs;
  };
  const first = await drawAll(sources);
  expect((await drawAll(sources.toReversed())).toReversed()).toEqual(first);
  expect(first[0]).not.toContain('today');
  expect(first[2]).toContain('1970');
});

test('a figure that takes too long is stopped and not remembered, and the next is drawn', {
  tags: ['slow'],
}, async () => {
  const cache = memoryCache();
  const endless = {
    renderer: 'plantuml',
    source: '@startuml\n!while 1\n!$a = 1\n!endwhile\n@enduml',
    options: {},
  } as const;
  expect(await drawFigure(cache, endless, { ...FIGURE_LIMITS, seconds: 0.2 })).toEqual({
    failure: 'limit',
    reason: 'it takes more than 0.2 s',
  });
  expect(cache.written).toEqual([]);
  expect(diagramsIn((await build('html', '[ditaa]\n+--+\n')).text)).toHaveLength(1);
});

test('a figure that needs too much memory is stopped', { tags: ['slow'] }, async () => {
  const huge = {
    renderer: 'wavedrom',
    source: '{ reg: [{ bits: 1e7 }] }',
    options: {},
  } as const;
  expect(await drawFigure(NO_CACHE, huge, { ...FIGURE_LIMITS, memory: 64 * 2 ** 20 })).toEqual({
    failure: 'limit',
    reason: 'it needs more than 64 MiB of memory',
  });
});
