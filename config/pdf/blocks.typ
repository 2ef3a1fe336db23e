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
  panel(fill: colour.lighten(94%), stroke: at-start(2.5pt + colour), radius: 0pt, {
    block(sticky: true, below: 0.55 * gap, {
      pdf.artifact(callout(sign, background: colour))
      h(0.45em)
      text(font: fonts.headings, weight: "bold", fill: colour, name)
    })
    body
  })
}

#let quotation(body, source) = block(
  width: 100%, stroke: at-start(2pt + hairline.paint), inset: (x: 1.2 * size, y: 0.25 * size), spacing: 1.1 * gap,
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
