module Tree exposing (Tree, fromList, toList)

{-| Search trees. Nothing here is annotated: every type, `comparable` included, is inferred.

Try `hindsight types examples/elm/Tree.elm`.

-}


type Tree a
    = Leaf
    | Node (Tree a) a (Tree a)


insert new tree =
    case tree of
        Leaf ->
            Node Leaf new Leaf

        Node left value right ->
            case compare new value of
                LT ->
                    Node (insert new left) value right

                GT ->
                    Node left value (insert new right)

                EQ ->
                    tree


{-| A tree of the distinct items of a list.
-}
fromList items =
    List.foldl insert Leaf items


{-| The items in ascending order.
-}
toList tree =
    case tree of
        Leaf ->
            []

        Node left value right ->
            toList left ++ value :: toList right
