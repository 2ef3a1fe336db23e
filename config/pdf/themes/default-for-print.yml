extends: default
base: { font-color: '000000' }
link: { font-color: '000000' }
heading: { font-color: '000000' }
codespan: { font-color: '000000' }
code: { font-color: '000000' }
conum: { font-color: '000000' }
