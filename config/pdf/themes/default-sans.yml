extends: default
base: { font-family: Noto Sans }
