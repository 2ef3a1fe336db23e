// Blocks, lists and tables.
#import "inline.typ": *

#let ragged(body) = {
  set par(justify: false)
  body
}

#let aligned(side, body) = align(side, ragged(body))

#let justified(body) = {
  set par(justify: true)
  body
}

#let caption(prefix, title) = ragged(text(size: 0.95em, {
  if prefix != none { text(fill: accent, weight: "bold", prefix) }
  emph(title)
}))

#let block-title(prefix, title) = {
  block(sticky: true, above: 1.2 * gap, caption(prefix, title))
  v(0.5 * gap, weak: true)
}

#let lead-in = block.with(width: 100%, sticky: true)

#let panel = block.with(width: 100%, radius: 3pt, inset: (x: size, y: 0.8 * size), spacing: 1.1 * gap)

#let example = panel.with(stroke: hairline)

#let sidebar(title, body) = panel(fill: wash, {
  if title != none { block(sticky: true, text(font: fonts.headings, size: 1.1em, weight: "bold", fill: accent, title)) }
  body
})

#let themed(body, background: none, color: ink, border: none, monospace: false) = panel(
  fill: background,
  stroke: if border != none { 0.5pt + border },
  ragged(text(fill: color, if monospace { mono(top-edge: 0.85em, bottom-edge: -0.25em, body) } else { body })),
)

#let admonitions = (
  note: (rgb("#1b5fa8"), "i"),
  tip: (rgb("#1f7a4d"), "✓"),
  important: (rgb("#7040a8"), "!"),
  caution: (rgb("#a85f00"), "!"),
  warning: (rgb("#b3261e"), "!"),
)

#let admonition(kind, name, body) = {
  let (colour, sign) = admonitions.at(kind, default: admonitions.note)
  panel(fill: colour.lighten(94%), stroke: (left: 2.5pt + colour), radius: 0pt, {
    block(sticky: true, below: 0.55 * gap, {
      pdf.artifact(callout(sign, background: colour))
      h(0.45em)
      text(font: fonts.headings, weight: "bold", fill: colour, name)
    })
    body
  })
}

#let quotation(body, source) = block(
  width: 100%, stroke: (left: 2pt + hairline.paint), inset: (x: 1.2 * size, y: 0.25 * size), spacing: 1.1 * gap,
  {
    body
    if source != none { block(above: 0.7 * gap, ragged(text(size: 0.92em, fill: muted, "— " + source))) }
  },
)

#let abstract(body) = pad(x: 2 * size, y: 0.4 * size, emph(body))

/// A block that is taller than a page must break after all, or its end would be lost.
#let kept-together(body) = layout(region => block(
  width: 100%, breakable: measure(body, width: region.width).height > 0.9 * text-height(), body,
))

#let rule = block(spacing: 1.6 * gap, line(length: 100%, stroke: hairline))

#let illustration(side, body, title) = block(width: 100%, breakable: false, spacing: 1.3 * gap, align(side, {
  body
  if title != none { block(above: 0.7 * gap, title) }
}))

// Code

#let code-leading = 0.3 * size

#let listing(body, background: wash, color: ink, border: none, breakable: true) = panel(
  fill: background, stroke: if border != none { 0.5pt + border }, breakable: breakable,
  inset: (x: 0.75 * size, y: 0.7 * size),
  {
    set par(justify: false, linebreaks: "simple", leading: code-leading, spacing: code-leading)
    set text(font: fonts.code, size: settings.codeScale * size, fill: color, dir: ltr)
    set text(hyphenate: false, ligatures: false, overhang: false, cjk-latin-spacing: none)
    set align(left)
    body
  },
)

/// A line that wraps, with its rest indented to `columns`.
#let long-line(columns, body) = par(hanging-indent: columns * 0.602em, body)

/// Each line is `(number, background, body)`.
#let code-rows(number-colour, ..lines) = pad(x: -0.35 * size, y: -code-leading / 2, grid(
  columns: (auto, 1fr),
  inset: (x: 0.35 * size, y: code-leading / 2),
  fill: (_, row) => lines.at(row).at(1),
  ..lines.pos().map(((number, _, body)) => (
    if number == none { grid.cell(inset: 0pt, none) }
    else { grid.cell(align: right, pdf.artifact(text(fill: number-colour, str(number)))) },
    body,
  )).flatten(),
))

// Lists

#let list-layout = (tight: false, spacing: 0.6 * gap, indent: 0.4em, body-indent: 0.6em)

#let item(body) = {
  set par(spacing: 0.6 * gap)
  body
}

#let bullets(marker, ..items) = list(..list-layout, marker: text(fill: accent, marker), ..items.pos().map(item))

/// A list whose items have the given markers.
#let marked(markers, ..items) = enum(..list-layout, numbering: n => markers.at(n - 1), ..items.pos().map(item))

#let numbered(pattern, first, step, ..items) = marked(
  range(items.pos().len()).map(index => {
    let n = first + index * step
    let padded = if pattern == "01" and n >= 0 and n < 10 { "0" + str(n) } else { str(n) }
    text(fill: accent, if n < 1 or pattern == "01" { padded } else { numbering(pattern, n) } + ".")
  }),
  ..items,
)

#let checkbox(checked) = text(font: "DejaVu Sans Mono", fill: accent, if checked { "☑" } else { "☐" })

#let definition(term, body) = {
  block(sticky: body != none, below: if body == none { gap } else { 0.45 * gap }, ragged(term))
  if body != none { block(above: 0.45 * gap, pad(..((if settings.rtl { "right" } else { "left" }): 1.5 * size), body)) }
}

#let side-by-side(width, ..cells) = grid(
  columns: (width, 1fr), column-gutter: 1.2 * size, row-gutter: 0.7 * gap,
  ..cells.pos().chunks(2).map(((term, body)) => (ragged(term), body)).flatten(),
)

// Tables

#let cell = table.cell

#let both(side, height) = side + height

#let table-block(columns, ..cells, width: 100%, side: start, count: 0, head: 0, frame: "all", lines: "all") = {
  let edge = 0.7pt + muted
  let (ends, sides) = (frame in ("all", "ends", "topbot"), frame in ("all", "sides"))
  let (rows, cols) = (lines in ("all", "rows"), lines in ("all", "cols"))
  set par(justify: false, spacing: 0.6 * gap)
  block(width: 100%, spacing: 1.1 * gap, align(side, block(width: width, table(
    columns: columns,
    inset: (x: 0.5 * size, y: 0.42 * size),
    stroke: (x, y) => (
      top: if y == 0 { if ends { edge } } else if y == head { edge } else if rows { hairline },
      bottom: if y < head { edge } else if rows and ends { hairline },
      left: if (if x == 0 { sides } else { cols }) { hairline },
      right: if sides { hairline },
    ),
    ..cells,
    ..if ends { (table.hline(y: count, stroke: edge),) },
  ))))
}
