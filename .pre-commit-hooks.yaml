- id: galley
  name: galley
  description: Checks the staged manuals and sources, and refreshes the derived files that git keeps.
  entry: galley hook run
  language: node
  # Galley reads the index itself, and must also run for a commit that only deletes files.
  pass_filenames: false
  always_run: true
  # It may stage files, or save a copy of an edit by hand, and the user should hear of both.
  verbose: true
