# What the ALAN interactive-fiction repositories have in common.
encodings: {}
