module Maybe exposing
    ( Maybe(..)
    , andThen
    , map
    , map2
    , map3
    , map4
    , map5
    , withDefault
    )

{-| Values that may be absent.
-}


{-| A value, or `Nothing`.
-}
type Maybe a
    = Just a
    | Nothing


fold : b -> (a -> b) -> Maybe a -> b
fold absent present maybe =
    case maybe of
        Nothing ->
            absent

        Just content ->
            present content


{-| The content, or else a fallback.
-}
withDefault : a -> Maybe a -> a
withDefault fallback =
    fold fallback (\content -> content)


{-| Continues with the content, by a step that may itself give `Nothing`.
-}
andThen : (a -> Maybe b) -> Maybe a -> Maybe b
andThen =
    fold Nothing


{-| Changes the content, if there is any.
-}
map : (a -> b) -> Maybe a -> Maybe b
map change =
    andThen (\content -> Just (change content))


{-| Combines two contents, if both are there.
-}
map2 : (a -> b -> value) -> Maybe a -> Maybe b -> Maybe value
map2 combine a b =
    andThen (\x -> map (\y -> combine x y) b) a


{-| Combines three contents, if all are there.
-}
map3 : (a -> b -> c -> value) -> Maybe a -> Maybe b -> Maybe c -> Maybe value
map3 combine a b =
    map2 (\( x, y ) -> combine x y) (map2 (\x y -> ( x, y )) a b)


{-| Combines four contents, if all are there.
-}
map4 : (a -> b -> c -> d -> value) -> Maybe a -> Maybe b -> Maybe c -> Maybe d -> Maybe value
map4 combine a b =
    map3 (\( x, y ) -> combine x y) (map2 (\x y -> ( x, y )) a b)


{-| Combines five contents, if all are there.
-}
map5 : (a -> b -> c -> d -> e -> value) -> Maybe a -> Maybe b -> Maybe c -> Maybe d -> Maybe e -> Maybe value
map5 combine a b =
    map4 (\( x, y ) -> combine x y) (map2 (\x y -> ( x, y )) a b)
