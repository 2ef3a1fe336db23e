// The mathematical symbols of LaTeX, amsmath and amssymb, each after its Unicode character.

const TABLE = `
αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa ϰvarkappa λlambda μmu νnu
ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ϝdigamma
ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
ℵaleph ℶbeth ℏhbar ıimath ȷjmath ℓell ℘wp ℜRe ℑIm ∂partial ∞infty ′prime ∅emptyset ∇nabla ⊤top ⊥bot ∠angle
∡measuredangle △triangle ∀forall ∃exists ∄nexists ¬neg ♭flat ♮natural ♯sharp ♣clubsuit ♢diamondsuit ♡heartsuit
♠spadesuit ♦blacklozenge ◊lozenge □square ■blacksquare ▲blacktriangle ▼blacktriangledown ▽triangledown ★bigstar
▶blacktriangleright ◀blacktriangleleft ✓checkmark ✠maltese ∁complement ℧mho ∴therefore ∵because
∑sum ∏prod ∐coprod ∫int ∬iint ∭iiint ∮oint ⋂bigcap ⋃bigcup ⨆bigsqcup ⋁bigvee ⋀bigwedge ⨀bigodot ⨂bigotimes
⨁bigoplus ⨄biguplus
±pm ∓mp ×times ÷div ⋅cdot ∗ast ⋆star ∘circ ∙bullet ∖setminus ∩cap ∪cup ⊎uplus ⊓sqcap ⊔sqcup ∨vee ∧wedge ⋄diamond
⊕oplus ⊖ominus ⊗otimes ⊘oslash ⊙odot ○bigcirc †dagger ‡ddagger ⨿amalg ≀wr ◃triangleleft ▹triangleright ⋉ltimes
⋊rtimes ⊞boxplus ⊟boxminus ⊠boxtimes ⊡boxdot ⊻veebar ⊼barwedge
≤leq ≥geq ≠neq ≡equiv ≈approx ≅cong ∼sim ≃simeq ≍asymp ≐doteq ∝propto ≺prec ≻succ ⪯preceq ⪰succeq ≪ll ≫gg ⊂subset
⊃supset ⊆subseteq ⊇supseteq ⊊subsetneq ⊋supsetneq ⊈nsubseteq ⊑sqsubseteq ⊒sqsupseteq ∈in ∉notin ∋ni ⊢vdash ⊣dashv
⊨models ⊩Vdash ∣mid ∤nmid ∥parallel ∦nparallel ⋈bowtie ⌣smile ⌢frown ⩽leqslant ⩾geqslant ≲lesssim ≳gtrsim ≮nless
≯ngtr ≰nleq ≱ngeq ≁nsim ≇ncong ≜triangleq ⊲vartriangleleft ⊳vartriangleright ⊴trianglelefteq ⊵trianglerighteq
←leftarrow →rightarrow ↑uparrow ↓downarrow ↔leftrightarrow ↕updownarrow ⇐Leftarrow ⇒Rightarrow ⇑Uparrow ⇓Downarrow
⇔Leftrightarrow ⇕Updownarrow ⟵longleftarrow ⟶longrightarrow ⟷longleftrightarrow ⟸Longleftarrow ⟹Longrightarrow
⟺Longleftrightarrow ↦mapsto ⟼longmapsto ↩hookleftarrow ↪hookrightarrow ↗nearrow ↘searrow ↙swarrow ↖nwarrow
↼leftharpoonup ⇀rightharpoonup ⇌rightleftharpoons ⇄rightleftarrows ⇆leftrightarrows ↣rightarrowtail
↠twoheadrightarrow ⇝rightsquigarrow ↛nrightarrow ⇏nRightarrow ↺circlearrowleft ↻circlearrowright
…ldots ⋯cdots ⋮vdots ⋱ddots ⟨langle ⟩rangle ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor ‖Vert √surd`;

/** Other characters with the same look as one of those, or as something that mathematics can write. */
const LOOKALIKES = `
ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo −- ∕/ ⁄/ ∶: ≔:= ″'' ‴''' ·\\cdot •\\bullet ●\\bullet ∆\\Delta
〈\\langle 〉\\rangle ✔\\checkmark ✗\\times ✘\\times ✕\\times ☐\\square ☒\\boxtimes ☑\\boxtimes ▪\\blacksquare
▸\\blacktriangleright ►\\blacktriangleright ◄\\blacktriangleleft ◆\\blacklozenge ◇\\lozenge ♥\\heartsuit ↵\\hookleftarrow
⏎\\hookleftarrow ⇧\\Uparrow ➔\\rightarrow ➜\\rightarrow ℕ\\mathbb{N} ℤ\\mathbb{Z} ℚ\\mathbb{Q} ℝ\\mathbb{R} ℂ\\mathbb{C}
≢\\not\\equiv ⊄\\not\\subset °^\\circ ⁰^0 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ⁿ^n ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9`;

const entriesOf = (table: string): [string, string][] =>
  table
    .trim()
    .split(/\s+/)
    .map((entry) => [entry.charAt(0), entry.slice(1)]);

/** The commands, without their backslash. */
export const SYMBOL_COMMANDS: readonly string[] = entriesOf(TABLE).map(([, name]) => name);

/** For a character, what stands for it in a formula. */
export const MATH_SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...entriesOf(TABLE).map(([character, name]) => [character, `\\${name}`] as const),
  ...entriesOf(LOOKALIKES),
]);

export const FUNCTION_NAMES: readonly string[] =
  `arccos arcsin arctan arg cos cosh cot coth csc deg det dim exp gcd hom
  inf ker lg lim liminf limsup ln log max min Pr sec sin sinh sup tan tanh`.split(/\s+/);
