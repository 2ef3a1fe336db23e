# What the ALAN interactive-fiction repositories have in common.
# It declares no encoding: some of them are ISO-8859-1 and some UTF-8, and the bytes tell which.
transcripts:
  - { inputs: ["**/*.a3s"], runner: alan }
highlight:
  themes: { lib: dark, tutorial: light }
