// Looks up the values of an asciidoctor-pdf theme. Without a theme, each function gives its default, which is
// Galley's own design. `categories` is one category, or several with the most specific first.
#let settings = json("/settings.json")

#let has-theme = settings.theme != none

#let first-of(table, categories, suffix) = {
  (categories,).flatten().map(category => table.at(category + suffix, default: none)).find(value => value != none)
}

#let theme-value(categories, property, default) = {
  let value = if has-theme { first-of(settings.theme.style, categories, "-" + property) }
  if value == none { default } else { value }
}

#let theme-color(categories, property, default) = {
  let value = theme-value(categories, property, none)
  if value == none { default } else { rgb(value) }
}

/// A length, or the four sides of a box.
#let theme-length(categories, property, default) = {
  let value = theme-value(categories, property, none)
  if value == none { default }
  else if type(value) == array { ("top", "right", "bottom", "left").zip(value.map(side => side * 1pt)).to-dict() }
  else if type(value) != dictionary { value * 1pt }
  else if "em" in value { value.em * 1em }
  else { value.percent * 1% }
}

#let theme-side(categories, property, default) = {
  (left: start, center: center, right: end).at(theme-value(categories, property, ""), default: default)
}

#let theme-font(categories) = if has-theme { first-of(settings.theme.fonts, categories, "") }

/// asciidoctor-pdf adds `line-height` to the font's own spacing. A line of Galley's is 1em high without its leading.
#let theme-leading(categories, default) = if not has-theme { default } else {
  let font = theme-font((categories, "base"))
  let natural = if font == none { 1.14 } else { font.lineHeight }
  calc.max(0, natural + theme-value((categories, "base"), "line-height", 1) - 2) * 1em
}

/// A stroke for all sides or for each, from `border-color` and `border-width` or the keys with another `prefix`.
#let theme-stroke(categories, default, prefix: "border") = if not has-theme { default } else {
  let paint = theme-color(categories, prefix + "-color", theme-color((categories, "base"), "border-color", black))
  let stroke-of(width) = if width > 0pt { width + paint }
  let width = theme-length(categories, prefix + "-width", 0pt)
  if type(width) == dictionary { width.pairs().map(((side, width)) => (side, stroke-of(width))).to-dict() } else { stroke-of(width) }
}

/// The same as one stroke, for a line.
#let theme-line(categories, default, ..options) = {
  let stroke = theme-stroke(categories, default, ..options)
  if type(stroke) == dictionary { stroke.top } else { stroke }
}

/// The arguments for `block` that give a box its look. `defaults` is the look without a theme.
#let theme-box(categories, ..defaults) = if not has-theme { defaults.named() } else {(
  fill: theme-color(categories, "background-color", none),
  stroke: theme-stroke(categories, none),
  radius: theme-length(categories, "border-radius", 0pt),
  inset: theme-length(categories, "padding", defaults.named().at("inset", default: 0pt)),
)}

/// The arguments for `text` that a theme sets.
#let theme-text(categories) = if not has-theme { (:) } else {
  let (font, style) = (theme-font(categories), theme-value(categories, "font-style", none))
  let size = theme-length(categories, "font-size", if font != none and font.scale != 1 { 1em })
  (
    font: if font != none { (font.name,) + settings.fonts.body },
    size: if size != none { size * if font == none { 1 } else { font.scale } },
    fill: theme-color(categories, "font-color", none),
    weight: if style != none and style != "italic" { if style.starts-with("bold") { "bold" } else { "regular" } },
    style: if style != none and style != "bold" { if style.ends-with("italic") { "italic" } else { "normal" } },
  ).pairs().filter(((_, value)) => value != none).to-dict()
}

/// A function that styles text of a category. `defaults` are arguments for `text` that hold without a theme.
#let theme-phrase(categories, ..defaults) = if not has-theme { text.with(..defaults) } else {
  let options = theme-text(categories)
  let changes = ("text-transform", "text-decoration").map(property => (
    uppercase: upper, lowercase: lower, smallcaps: smallcaps, underline: underline, line-through: strike,
  ).at(theme-value(categories, property, ""), default: none)).filter(change => change != none)
  body => text(..options, changes.fold([#body], (body, change) => change(body)))
}

/// The same for whole paragraphs, which also have a line height and an alignment.
#let theme-lines(categories, ..defaults) = {
  let phrase = theme-phrase(categories, ..defaults)
  let side = theme-side(categories, "text-align", none)
  if not has-theme { phrase } else { body => {
    set par(leading: theme-leading(categories, none))
    set align(side) if side != none
    phrase(body)
  } }
}
