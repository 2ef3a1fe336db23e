extends: default
base: { font-color: "000000", border-color: BBBBBB }
link: { font-color: ~ }
codespan: { font-color: ~ }
heading: { font-color: "000000" }
code: { font-color: "000000" }
title-page: { title-font-color: "666666" }
abstract: { font-color: 2C2C2C }
admonition: { column-rule-color: BBBBBB }
quote: { border-color: BBBBBB, cite-font-color: "666666" }
example: { border-color: BBBBBB }
thematic-break: { border-color: BBBBBB }
footer: { border-color: CCCCCC }
