// Headings, and the two lists that point into the text: the contents and the index.
#import "inline.typ": *

/// What the running head names: the chapter, its id, and the section within it.
#let running-head = state("running-head", none)

#let display = text.with(font: fonts.headings, weight: "bold", hyphenate: false)

#let heading-styles = (
  part: (number, title) => block(width: 100%, above: 0pt, below: 3 * size, inset: (top: settings.paper.height * 0.22pt), {
    if number != none { block(below: 1.2 * size, display(size: 1.6 * size, weight: "regular", fill: muted, number)) }
    block(display(size: 2.9 * size, fill: accent, title))
    block(above: 1.5 * size, line(length: 5 * size, stroke: 2pt + accent))
  }),
  chapter: (number, title) => block(
    width: 100%, sticky: true, below: 1.7 * size, stroke: (bottom: 0.8pt + accent), inset: (top: size, bottom: 0.9 * size),
    display(size: 2.1 * size, fill: accent, {
      if number != none { text(fill: muted, weight: "regular", number + " ") }
      title
    }),
  ),
)

/// `rank` is 0 for a part or an article's title, which a theme calls h1.
#let themed-headline(rank, number, title, side: none, categories: ()) = {
  let categories = (categories, "heading-h" + str(calc.min(rank + 1, 6)), "heading")
  let (stroke, inset, ..) = theme-box(categories)
  let air = theme-leading(categories, none).em / 2 * theme-length(categories, "font-size", size)
  set par(justify: false)
  block(
    sticky: true, width: 100%, stroke: stroke, inset: inset,
    above: gap + air + theme-length(categories, "margin-top", 0pt), below: 2 * air + theme-length(categories, "margin-bottom", 0pt),
    text(hyphenate: false, theme-lines(categories)({
      set align(side) if side != none
      if number != none { number + " " }
      title
    })),
  )
}

#let headline(rank, number, title) = {
  if has-theme { return themed-headline(rank, number, title) }
  let scale = (1.9, 1.6, 1.35, 1.15, 1.03, 0.95).at(calc.min(rank, 5))
  block(sticky: true, above: (0.75 + 0.7 * scale) * size, below: 0.7 * size, {
    set par(justify: false)
    display(size: scale * size, fill: if rank < 3 { accent } else { ink }, {
      if number != none { text(fill: muted, weight: "regular", number + " ") }
      title
    })
  })
}

#let new-page = pagebreak(weak: true, to: if settings.twoSided { "odd" })

/// `look` is "part", "chapter", "hidden" or the rank of a plain heading.
#let titled(look, number, title, categories) = {
  set par(justify: false, leading: 0.25em)
  if has-theme and look in heading-styles.keys() { themed-headline(if look == "part" { 0 } else { 1 }, number, title, categories: categories) }
  else if type(look) == int { headline(look, number, title) } else if look in heading-styles { heading-styles.at(look)(number, title) }
}

/// `name` is the plain text for the bookmark and the running head.
#let section(id, name, number, title, look: 1, depth: 1, bookmarked: true, heads: none, categories: ()) = {
  if heads == "chapter" { running-head.update(old => (
    id: if look in ("part", "chapter") { id }, chapter: name, section: none,
    part: if look == "part" { name } else if old != none { old.part },
    numeral: if number != none { number.trim(regex("[.:]"), at: end).split(" ").last() },
  )) }
  if heads == "section" { running-head.update(old => if old != none { (..old, section: name) }) }
  show heading: _ => titled(look, number, title, categories)
  [#heading(level: depth, outlined: false, bookmarked: bookmarked, name)#label(id)]
}

#let page-at(target) = str(counter(page).at(target).first())

#let after-contents = {
  new-page
  running-head.update(none)
}

#let contents-entry(id, indent, kind, number, title) = {
  let weight = if kind == "section" { "regular" } else { "bold" }
  let above = (part: 1.5, chapter: 0.85, section: 0.4).at(kind) * size
  set par(justify: false, hanging-indent: 1.5em)
  set text(weight: weight, fill: if kind == "part" { accent } else { ink }, size: if kind == "part" { 1.15 * size } else { size })
  let categories = ("toc-h" + str(if kind == "part" { 1 } else { indent + 2 }), "toc")
  set text(..(weight: "regular", size: size) + theme-text(categories)) if has-theme
  block(above: theme-leading(categories, above), below: 0pt, sticky: kind == "part", inset: at-start(indent * theme-length("toc", "indent", 1.3 * size)), par(xref(id, {
    if number != none { number + " " }
    title
    box(width: 1fr, inset: at-start(0.4em), if kind != "part" {
      line(length: 100%, stroke: (paint: theme-color("toc-dot-leader", "font-color", muted), thickness: 0.8pt, cap: "round", dash: (0pt, 4pt)))
    })
    sym.wj
    box(width: 2 * size, baseline: 0.25em, align(end, context {
      let target = place-of(id)
      if target != none { page-at(target) }
    }))
  })))
}

#let index-letter(letter) = block(sticky: true, above: 1.3 * size, below: 0.5 * size, display(size: 1.25 * size, fill: accent, letter))

#let index-entry(depth, term, ids, rest) = block(above: 0.32 * size, below: 0pt, inset: at-start(depth * size), par(
  justify: false, hanging-indent: 2 * size,
  {
    term
    context for target in ids.map(place-of).filter(target => target != none).dedup(key: page-at) {
      ", " + link(target, text(fill: link-ink, page-at(target)))
    }
    rest
  },
))

#let index(body) = columns(2, gutter: 2 * size, text(size: 0.92em, body))

#let index-pointer(words, terms) = " (" + emph(words) + " " + terms.join("; ") + ")"
