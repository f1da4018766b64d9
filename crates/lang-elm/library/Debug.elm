module Debug exposing
    ( log
    , toString
    , todo
    )

{-| Aids for code that is still being written.
-}

import Basics exposing (..)
import String exposing (String)


{-| Any value as text.
-}
toString : a -> String
toString =
    Elm.Kernel.Debug.toString


{-| Writes a label and a value to the log, and gives the value back.
-}
log : String -> a -> a
log =
    Elm.Kernel.Debug.log


{-| Stands for missing code of any type. Reaching it is a failure with this note.
-}
todo : String -> a
todo =
    Elm.Kernel.Debug.todo
