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
spawn =
    Elm.Kernel.Scheduler.spawn


sleep : Float -> Task x ()
sleep =
    Elm.Kernel.Process.sleep


kill : Id -> Task x ()
kill =
    Elm.Kernel.Scheduler.kill
