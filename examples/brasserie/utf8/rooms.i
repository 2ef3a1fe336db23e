-- Brasserie: the three rooms of the house.

-- tag::rooms[]
The terrasse Isa location
  Description "Wicker chairs face the street, all in one row."
  Exit north To salle.
End The terrasse.

The salle Isa location
  Description "Mirrors, brass and a façade of bottles behind the zinc."
  Exit south To terrasse.
  Exit east To kitchen
    Check "« Privé, s'il vous plaît. »"
  End Exit.
End The salle.
-- end::rooms[]

The kitchen Isa location
End The kitchen.
