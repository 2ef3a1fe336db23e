// The template: all that the source made by src/formats/pdf may call.
#import "blocks.typ": *
#import "code.typ": *
#import "lists.typ": *
#import "pages.typ": *
#import "tables.typ": *
