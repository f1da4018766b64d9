module Library exposing (Book, lend, shelf, years)

{-| Records, and an import of the file next door.

Try `hindsight run examples/elm/Library.elm -e "years shelf"`.

-}

import Tree


type alias Book =
    { title : String, year : Int, copies : Int }


shelf : List Book
shelf =
    [ Book "Types" 1978 2
    , Book "Unification" 1965 1
    , Book "Polymorphism" 1978 0
    ]


{-| Takes a copy away, of any record that counts its copies.
-}
lend item =
    if item.copies > 0 then
        Just { item | copies = item.copies - 1 }

    else
        Nothing


{-| The distinct years, earliest first.
-}
years =
    List.map .year >> Tree.fromList >> Tree.toList
