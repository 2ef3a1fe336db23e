// The page, the covers and the title.
#import "running.typ": *

/// An image that fills the page, or none.
#let backdrop-of(number) = if number != none and settings.pictures.at(number) != none {
  image(settings.pictures.at(number).file, width: 100%, height: 100%, fit: if has-theme { "contain" } else { "cover" })
}

#let manual(body) = {
  set document(title: settings.title, author: settings.authors, keywords: settings.keywords, description: settings.description, date: none)
  set page(
    width: settings.paper.width * 1pt, height: settings.paper.height * 1pt,
    margin: if settings.twoSided { (top: margin.top, bottom: margin.bottom, inside: margin.left, outside: margin.right) } else { margin },
    numbering: "1", footer: header-and-footer, footer-descent: 0pt,
    fill: theme-color("page", "background-color", auto), background: backdrop-of(settings.backdrop),
  )
  // Without fallback, only the fonts that Galley names can reach the text.
  set text(font: fonts.body, fallback: false, size: size, fill: ink, top-edge: 0.75em, bottom-edge: -0.25em)
  set text(style: "italic") if theme-value("base", "font-style", "").ends-with("italic")
  set text(weight: "bold") if theme-value("base", "font-style", "").starts-with("bold")
  set text(lang: settings.lang, region: settings.region, dir: if settings.rtl { rtl } else { ltr }, hyphenate: settings.hyphenate)
  // Ideographs fill their whole line, and need more air.
  let leading = if settings.lang in ("zh", "ja", "ko") { 0.6em } else { 0.32em }
  set par(justify: settings.justify, leading: theme-leading("base", leading), spacing: gap)
  set align(theme-side("base", "text-align", start)) if has-theme
  show footnote.entry: set text(..theme-text("footnotes"))
  show footnote: set text(fill: link-ink, weight: "regular", style: "normal")
  set footnote.entry(separator: line(length: 25%, stroke: hairline), indent: 0pt, gap: 0.4em)
  body
}

#let first-page = counter(page).update(1)

/// A whole page that shows one image.
#let cover(number) = if settings.pictures.at(number) != none {
  page(margin: 0pt, footer: none, background: none, image(settings.pictures.at(number).file, width: 100%, height: 100%, fit: "contain"))
}

#let themed-title-page(title, subtitle, authors, revision, logo: none, backdrop: none) = page(
  footer: none, fill: theme-color(("title-page", "page"), "background-color", auto),
  background: backdrop-of(if backdrop == none { settings.backdrop } else { backdrop }),
  {
    set par(justify: false, spacing: 0pt)
    let part(name, body) = {
      let category = "title-page-" + name
      if body in (none, "") or theme-value(category, "display", none) == "none" { return }
      v(theme-length(category, "margin-top", 0pt))
      block(width: 100%, spacing: 0pt, theme-lines((category, "title-page"))(pad(y: 0.15em, body)))
      v(theme-length(category, "margin-bottom", 0pt))
    }
    if logo != none { place(top, dy: theme-length("title-page-logo", "top", 0pt), block(width: 100%, logo)) }
    place(top, dy: theme-length("title-page-title", "top", 0pt), block(width: 100%, {
      part("title", title)
      part("subtitle", subtitle)
      part("authors", authors.join(", "))
      part("revision", revision.join(", "))
    }))
  },
)

#let title-page(title, subtitle, authors, revision, logo: none, backdrop: none) = {
  if has-theme { return themed-title-page(title, subtitle, authors, revision, logo: logo, backdrop: backdrop) }
  let background = if backdrop-of(backdrop) != none { backdrop-of(backdrop) }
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

#let themed-title-block(title, subtitle, authors, revision) = {
  set align(center)
  themed-headline(0, none, (title, subtitle).filter(part => part != none).join(": "), side: center)
  for line in (authors, revision) { if line.len() > 0 { block(width: 100%, spacing: 0.6 * gap, line.join(", ")) } }
  v(gap, weak: true)
}

#let title-block(title, subtitle, authors, revision) = if has-theme { themed-title-block(title, subtitle, authors, revision) } else { block(
  width: 100%, below: 1.8 * size, stroke: (bottom: 0.8pt + accent), inset: (bottom: size),
  {
    set par(justify: false, leading: 0.2em, spacing: 0.6 * size)
    block(below: size, display(size: 2.4 * size, fill: accent, title))
    if subtitle != none { block(below: size, display(size: 1.5 * size, weight: "regular", fill: muted, subtitle)) }
    if authors.len() > 0 { block(authors.join(" · ")) }
    if revision.len() > 0 { block(text(fill: muted, revision.join(" · "))) }
  },
) }
