// Tables.
#import "style.typ": *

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
