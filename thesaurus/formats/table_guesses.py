LAYOUTS = ("synonyms", "levels", "parents", "codes")
