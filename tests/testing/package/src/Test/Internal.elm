module Test.Internal exposing (Expectation(..), Reason(..), Test(..), fail)


type Test
    = Single (Int -> Int -> Expectation)
    | Described String Test
    | Several (List Test)
    | Skipped
    | Focused Test


type Expectation
    = Pass
    | Fail { given : Maybe String, description : String, reason : Reason }


type Reason
    = Custom
    | Equality String String
    | TODO


fail : String -> Reason -> Expectation
fail description reason =
    Fail { given = Nothing, description = description, reason = reason }
