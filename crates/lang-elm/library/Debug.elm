module Debug exposing
    ( toString, log, todo
    )

import Basics exposing (..)
import String exposing (String)


toString : a -> String
toString =
    Primitive.show


log : String -> a -> a
log label value =
    always value (Primitive.log (label ++ ": " ++ toString value))


todo : String -> a
todo note =
    Primitive.fail ("reached `Debug.todo`: " ++ note)
