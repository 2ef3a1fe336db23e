- id: galley
  name: galley
  description: Checks the staged manuals and sources, and refreshes the generated files that git keeps.
  entry: galley hook run
  language: node
  # pre-commit 3.2 renamed "commit" to "pre-commit". Only the old name works in every version.
  stages: [commit, manual]
  # Galley reads the index itself, and must also run for a commit that changes no AsciiDoc file.
  always_run: true
  # The names only tell Galley whether pre-commit was asked for more than the staged files, as by --all-files.
  files: \.(adoc|asciidoc|asc|ad)$
  # Such a name would be read as an option.
  exclude: ^-
  require_serial: true
  # Galley may stage files, or save a copy of an edited one, and the user should hear of both.
  verbose: true
