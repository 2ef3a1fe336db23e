# The values of asciidoctor-pdf's "default" theme, as far as Galley reads them or other themes refer to them.
vertical-rhythm: 12
horizontal-rhythm: 12
page:
  {
    background-color: FFFFFF,
    layout: portrait,
    size: A4,
    margin: [36, 48.24, 48.24, 48.24],
    margin-inner: 54,
    margin-outer: 42.48,
  }
base:
  text-align: justify
  font-color: "333333"
  font-family: Noto Serif
  font-size: 10.5
  font-size-large: 13
  font-size-small: 9
  font-size-min: 7.875
  font-style: normal
  line-height: 1.143
  line-height-length: 12
  border-color: EEEEEE
  border-radius: 4
  border-width: 0.5
role: { lead: { font-size: 13 }, subtitle: { font-color: "999999", font-size: 0.8em } }
link: { font-color: 428BCA }
codespan: { font-color: B12146, font-family: M+ 1mn }
kbd:
  { background-color: F5F5F5, border-color: CCCCCC, border-width: 0.5, border-radius: 2, font-family: M+ 1mn }
code:
  {
    font-color: "333333",
    font-family: M+ 1mn,
    font-size: 11,
    line-height: 1.25,
    padding: 11,
    background-color: F5F5F5,
    border-color: CCCCCC,
    border-radius: 4,
    border-width: 0.75,
  }
conum: { font-family: M+ 1mn, font-color: B12146, font-size: 10.5 }
heading:
  text-align: left
  font-color: "333333"
  font-style: bold
  line-height: 1
  margin-top: 4.8
  margin-bottom: 10.8
  h1-font-size: 27
  h2-font-size: 22
  h3-font-size: 18
  h4-font-size: 13
  h5-font-size: 10.5
  h6-font-size: 9
title-page:
  text-align: right
  logo: { top: 10% }
  title: { top: 55%, font-size: 27, font-color: "999999", line-height: 0.9 }
  subtitle: { font-size: 18, font-style: bold_italic, line-height: 1 }
  authors: { margin-top: 13.125, font-size: 13, font-color: "181818" }
  revision: { margin-top: 13.125 }
block: { margin-bottom: 12 }
prose: { margin-bottom: 12 }
caption: { align: left, font-size: 9.975, font-style: italic, margin-inside: 4, margin-outside: 0 }
abstract: { font-color: 5C6266, font-size: 13, font-style: italic, line-height: 1.4 }
admonition:
  {
    column-rule-color: EEEEEE,
    column-rule-width: 0.5,
    padding: [4, 12],
    label-text-transform: uppercase,
    label-font-style: bold,
  }
quote:
  {
    font-size: 13,
    border-color: EEEEEE,
    border-width: 0,
    border-left-width: 4,
    padding: [3, 12, 3, 14],
    cite-font-size: 9,
    cite-font-color: "999999",
  }
example: { border-color: EEEEEE, border-radius: 4, border-width: 0.75, background-color: FFFFFF, padding: 12 }
sidebar:
  background-color: EEEEEE
  border-color: E1E1E1
  border-radius: 4
  border-width: 0.5
  padding: [12, 15]
  title: { text-align: center, font-color: "333333", font-size: 13, font-style: bold }
image: { align: left }
thematic-break: { border-color: EEEEEE, border-width: 0.5 }
list: { indent: 18, item-spacing: 6 }
description-list: { term-font-style: bold, term-spacing: 3, description-indent: 15 }
table:
  background-color: FFFFFF
  border-color: DDDDDD
  border-width: 0.5
  grid-width: 0.5
  cell-padding: 3
  head: { font-style: bold, border-bottom-width: 1.25 }
  body: { stripe-background-color: F9F9F9 }
  foot: { background-color: F0F0F0 }
toc: { indent: 12, line-height: 1.4, dot-leader-font-color: A9A9A9 }
footnotes: { font-size: 8 }
header: { font-size: 9, line-height: 1, vertical-align: middle }
footer:
  {
    font-size: 9,
    border-color: DDDDDD,
    border-width: 0.25,
    height: 30,
    line-height: 1,
    padding: [6, 1, 0, 1],
    vertical-align: top,
    recto-right-content: "{page-number}",
    verso-left-content: "{page-number}",
  }
