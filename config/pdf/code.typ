// Listings.
#import "blocks.typ": *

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
