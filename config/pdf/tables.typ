// Tables.
#import "style.typ": *

#let cell = table.cell

/// asciidoctor-pdf pads a line with its leading, which a line of Galley's does not include.
#let cell-inset = if not has-theme { (x: 0.5 * size, y: 0.42 * size) } else {
  let padding = theme-length("table", "cell-padding", (top: 2pt, right: 2pt, bottom: 2pt, left: 2pt))
  let air = theme-leading("base", none) / 2
  (..padding, top: padding.top + air, bottom: padding.bottom + air)
}

/// A cell of the head or the foot, a header cell, or one in a striped row.
#let shaded-cell(kind, body, fill: none, ..options) = {
  let categories = (head: "table-head", foot: "table-foot", header: ("table-header-cell", "table-head"), stripe: "table-body-stripe").at(kind)
  let shade = theme-color(categories, "background-color", if has-theme { auto } else { wash })
  cell(fill: if fill == none { shade } else { fill }, ..options, theme-phrase(categories)(body))
}

#let both(side, height) = side + height

#let table-block(columns, ..cells, width: 100%, side: start, count: 0, head: 0, frame: "all", lines: "all") = {
  let edge = theme-line("table", 0.7pt + muted)
  let side-edge = theme-line("table", hairline)
  let grid-line = if has-theme and theme-value("table", "grid-width", none) == none { edge } else { theme-line("table", hairline, prefix: "grid") }
  let head-width = theme-length("table-head", "border-bottom-width", none)
  let head-line = if head-width == none { edge } else {
    head-width + theme-color("table-head", "border-bottom-color", theme-color(("table", "base"), "border-color", black))
  }
  set text(..theme-text("table"))
  let (ends, sides) = (frame in ("all", "ends", "topbot"), frame in ("all", "sides"))
  let (rows, cols) = (lines in ("all", "rows"), lines in ("all", "cols"))
  set par(justify: false, spacing: 0.6 * gap)
  block(width: 100%, spacing: 1.1 * gap, align(side, block(width: width, table(
    columns: columns,
    inset: cell-inset,
    fill: theme-color(("table-body", "table"), "background-color", none),
    stroke: (x, y) => (
      top: if y == 0 { if ends { edge } } else if y == head { head-line } else if rows { grid-line },
      bottom: if y < head { head-line } else if rows and ends { grid-line },
      left: if x == 0 { if sides { side-edge } } else if cols { grid-line },
      right: if sides { side-edge },
    ),
    ..cells,
    ..if ends { (table.hline(y: count, stroke: edge),) },
  ))))
}
