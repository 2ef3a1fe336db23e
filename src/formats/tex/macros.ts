// The fixed part of the preamble. It needs only what Debian's texlive-latex-recommended installs.

export const PACKAGES: string = String.raw`\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage[utf8]{inputenc}
  \pdfminorversion=7
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\else
  \usepackage{fontspec} % For other scripts, add \setmainfont{...} and \setmonofont{...}.
\fi
\usepackage{textcomp,amsmath,amssymb,graphicx,xcolor,array,longtable,multicol,makeidx,parskip}
\usepackage[labelsep=period,font=it,singlelinecheck=false,skip=4pt,hypcap=false]{caption}`;

export const MACROS: string = String.raw`\definecolor{accent}{HTML}{2156A5}
\definecolor{rule}{HTML}{B0B4B8}
\definecolor{codebackground}{HTML}{F3F3F4}
\definecolor{highlight}{HTML}{E1ECFB}
\definecolor{marked}{HTML}{FFF2A8}
\setcounter{secnumdepth}{5}
\setlength{\emergencystretch}{3em}
\hfuzz=1pt
\tolerance=2000
\raggedbottom

\makeatletter

% Characters that the fonts lack
\ifPDFTeX
  \newcommand{\definecharacter}[2]{\DeclareUnicodeCharacter{#1}{#2}}
  \newcommand{\lackcharacter}[1]{\DeclareUnicodeCharacter{#1}{\charactercode{#1}}}
  \newcommand{\usecyrillic}[1]{\IfFileExists{t2aenc.def}{\usepackage[T1,T2A]{fontenc}%
    \renewcommand{\rmdefault}{cmr}\renewcommand{\sfdefault}{cmss}\renewcommand{\ttdefault}{cmtt}%
    \@tfor\@tempa:=\DH\dh\TH\th\DJ\dj\NG\ng\guilsinglleft\guilsinglright\quotesinglbase\do{%
      \expandafter\DeclareTextSymbolDefault\@tempa{T1}}}{#1}}
\else
  \newcommand{\definecharacter}[2]{\begingroup\lccode126="#1\relax
    \lowercase{\endgroup\protected\def~}{#2}\catcode"#1=\active}
  \newcommand{\lackcharacter}[1]{}
  \newcommand{\usecyrillic}[1]{}
\fi
\DeclareRobustCommand{\charactercode}[1]{{\fboxsep=1pt\fbox{\tiny U+#1}}\allowbreak}

% Text
\DeclareRobustCommand{\key}[1]{{\fboxsep=1.5pt\fbox{\small\texttt{#1}}}}
\DeclareRobustCommand{\button}[1]{\textbf{[\,#1\,]}}
\DeclareRobustCommand{\bigtext}[1]{{\large#1}}
\DeclareRobustCommand{\smalltext}[1]{{\footnotesize#1}}
\DeclareRobustCommand{\marked}[1]{{\fboxsep=0pt\colorbox{marked}{\strut#1}}}
\DeclareRobustCommand{\struck}[1]{\mbox{\sbox0{#1}\rlap{\rule[0.5ex]{\wd0}{0.4pt}}\box0}}
\DeclareRobustCommand{\callout}[1]{{\fboxsep=1.5pt\colorbox{black!75}{%
  \color{white}\normalfont\sffamily\bfseries\scriptsize#1}}}

% Headings and titles (\relax lets them start a table cell)
\renewcommand{\paragraph}{\@startsection{paragraph}{4}{0pt}{-2ex plus -1ex}{0.5ex}{\normalfont\bfseries}}
\renewcommand{\subparagraph}{\@startsection{subparagraph}{5}{0pt}{-2ex plus -1ex}{0.5ex}{\normalfont\itshape}}
\newcommand{\keepwithnext}{\par\nobreak\@afterheading}
\newcommand{\heading}[2]{\relax\par\addvspace{\medskipamount}{\raggedright#1\bfseries#2\par}\keepwithnext}
\newcommand{\blocktitle}[1]{\relax\par{\itshape\leavevmode#1}\keepwithnext}
\newcommand{\attribution}[1]{\relax\par\nobreak{\raggedleft\textemdash~#1\par}}
\newcommand{\thematicbreak}{\relax\par{\centering*\quad*\quad*\par}}

% Lists. LaTeX itself stops at six levels.
\let\plain@list\list
\let\plain@endlist\endlist
\def\list{\ifnum\@listdepth>5 \global\@listdepth=5
  \def\endlist{\plain@endlist\global\@listdepth=6 }\fi\plain@list}
\renewcommand{\labelenumii}{\theenumii.}
\newenvironment{plainlist}{\list{}{}}{\endlist}
\newenvironment{definitions}{\list{}{\leftmargin=2em\itemindent=-2em\labelwidth=0pt\labelsep=0pt}}{\endlist}
\newcommand{\term}[1]{\item{\raggedright\bfseries\leavevmode#1\par}\nobreak\vspace{-0.7\parskip}}

% Boxes. Each has a line above and below, so that it can break across pages.
\newcommand{\boxrule}[1]{\par\noindent{\color{#1}\rule[0.5ex]{\linewidth}{0.4pt}}\par}
\newcommand{\startbox}[2]{\list{}{\leftmargin=#2\rightmargin=#2}\item\relax\boxrule{#1}\nobreak\vspace{-\parskip}}
\newcommand{\finishbox}[1]{\par\nobreak\vspace{-\parskip}\boxrule{#1}\endlist}
\newenvironment{example}{\startbox{rule}{1em}}{\finishbox{rule}}
\newenvironment{sidebar}{\startbox{black}{2em}\small}{\finishbox{black}}
\newenvironment{admonition}[1]{\startbox{accent}{2em}%
  {\sffamily\bfseries\leavevmode\textcolor{accent}{#1}}\keepwithnext}{\finishbox{accent}}

% Code. In the environment "code", spaces and line ends count. Special characters are escaped as usual.
\newenvironment{codelines}{\par\addvspace{\smallskipamount}\vspace{\parskip}\footnotesize\ttfamily\frenchspacing
  \parskip=0pt\fboxsep=0pt\lineskip=-0.2pt\lineskiplimit=\maxdimen\hyphenpenalty=10000
  \code@edge\nobreak}{\nobreak\code@edge\addvspace{\smallskipamount}}
\newcommand{\code@edge}{\noindent\textcolor{codebackground}{\rule{\linewidth}{4pt}}\par}
\newcommand{\codeline}[2][codebackground]{\noindent\colorbox{#1}{\parbox{\linewidth}{%
  \leftskip=2.5em\parindent=-2em\rightskip=0.5em plus 1fil\lineskiplimit=0pt\strut#2\strut}}\par}
\newcommand{\highlighted}[1]{\relax}
\newcommand{\linenumber}[1]{\makebox[2em][r]{\color{gray}#1}\hspace{1em}}
\def\code@peek{\futurelet\code@token\code@branch}
\def\code@branch{\ifx\code@token\end\else\expandafter\code@read\fi}
\def\code@line#1{\ifx\code@token\highlighted\codeline[highlight]{#1}\else\codeline{#1}\fi\code@peek}
{\obeylines\gdef\code@start#1
{\code@peek}\gdef\code@read#1
{\code@line{#1}}}%
{\obeyspaces\gdef\code@spaces{\obeyspaces\def {\ }}}
\newenvironment{code}{\codelines\code@spaces\catcode13=\active\code@start}{\endcodelines}

% Tables. The argument of a column is its share of the line.
\newcommand{\cell@start}{\arraybackslash\hspace{0pt}\parskip=3pt\relax}
\newcolumntype{L}[1]{>{\raggedright\cell@start}p{\dimexpr#1\linewidth-2\tabcolsep-\arrayrulewidth\relax}}
\newcolumntype{C}[1]{>{\centering\cell@start}p{\dimexpr#1\linewidth-2\tabcolsep-\arrayrulewidth\relax}}
\newcolumntype{R}[1]{>{\raggedleft\cell@start}p{\dimexpr#1\linewidth-2\tabcolsep-\arrayrulewidth\relax}}
\newcommand{\headercell}{\bfseries}
\renewcommand{\arraystretch}{1.25}
\setlength{\tabcolsep}{4pt}
\setlength{\LTleft}{0pt}
\setlength{\LTcapwidth}{\textwidth}
\let\plain@longtable\longtable
\newcounter{anytable}
\def\theHtable{\arabic{anytable}}
\def\longtable{\stepcounter{anytable}\LTleft=\@totalleftmargin\plain@longtable}

% Images: \image{WIDTH}{FILE WITHOUT EXTENSION}{TEXT}. The text is shown if there is no file for this program.
\newif\ifimage@found
\DeclareRobustCommand{\image}[3]{\image@foundfalse
  \@for\image@type:=\Gin@extensions\do{\IfFileExists{#2\image@type}{\image@foundtrue}{}}%
  \ifimage@found
    \@tempdima=#1\relax\ifdim\@tempdima>\linewidth\@tempdima=\linewidth\fi
    \edef\image@width{\the\@tempdima}%
    \includegraphics[width=\image@width,height=0.8\textheight,keepaspectratio]{#2}%
  \else\missingimage{#3}\fi}
\DeclareRobustCommand{\missingimage}[1]{\textit{[#1]}}
\newenvironment{illustration}{\par\medskip\noindent\minipage{\linewidth}\def\@captype{figure}}
  {\endminipage\par\medskip}

% The index has its heading in the text. Reading each entry as an argument makes it alike wherever it stands.
\makeindex
\AtBeginDocument{\let\plain@index\index\renewcommand{\index}[1]{\plain@index{#1}}}
\renewenvironment{theindex}{\begin{multicols}{2}\raggedright\parskip=0pt\let\item\@idxitem}{\end{multicols}}

% Hyphenation: the patterns of a language if they are installed, and otherwise none.
\newcommand{\hyphenateas}[1]{\@ifundefined{l@#1}{\hyphenpenalty=10000 }{\language=\@nameuse{l@#1}}}

\makeatother`;
