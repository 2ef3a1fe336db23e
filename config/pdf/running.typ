// The running header and footer. Both are placed from the footer, which knows what has begun on this page.
#import "sections.typ": *

#let marginal = text.with(size: 0.8 * size, fill: muted, font: fonts.headings)

#let default-running = context {
  set par(justify: false)
  let at = running-head.get()
  let even = settings.twoSided and calc.even(here().page())
  let opens = here().page() == if at == none or at.id == none { 1 } else { place-of(at.id).page() }
  if settings.header and at != none and not opens {
    place(top, dy: -text-height() - margin.top, block(
      width: 100%, height: margin.top - calc.min(1.7 * size, 0.3 * margin.top), stroke: (bottom: hairline), inset: (bottom: 0.4 * size),
      align(bottom, marginal(grid(columns: (auto, auto), column-gutter: 1fr, at.chapter, align(end, at.section)))),
    ))
  }
  if settings.footer {
    let parts = (marginal(settings.title), marginal(fill: ink, size: 0.9 * size, counter(page).display()))
    let (near, far) = if even { parts.rev() } else { parts }
    place(top, dy: calc.min(2.2 * size, 0.35 * margin.bottom), block(width: 100%, near + h(1fr) + far))
  }
}

/// A theme's columns, by names such as "footer-recto-right".
#let running-columns = state("running-columns", (:))
#let running-content(..columns) = running-columns.update(columns.pos().to-dict())

/// Fills in the attributes that change from page to page, in the order of src/formats/pdf/theme/settings.ts.
/// Needs a context.
#let with-page-attributes(body) = {
  let at = running-head.get()
  if at == none { at = (id: none, part: none, numeral: none, chapter: settings.title, section: none) }
  let either = if at.section != none { at.section } else { at.chapter }
  let values = (
    counter(page).display(), str(counter(page).final().first()), at.chapter,
    if at.id == none { either } else { at.section }, either, at.part, at.numeral,
  )
  show regex("[\u{e0041}-\u{e0047}]"): tag => values.at(tag.text.to-unicode() - 0xe0041)
  body
}

/// The header or the footer of a theme, at the edge of the page. One without a height is not shown. Needs a context.
#let running-band(kind) = {
  let height = theme-length(kind, "height", 0pt)
  if height == 0pt or not settings.at(kind) { return }
  let face = if calc.even(counter(page).get().first()) { "verso" } else { "recto" }
  let parts = ("left", "center", "right").map(side => running-columns.final().at(kind + "-" + face + "-" + side, default: none))
  let (fill, inset, ..) = theme-box(kind)
  let line = theme-stroke(kind, none)
  if type(line) != dictionary { line = ((if kind == "header" { "bottom" } else { "top" }): line) }
  let level = (top: top, bottom: bottom).at(theme-value(kind, "vertical-align", ""), default: horizon)
  place(top, dy: if kind == "header" { -text-height() - margin.top } else { margin.bottom - height }, block(
    width: 100%, height: height, fill: fill, stroke: line, inset: inset,
    outset: (x: if fill == none { 0pt } else { calc.max(margin.left, margin.right) }),
    theme-lines(kind)(with-page-attributes(for (side, part) in (left, center, right).zip(parts) {
      if part != none { place(side + level, dy: if level == top { 0.2em } else { 0pt }, part) }
    })),
  ))
}

#let themed-running = context {
  set par(justify: false)
  let is-front-matter = page.numbering == "i"
  if not is-front-matter or theme-value("running-content", "start-at", "") in ("title", "toc") {
    running-band("header")
    running-band("footer")
  }
}

#let header-and-footer = if has-theme { themed-running } else { default-running }
