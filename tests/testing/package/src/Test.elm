module Test exposing (Test, describe, fuzz, only, skip, test, todo)

import Test.Internal as Internal exposing (Expectation(..), Test(..))


type alias Test =
    Internal.Test


describe : String -> List Test -> Test
describe description tests =
    Described description (Several tests)


test : String -> (() -> Expectation) -> Test
test description run =
    Described description (Single (\_ _ -> run ()))


{-| Its inputs are made from the numbers from the seed on.
-}
fuzz : (Int -> a) -> String -> (a -> Expectation) -> Test
fuzz make description run =
    let
        from seed runs =
            case run (make seed) of
                Fail failure ->
                    Fail { failure | given = Just (Debug.toString (make seed)) }

                Pass ->
                    if runs > 1 then
                        from (seed + 1) (runs - 1)

                    else
                        Pass
    in
    Described description (Single from)


todo : String -> Test
todo description =
    Single (\_ _ -> Internal.fail description Internal.TODO)


skip : Test -> Test
skip _ =
    Skipped


only : Test -> Test
only =
    Focused
