// What stands within a line.
#import "style.typ": *

#let anchor(id) = [#metadata(none)#label(id)]

/// Where an id first stands, or none. A plain link to a label would fail if that were missing, or if a table's
/// header repeated it.
#let place-of(id) = {
  let found = query(label(id))
  if found.len() > 0 { found.first().location() }
}

#let xref(id, body) = context {
  let target = place-of(id)
  if target == none { body } else { link(target, body) }
}

/// Its edges are those of the text around it, so that a line of code alone keeps the baseline of its neighbours.
#let mono = text.with(
  font: fonts.code, size: settings.codeScale * 1em, hyphenate: false, ligatures: false,
  top-edge: 0.75em / settings.codeScale, bottom-edge: -0.25em / settings.codeScale,
)

/// Text in a category of a theme that may have a background, such as a role. `options` are for `text`.
#let themed-phrase(category) = {
  let (phrase, background) = (theme-phrase(category), theme-color(category, "background-color", none))
  (body, ..options) => phrase(text(..options, if background == none { body } else {
    highlight(fill: background, top-edge: 0.95em, bottom-edge: -0.25em, extent: 0.05em, body)
  }))
}

#let link-text = if has-theme { themed-phrase("link") } else { text }

#let codespan = if not has-theme { mono } else {
  let phrase = themed-phrase("codespan")
  (body, ..options) => context {
    // The edges stay those of the text around it, as in `mono`.
    set text(font: fonts.code, hyphenate: false, ligatures: false, top-edge: 0.75 * text.size, bottom-edge: -0.25 * text.size)
    phrase(body, ..options)
  }
}

#let role(name, body) = themed-phrase("role-" + name)(body)

/// Where a word that is longer than its line may break. Unlike a zero-width space, it is not copied.
#let break-point = box()

#let big = text.with(size: 1.2em)
#let small = text.with(size: 0.85em)

#let shade(colour, body) = highlight(fill: colour, top-edge: 0.85em, bottom-edge: -0.25em, radius: 1pt, body)

#let key(body) = box(
  ..theme-box("kbd", fill: wash, stroke: hairline, radius: 2pt, inset: (x: 0.3em)), outset: (y: 0.03em), baseline: 0.25em,
  mono(fill: theme-color("kbd", "font-color", ink), body),
)

#let button(body) = box(
  stroke: 0.5pt + muted, radius: 2pt, inset: (x: 0.35em), outset: (y: 0.03em), baseline: 0.25em,
  strong(body),
)

#let callout(number, color: white, background: accent) = box(
  fill: background, radius: size, height: 0.56 * size, outset: (y: 0.13 * size),
  inset: (x: if number.len() > 1 { 0.15 * size } else { 0.235 * size }),
  align(horizon, text(
    font: fonts.code, size: 0.58 * size, weight: "bold", style: "normal", fill: color,
    top-edge: "cap-height", bottom-edge: "baseline", number,
  )),
)

#let note(id, body) = [#footnote(" " + body)#label(id)]

#let note-again(id) = xref(id, context {
  let target = place-of(id)
  super(text(fill: link-ink, if target == none { "?" } else { str(counter(footnote).at(target).first()) }))
})

/// An image, shrunk where it would leave its column or the page. One that cannot be set leaves its `alt`.
#let picture(number, alt, width: auto, height: auto, scale: 1, room: auto) = {
  let found = settings.pictures.at(number)
  if found == none { return text(fill: muted, "[" + alt + "]") }
  layout(region => {
    let room = if room == auto { text-height() - 4 * size } else { room }
    let ratio = found.width / found.height
    let wanted = if type(width) == length { width }
      else if width != auto { width * calc.min(region.width, settings.paper.width * 1pt) }
      else if height != auto { height * ratio }
      else { found.width * scale * 1pt }
    let fitted = calc.max(1pt, calc.min(wanted, region.width, room * ratio))
    image(found.file, alt: alt, width: fitted, height: fitted / ratio)
  })
}

#let inline-picture(..arguments) = box(baseline: 0.2em, picture(..arguments))

/// A word that no line end may split.
#let unbroken(word) = context box(baseline: -text.bottom-edge, word)

/// Chinese and Japanese have no italics. They mark emphasis with a dot below or above each character.
#let emphasis(body) = if not settings.hasIdeographs { emph(body) } else {
  let dot = (thickness: 0.16em, cap: "round", dash: (array: (0pt, 2em), phase: 1.5em))
  let mark = if settings.lang == "ja" { overline.with(offset: -0.98em) } else { underline.with(offset: 0.24em) }
  show regex("[\\p{Han}\\p{Hiragana}\\p{Katakana}]"): mark.with(stroke: dot, evade: false)
  emph(body)
}

/// An SVG image in the colour of the text. Needs a context.
#let inked(svg, ..options) = image(bytes(svg.replace("currentColor", text.fill.to-hex())), format: "svg", ..options)

/// The em of a formula, whose letters match those of the text in height. Needs a context.
#let formula-em() = {
  let x-height = measure(text(top-edge: "x-height", bottom-edge: "baseline", "x")).height
  calc.max(text.size, calc.min(x-height / 0.442, 1.12 * text.size))
}

/// Lengths are in ems. A formula that is wider than its column shrinks.
#let inline-formula(svg, source, width, height, depth, room) = context {
  let em = calc.min(formula-em(), room * 1pt / calc.max(width, 0.01))
  // A little of it may lie in the space between lines, so that a subscript does not push them apart.
  let slack = calc.min(0.1 * em, height * em / 4)
  box(baseline: depth * em - slack, inset: (y: -slack), inked(svg, alt: source, width: width * em, height: height * em))
}

/// An equation that `spans` the line has its number at the end of it.
#let block-formula(svg, source, width, height, depth, room, spans: false) = block(width: 100%, spacing: 1.2 * gap, layout(region => {
  let em = calc.min(formula-em(), region.width / calc.max(width, 0.01))
  let line = if spans { region.width / em } else { width }
  let svg = if spans { svg.replace(regex(" width=\"[^\"]*\""), " width=\"" + str(16 * line) + "\"", count: 1) } else { svg }
  align(center, inked(svg, alt: source, width: line * em, height: height * em))
}))

#let icon(svg, alt, width, zoom: 1, turn: 0, flip: none) = context box(baseline: zoom * 1em / 7, rotate(turn * 1deg, scale(
  x: if flip == "horizontal" { -100% } else { 100% }, y: if flip == "vertical" { -100% } else { 100% },
  inked(svg, alt: alt, width: zoom * width * 1em, height: zoom * 1em),
)))
