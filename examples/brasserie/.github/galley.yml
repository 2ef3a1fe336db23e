mirrors:
  - { from: lib, to: utf8, files: ["*.i"], commit: true }
stripped:
  - { from: games, to: dist/games, files: ["*.alan"] }
manuals:
  - source: manual/brasserie.adoc
    to: dist/manual
    formats: [html, pdf]
release:
  contents:
    - { from: lib, to: lib }
    - { from: games, to: games }
    - { from: dist/manual, to: manual }
publish:
  - { on: push, to: dev, suffix: +dev, formats: [chunked, pdf, epub] }
  - { on: release, to: "{version}", formats: [chunked, pdf, epub] }
