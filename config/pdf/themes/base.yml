# The values of asciidoctor-pdf's "base" theme, as far as Galley reads them or other themes refer to them.
page: { background-color: FFFFFF, layout: portrait, size: A4, margin: 36, margin-inner: 48, margin-outer: 24 }
base:
  {
    text-align: left,
    font-color: "000000",
    font-family: Helvetica,
    font-size: 12,
    font-style: normal,
    line-height: 1.15,
    border-color: "000000",
  }
link: { font-color: 0000EE }
codespan: { font-family: Courier }
code: { font-family: Courier, font-size: 10.8, line-height: 1.2, padding: 9, border-width: 0.5 }
heading:
  {
    font-style: bold,
    line-height: 1.15,
    margin-top: 4,
    margin-bottom: 12,
    h1-font-size: 24,
    h2-font-size: 18,
    h3-font-size: 16,
    h4-font-size: 14,
    h5-font-size: 12,
    h6-font-size: 10,
  }
title-page:
  {
    text-align: center,
    logo-top: 10%,
    title-top: 40%,
    title-font-size: 18,
    subtitle-font-size: 14,
    authors-margin-top: 12,
  }
block: { margin-bottom: 12 }
prose: { margin-bottom: 12 }
caption: { align: left, font-style: italic }
admonition:
  { column-rule-width: 0.5, padding: [4, 12], label-font-style: bold, label-text-transform: uppercase }
quote: { border-left-width: 4, padding: [3, 12, 3, 14] }
example: { background-color: FFFFFF, border-width: 0.5, padding: 12 }
sidebar:
  {
    background-color: EEEEEE,
    border-width: 0.5,
    padding: 12,
    title-text-align: center,
    title-font-style: bold,
  }
table:
  {
    border-width: 0.5,
    cell-padding: 2,
    head-font-style: bold,
    head-border-bottom-width: 1.25,
    body-stripe-background-color: EEEEEE,
  }
thematic-break: { border-width: 0.5 }
footer:
  {
    border-width: 0.5,
    font-size: 10,
    height: 30,
    recto-right-content: "{page-number}",
    verso-left-content: "{page-number}",
  }
