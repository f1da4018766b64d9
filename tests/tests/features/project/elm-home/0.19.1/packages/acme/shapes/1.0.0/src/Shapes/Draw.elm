module Shapes.Draw exposing (outline, unitSquare)

import Shapes exposing (Shape(..))


outline : Shape -> String
outline _ =
    "[]"


unitSquare : Shape
unitSquare =
    Square 1
