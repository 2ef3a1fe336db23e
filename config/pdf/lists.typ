// Lists.
#import "blocks.typ": *

#let list-layout = (tight: false, spacing: if has-theme { theme-length("list", "item-spacing", 0pt) + theme-leading("base", none) } else { 0.6 * gap }, indent: 0.4em, body-indent: 0.6em)

#let item(body) = {
  set par(spacing: 0.6 * gap)
  body
}

#let bullets(marker, ..items) = list(..list-layout, marker: text(fill: theme-color(("ulist-marker", "list-marker"), "font-color", accent), marker), ..items.pos().map(item))

/// A list whose items have the given markers.
#let marked(markers, ..items) = enum(
  ..list-layout,
  // The empty box puts a marker that is lower than a letter on the item's baseline.
  numbering: n => box(height: 0.75em) + markers.at(n - 1),
  ..items.pos().map(item),
)

#let numbered(pattern, first, step, ..items) = marked(
  range(items.pos().len()).map(index => {
    let n = first + index * step
    let padded = if pattern == "01" and n >= 0 and n < 10 { "0" + str(n) } else { str(n) }
    text(fill: theme-color(("olist-marker", "list-marker"), "font-color", accent), if n < 1 or pattern == "01" { padded } else { numbering(pattern, n) } + ".")
  }),
  ..items,
)

#let checkbox(checked) = text(font: "DejaVu Sans Mono", fill: accent, if checked { "☑" } else { "☐" })

#let definition(term, body) = {
  block(sticky: body != none, below: if body == none { gap } else { 0.45 * gap }, ragged(theme-phrase("description-list-term")(term)))
  if body != none { block(above: 0.45 * gap, pad(..at-start(1.5 * size), body)) }
}

#let side-by-side(width, ..cells) = grid(
  columns: (width, 1fr), column-gutter: 1.2 * size, row-gutter: 0.7 * gap,
  ..cells.pos().chunks(2).map(((term, body)) => (ragged(term), body)).flatten(),
)
