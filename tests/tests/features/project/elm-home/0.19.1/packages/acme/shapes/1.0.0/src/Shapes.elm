module Shapes exposing (Point, Shape(..), area, origin, token)

{-| Flat shapes.
-}

import Shapes.Internal exposing (Token(..))


{-| A place on the plane.
-}
type alias Point =
    { x : Float, y : Float }


type Shape
    = Circle Float
    | Square Float


{-| The area, **roughly**.
-}
area : Shape -> Float
area shape =
    case shape of
        Circle radius ->
            3 * radius * radius

        Square side ->
            side * side


origin : Point
origin =
    { x = 0, y = 0 }


token : Token
token =
    Token
