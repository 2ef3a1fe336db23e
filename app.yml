# The manifest of the Galley GitHub App: the least that it needs. docs/guides/app.md says how to register it.
name: Galley
description: Proofs and ships AsciiDoc manuals that quote their own source files.
public: false

# Replace both with the address of your own server.
url: https://galley.example.com
hook_attributes:
  url: https://galley.example.com/api/github/webhooks

default_permissions:
  checks: write # the galley check, its annotations and its button
  contents: write # fetching; commits of fixes, refreshed files and published manuals; releases
  pull_requests: write # the comment, and the refresh pull request of a protected branch
  merge_queues: read # the merge_group event
  metadata: read # every App has this

default_events:
  - check_run
  - check_suite
  - merge_group
  - pull_request
  - push
