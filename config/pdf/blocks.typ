// Paragraphs, boxes and figures.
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

#let caption(prefix, title) = if has-theme { ragged(theme-lines("caption")(prefix + title)) } else { ragged(text(size: 0.95em, {
  if prefix != none { text(fill: accent, weight: "bold", prefix) }
  emph(title)
})) }

#let block-title(prefix, title) = {
  block(sticky: true, width: 100%, above: 1.2 * gap, align(theme-side("caption", "align", start), caption(prefix, title)))
  v(0.5 * gap, weak: true)
}

#let lead-in = block.with(width: 100%, sticky: true)

#let panel-inset = (x: size, y: 0.8 * size)
#let panel = block.with(width: 100%, radius: 3pt, inset: panel-inset, spacing: if has-theme { 0.85 * gap } else { 1.1 * gap })

#let example(body) = panel(..theme-box("example", stroke: hairline, inset: panel-inset), theme-lines("example")(body))

#let sidebar(title, body) = panel(..theme-box("sidebar", fill: wash, inset: panel-inset), theme-lines("sidebar")({
  let heading = theme-lines("sidebar-title", size: 1.1em, weight: "bold", fill: accent)
  if title != none { block(sticky: true, width: 100%, text(font: fonts.headings, heading(title))) }
  body
}))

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

/// The colours that asciidoctor-pdf gives the icons.
#let icon-colours = (note: "#19407c", tip: "#111111", important: "#bf0000", caution: "#bf3400", warning: "#bf6900")

/// As asciidoctor-pdf has it: the label or icon beside the text, with a line between them.
#let themed-admonition(kind, name, body) = {
  let (category, found) = ("admonition-icon-" + kind, settings.admonitionIcons.at(kind, default: none))
  let label = if found == none { theme-phrase(("admonition-label-" + kind, "admonition-label"))(name) } else {
    let fill = theme-color(category, "stroke-color", rgb(icon-colours.at(kind)))
    box(width: 36pt, align(center, text(size: theme-length(category, "size", 24pt), fill: fill, icon(found.svg, kind, found.width))))
  }
  let (inset, ..frame) = theme-box("admonition", inset: (top: 4pt, right: 12pt, bottom: 4pt, left: 12pt))
  let rule = theme-length("admonition-column-rule", "width", 0pt)
  panel(..frame, inset: 0pt, grid(
    columns: (auto, 1fr), inset: inset,
    grid.cell(align: center + horizon, label),
    grid.vline(stroke: if rule > 0pt { rule + theme-color("admonition-column-rule", "color", hairline.paint) }),
    grid.cell(align: horizon, theme-lines("admonition")(body)),
  ))
}

#let admonition(kind, name, body) = {
  if has-theme { return themed-admonition(kind, name, body) }
  let (colour, sign) = admonitions.at(kind, default: admonitions.note)
  panel(fill: colour.lighten(94%), stroke: at-start(2.5pt + colour), radius: 0pt, {
    block(sticky: true, below: 0.55 * gap, {
      pdf.artifact(callout(sign, background: colour))
      h(0.45em)
      text(font: fonts.headings, weight: "bold", fill: colour, name)
    })
    body
  })
}

#let quote-box = {
  let look = theme-box("quote", stroke: none, inset: (x: 1.2 * size, y: 0.25 * size))
  let bar = theme-length("quote", "border-left-width", if has-theme { 0pt } else { 2pt })
  if look.stroke == none and bar > 0pt { look.stroke = at-start(bar + theme-color("quote", "border-color", hairline.paint)) }
  look
}

#let quotation(body, source) = block(
  width: 100%, spacing: 1.1 * gap, ..quote-box,
  {
    theme-lines("quote")(body)
    if source != none { block(above: 0.7 * gap, ragged(theme-lines("quote-cite", size: 0.92em, fill: muted)("— " + source))) }
  },
)

#let abstract(body) = pad(x: 2 * size, y: 0.4 * size, if has-theme { theme-lines("abstract")(body) } else { emph(body) })

/// A block that is taller than a page must break after all, or its end would be lost.
#let kept-together(body) = layout(region => block(
  width: 100%, breakable: measure(body, width: region.width).height > 0.9 * text-height(), body,
))

#let rule = {
  let stroke = theme-line("thematic-break", hairline)
  block(spacing: 1.6 * gap, if stroke != none { line(length: 100%, stroke: stroke) })
}

#let illustration(side, body, title) = block(width: 100%, breakable: false, spacing: 1.3 * gap, align(side, {
  body
  if title != none { block(above: 0.7 * gap, title) }
}))
