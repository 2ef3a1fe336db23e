// Listings.
#import "blocks.typ": *

#let code-size = settings.codeScale * size
#let code-leading = if has-theme { theme-leading("code", none).em * code-size } else { 0.3 * size }

#let code-box = theme-box("code", inset: (x: 0.75 * size, y: 0.7 * size))

/// The colours are those of the highlighting theme. Where that is the `plain` one, the PDF's theme overrides them.
#let listing(body, background: wash, color: ink, border: none, breakable: true, plain: false) = panel(
  ..code-box, breakable: breakable,
  ..if not (plain and has-theme) { (fill: background, stroke: if border != none { 0.5pt + border }) },
  {
    set par(justify: false, linebreaks: "simple", leading: code-leading, spacing: code-leading)
    set text(font: fonts.code, size: code-size, fill: if plain { theme-color("code", "font-color", color) } else { color }, dir: ltr)
    set text(hyphenate: false, ligatures: false, overhang: false, cjk-latin-spacing: none)
    set align(left)
    body
  },
)

/// A line that wraps, with its rest indented to `columns`.
#let long-line(columns, body) = par(hanging-indent: columns * settings.codeAdvance * 1em, body)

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
