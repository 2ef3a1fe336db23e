# The manifest of the Galley GitHub App: the least that it needs. "galley setup" registers the App from this file.
name: Galley
description: Checks and builds AsciiDoc manuals that quote their own source files.
public: false

# "galley setup" puts the address of your own server in both places.
url: https://galley.example.com
hook_attributes:
  url: https://galley.example.com/api/github/webhooks

default_permissions:
  checks: write # the galley check, its annotations and its button
  contents: write # fetching; commits of fixes, refreshed files and published manuals; releases
  pull_requests: write # the comment, the release pull request, and the refresh pull request of a protected branch
  merge_queues: read # the merge_group event
  pages: read # whether GitHub Pages serves the branch that Galley publishes to
  metadata: read # every App has this

default_events:
  - check_run
  - check_suite
  - merge_group
  - pull_request
  - push
