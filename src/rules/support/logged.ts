// Asciidoctor's messages that a rule of their own words better. The `asciidoc` rule reports all the others.

export const ID_IN_USE = /^id assigned to [a-z ]+ already in use: (.*)/;
export const MISSING_ATTRIBUTE = /^skipping reference to missing attribute: (.*)/;
export const BLANK_INCLUDE_TARGET = /^include dropped because resolved target is blank: include::(.*?)\[/;
