module Process exposing
    ( Id, spawn, sleep, kill
    )

import Basics exposing (..)
import Platform exposing (Task)


type alias Id = Platform.ProcessId


spawn : Task x a -> Task y Id
sleep : Float -> Task x ()
kill : Id -> Task x ()
