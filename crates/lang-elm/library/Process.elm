module Process exposing
    ( Id
    , kill
    , sleep
    , spawn
    )

import Basics exposing (..)
import Platform exposing (Task)


type alias Id =
    Platform.ProcessId


spawn : Task x a -> Task y Id


sleep : Float -> Task x ()


kill : Id -> Task x ()
