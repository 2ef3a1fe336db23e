// The measures and colours that the other files share. Galley supplies settings.json for each manual.
#import "theme.typ": *

#let fonts = settings.fonts
#let size = settings.fontSize * 1pt
#let margin = settings.margins.pairs().map(((side, points)) => (side, points * 1pt)).to-dict()

/// Needs a context, since a page break may turn the page.
#let text-height() = (if page.flipped { page.width } else { page.height }) - margin.top - margin.bottom

#let ink = theme-color("base", "font-color", rgb("#1d2329"))
#let muted = rgb("#5f6b7a")
#let accent = if has-theme { ink } else { rgb("#1b4f8a") }
#let link-ink = theme-color("link", "font-color", accent)
#let code-ink = if has-theme { theme-color("codespan", "font-color", ink) } else { rgb("#8a2846") }
#let wash = rgb("#f3f5f8")
#let hairline = 0.5pt + theme-color("base", "border-color", rgb("#c9d1db"))

/// An inset or stroke on the side where lines start.
#let at-start(value) = if settings.rtl { (right: value) } else { (left: value) }

/// The space between two blocks.
#let gap = if has-theme { theme-length(("prose", "block"), "margin-bottom", 0pt) + theme-leading("base", none).em * size } else { 0.85 * size }
