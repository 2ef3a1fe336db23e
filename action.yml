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
  cache:
    description: Whether the build of Galley is kept in the repository's Actions cache, so that later runs install nothing.
    default: "true"

runs:
  using: composite
  steps:
    - name: Identify the build of Galley
      id: build
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/action.js" describe
    - name: Restore Galley
      id: restore
      if: inputs.cache == 'true' && steps.build.outputs.key != ''
      uses: actions/cache/restore@v4
      with:
        key: ${{ steps.build.outputs.key }}
        path: |
          ${{ steps.build.outputs.dist }}
          ${{ steps.build.outputs.packages }}
    - name: Build Galley
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/action.js" build
    # The cache is saved before Galley runs, so that a failed check keeps it too, and no transcript command can change it.
    - name: Save Galley
      if: inputs.cache == 'true' && steps.build.outputs.key != '' && steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        key: ${{ steps.build.outputs.key }}
        path: |
          ${{ steps.build.outputs.dist }}
          ${{ steps.build.outputs.packages }}
    # Inputs travel in the environment, so that no shell reads them as commands.
    - name: Run Galley
      shell: bash
      working-directory: ${{ inputs.path }}
      env:
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_RUN: ${{ inputs.run }}
      run: exec node "$GITHUB_ACTION_PATH/dist/galley.cjs" action
