module Maybe exposing
    ( Maybe(..), withDefault, andThen, map, map2, map3, map4, map5
    )


type Maybe a = Just a | Nothing


fold : b -> (a -> b) -> Maybe a -> b
fold absent present maybe =
    case maybe of
        Nothing -> absent
        Just content -> present content


withDefault : a -> Maybe a -> a
withDefault fallback =
    fold fallback (\content -> content)


andThen : (a -> Maybe b) -> Maybe a -> Maybe b
andThen =
    fold Nothing


map : (a -> b) -> Maybe a -> Maybe b
map change =
    andThen (\content -> Just (change content))


map2 : (a -> b -> value) -> Maybe a -> Maybe b -> Maybe value
map2 combine a b =
    andThen (\partial -> map partial b) (map combine a)


map3 : (a -> b -> c -> value) -> Maybe a -> Maybe b -> Maybe c -> Maybe value
map3 combine a b c =
    andThen (\partial -> map partial c) (map2 combine a b)


map4 : (a -> b -> c -> d -> value) -> Maybe a -> Maybe b -> Maybe c -> Maybe d -> Maybe value
map4 combine a b c d =
    andThen (\partial -> map partial d) (map3 combine a b c)


map5 : (a -> b -> c -> d -> e -> value) -> Maybe a -> Maybe b -> Maybe c -> Maybe d -> Maybe e -> Maybe value
map5 combine a b c d e =
    andThen (\partial -> map partial e) (map4 combine a b c d)
