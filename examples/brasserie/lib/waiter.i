-- Brasserie: the waiter, and what he says.

-- tag::waiter[]
The garçon Isa actor At salle
  Name garçon Name waiter
  Has bill 0.
  Description "The garçon polishes a glass that is already clean."
End The garçon.
-- end::waiter[]

-- tag::order[]
Syntax order = order (item)! -- <1>
  Where item Isa dish
    Else "« Désolé, that is not on the menu. »"

Add To Every dish
  Verb order
    Check garçon Is Here -- <2>
      Else "There is nobody to take your order."
    Does
      Locate item Here.
      Make item served.
      Increase bill Of garçon By price Of item. -- <3>
      "« Voilà. Bon appétit ! »"
  End Verb.
End Add To.
-- end::order[]

-- tag::closing[]
Event closing_time
  "The garçon begins to stack the chairs. « À demain ! »"
End Event.
-- end::closing[]
