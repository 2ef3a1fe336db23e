// Questions that Galley asks before it sets a manual. Each answer is read from the label <answer>.

#let answer(compute) = context [#metadata(compute())<answer>]

/// The size of an image in points.
#let image-size(file) = answer(() => {
  let picture = measure(image(file))
  (width: picture.width.pt(), height: picture.height.pt())
})

/// The characters that none of the fonts has. Typst draws those as the font's "missing" glyph and says nothing,
/// so each is compared with a noncharacter, which no font has.
#let missing-characters(fonts, characters) = answer(() => {
  let shape(font, character) = (("bounds", "baseline"), ("baseline", "bounds")).map(((top, bottom)) => measure(
    text(font: font, fallback: false, top-edge: top, bottom-edge: bottom, character),
  ))
  characters.filter(character => fonts.all(font => shape(font, character) == shape(font, "\u{FDD0}")))
})
