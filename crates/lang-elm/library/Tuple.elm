module Tuple exposing
    ( first
    , mapBoth
    , mapFirst
    , mapSecond
    , pair
    , second
    )

{-| Pairs.
-}


{-| The pair of two values.
-}
pair : a -> b -> ( a, b )
pair left right =
    ( left, right )


{-| The left component.
-}
first : ( a, b ) -> a
first ( left, _ ) =
    left


{-| The right component.
-}
second : ( a, b ) -> b
second ( _, right ) =
    right


{-| Changes the left component.
-}
mapFirst : (a -> x) -> ( a, b ) -> ( x, b )
mapFirst change =
    mapBoth change (\same -> same)


{-| Changes the right component.
-}
mapSecond : (b -> y) -> ( a, b ) -> ( a, y )
mapSecond =
    mapBoth (\same -> same)


{-| Changes each component by a function of its own.
-}
mapBoth : (a -> x) -> (b -> y) -> ( a, b ) -> ( x, y )
mapBoth onLeft onRight both =
    pair (onLeft (first both)) (onRight (second both))
