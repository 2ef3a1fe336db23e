-- Brasserie: things to eat and drink.

-- tag::dish[]
Every dish Isa object
  Has price 2. -- <1>
  Is edible. Is Not served. -- <2>

  Verb taste
    Check This Is served -- <3>
      Else "It is still only a line on the menu."
    Does "Délicieux. You take another bite."
  End Verb.
End Every dish.
-- end::dish[]

-- tag::pastries[]
The éclair Isa dish At kitchen
  Name éclair Name eclair
  Has price 3.
  Description "An éclair gleams under its glaze."
End The éclair.

The crème_brûlée Isa dish At kitchen
  Name crème brûlée Name creme brulee
  Has price 5.
  Description "The sugar on the crème brûlée is still warm."
End The crème_brûlée.
-- end::pastries[]

-- tag::coffee[]
The café_crème Isa dish At kitchen
  Name café crème Name coffee
  Is Not edible.
  Description "A café crème steams in a thick white cup."
End The café_crème.
-- end::coffee[]
