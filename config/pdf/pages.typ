// The page, the covers and the title.
#import "sections.typ": *

#let marginal = text.with(size: 0.8 * size, fill: muted, font: fonts.headings)

/// The running head is placed from the footer, which knows what has begun on this page.
#let header-and-footer = context {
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

#let manual(body) = {
  set document(title: settings.title, author: settings.authors, keywords: settings.keywords, description: settings.description, date: none)
  set page(
    width: settings.paper.width * 1pt, height: settings.paper.height * 1pt,
    margin: if settings.twoSided { (top: margin.top, bottom: margin.bottom, inside: margin.left, outside: margin.right) } else { margin },
    numbering: "1", footer: header-and-footer, footer-descent: 0pt,
  )
  // Without fallback, only the fonts that Galley names can reach the text.
  set text(font: fonts.body, fallback: false, size: size, fill: ink, top-edge: 0.75em, bottom-edge: -0.25em)
  set text(lang: settings.lang, region: settings.region, hyphenate: settings.hyphenate)
  // Ideographs fill their whole line, and need more air.
  let leading = if settings.lang in ("zh", "ja", "ko") { 0.6em } else { 0.32em }
  set par(justify: settings.justify, leading: leading, spacing: gap)
  show footnote: set text(fill: accent, weight: "regular", style: "normal")
  set footnote.entry(separator: line(length: 25%, stroke: hairline), indent: 0pt, gap: 0.4em)
  body
}

#let first-page = counter(page).update(1)

/// A whole page that shows one image.
#let cover(number) = if settings.pictures.at(number) != none {
  page(margin: 0pt, footer: none, image(settings.pictures.at(number).file, width: 100%, height: 100%, fit: "contain"))
}

#let title-page(title, subtitle, authors, revision, logo: none, backdrop: none) = {
  let backdrop = if backdrop != none { settings.pictures.at(backdrop) }
  let background = if backdrop != none { image(backdrop.file, width: 100%, height: 100%) }
    else { place(top, rect(width: 100%, height: 1.3 * size, fill: accent)) }
  page(footer: none, background: background, {
    set par(justify: false, leading: 0.2em)
    v(2fr)
    if logo != none { block(width: 100%, below: 3 * size, logo) }
    block(display(size: calc.min(3.1 * size, settings.paper.width * 0.06pt), fill: accent, title))
    if subtitle != none { block(above: 1.2 * size, display(size: 1.8 * size, weight: "regular", fill: muted, subtitle)) }
    block(spacing: 2 * size, line(length: 5 * size, stroke: 2pt + accent))
    for author in authors { block(spacing: 0.6 * size, text(size: 1.4 * size, author)) }
    v(4fr)
    for line in revision { block(spacing: 0.5 * size, text(size: 1.1 * size, fill: muted, line)) }
  })
}

#let title-block(title, subtitle, authors, revision) = block(
  width: 100%, below: 1.8 * size, stroke: (bottom: 0.8pt + accent), inset: (bottom: size),
  {
    set par(justify: false, leading: 0.2em, spacing: 0.6 * size)
    block(below: size, display(size: 2.4 * size, fill: accent, title))
    if subtitle != none { block(below: size, display(size: 1.5 * size, weight: "regular", fill: muted, subtitle)) }
    if authors.len() > 0 { block(authors.join(" · ")) }
    if revision.len() > 0 { block(text(fill: muted, revision.join(" · "))) }
  },
)
