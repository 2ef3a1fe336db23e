// The measures and colours that the other files share. Galley supplies settings.json for each manual.
#let settings = json("/settings.json")

#let fonts = settings.fonts
#let size = settings.fontSize * 1pt
#let margin = settings.margins.pairs().map(((side, points)) => (side, points * 1pt)).to-dict()

/// Needs a context, since a page break may turn the page.
#let text-height() = (if page.flipped { page.width } else { page.height }) - margin.top - margin.bottom

#let ink = rgb("#1d2329")
#let muted = rgb("#5f6b7a")
#let accent = rgb("#1b4f8a")
#let code-ink = rgb("#8a2846")
#let wash = rgb("#f3f5f8")
#let hairline = 0.5pt + rgb("#c9d1db")

/// An inset or stroke on the side where lines start.
#let at-start(value) = if settings.rtl { (right: value) } else { (left: value) }

/// The space between two blocks.
#let gap = 0.85 * size
