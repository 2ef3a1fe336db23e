# yaml-language-server: $schema=../config/galley.schema.json

# The docs are Markdown. The example and the fixtures are other projects in small, with rules of their own.
manuals: []
ignore: ["examples/**", "test/**/fixtures/**"]
