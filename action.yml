name: Galley
description: Checks AsciiDoc manuals on a pull request, publishes them on a push, and makes the release of a tag.
branding:
  icon: book-open
  color: blue

inputs:
  token:
    description: The token for GitHub. Publishing needs "contents" write, and the comment "pull-requests" write.
    default: ${{ github.token }}
  comment:
    description: Whether the report also goes into one comment on the pull request.
    default: "false"
  run:
    description: Whether releases and published manuals run the configured transcript commands first. A check never does.
    default: "false"
  path:
    description: Where the repository is checked out, relative to the workspace.
    default: "."

runs:
  using: composite
  steps:
    - name: Build Galley
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        if [ ! -f dist/galley.cjs ]; then
          npm ci --include=dev --ignore-scripts --no-audit --no-fund
          node build.js
        fi
    # Inputs travel in the environment, so that no shell reads them as commands.
    - name: Run Galley
      shell: bash
      working-directory: ${{ inputs.path }}
      env:
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_RUN: ${{ inputs.run }}
      run: exec node "$GITHUB_ACTION_PATH/dist/galley.cjs" action
