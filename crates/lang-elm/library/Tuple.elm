module Tuple exposing
    ( pair, first, second, mapFirst, mapSecond, mapBoth
    )


pair : a -> b -> ( a, b )
pair left right =
    ( left, right )


first : ( a, b ) -> a
first ( left, _ ) =
    left


second : ( a, b ) -> b
second ( _, right ) =
    right


mapFirst : (a -> x) -> ( a, b ) -> ( x, b )
mapFirst change =
    mapBoth change (\same -> same)


mapSecond : (b -> y) -> ( a, b ) -> ( a, y )
mapSecond =
    mapBoth (\same -> same)


mapBoth : (a -> x) -> (b -> y) -> ( a, b ) -> ( x, y )
mapBoth onLeft onRight both =
    pair (onLeft (first both)) (onRight (second both))
