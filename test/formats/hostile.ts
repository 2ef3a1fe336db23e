/** Text that would be a command, or break the file, if a format let it through. */
export const HOSTILE = String.raw`\input{secret} \end{document} ^^5cinput $ & # _ % ~ } { <a> "q" @!| [x] --`;

/** A manual with some text in every place that can hold any. */
export function everywhere(text: string): string {
  const inline = `pass:c[${text.replaceAll(']', '\\]')}]`;
  return `= Title {text}: Sub {text}
:doctype: book
:sectnums:
:experimental:
:text: pass:c[${text}]
:author: ${inline}
:revnumber: ${text}
:toc-title: ${text}
:figure-caption: ${text}
:note-caption: ${text}

[[first]]
== Chapter ${inline} footnote:[In a title: {text}]

${inline} *${inline}* #${inline}# [.line-through]#${inline}# kbd:[{text}] ((Term {text})) (((Hidden,{text})))
https://example.com/a_b%20c#d~e$f&g[${inline}] <<first>> footnote:[${inline}] +
${inline}

[discrete]
=== ${inline}

.${inline} footnote:[In a caption.]
[source,js,linenums,highlight=2]
----
${text} // <1>
  ${text}
\\end{code}
----
<1> ${inline}

${inline}:: ${inline}
+
* ${inline}
. ${inline}

[quote,'${inline}']
____
${inline}
____

NOTE: ${inline}

[verse]
${inline}

.${inline} footnote:[In the title of a table.]
[cols="1,1a",options=header]
|===
|{text} footnote:[In a header.] |{text}
^|{text} |
....
${text.replaceAll('|', '\\|')}
....
!===
!{text} footnote:[In a nested table.]
!===
|===

.${inline}
image::https://example.com/none.png[{text}]

++++
${text}
++++

[index]
== Index
`;
}
