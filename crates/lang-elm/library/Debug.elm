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
    Primitive.show


{-| Writes a label and a value to the log, and gives the value back.
-}
log : String -> a -> a
log label value =
    always value (Primitive.log (label ++ ": " ++ toString value))


{-| Stands for missing code of any type. Reaching it is a failure with this note.
-}
todo : String -> a
todo note =
    Primitive.fail ("reached `Debug.todo`: " ++ note)
