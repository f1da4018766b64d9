module Test.Runner exposing (fromTest)

import Random
import Test.Internal as Internal exposing (Expectation, Test(..))


type alias Runner =
    { labels : List String, run : () -> List Expectation }


type Runners
    = Plain (List Runner)
    | Only (List Runner)
    | Skipping (List Runner)


fromTest : Int -> Int -> Test -> Runners
fromTest runs seed whole =
    let
        leaves labels isFocused test =
            case test of
                Single run ->
                    [ Just ( isFocused, Runner labels (\_ -> [ guarded (\_ -> run seed runs) ]) ) ]

                Described label inner ->
                    leaves (label :: labels) isFocused inner

                Several inner ->
                    List.concatMap (leaves labels isFocused) inner

                Focused inner ->
                    leaves labels True inner

                Skipped ->
                    [ Nothing ]

        all =
            leaves [] False whole

        kept =
            List.filterMap identity all
    in
    if List.any Tuple.first kept then
        Only (List.map Tuple.second (List.filter Tuple.first kept))

    else if List.length kept < List.length all then
        Skipping (List.map Tuple.second kept)

    else
        Plain (List.map Tuple.second kept)


guarded : (() -> Expectation) -> Expectation
guarded run =
    case Elm.Kernel.Test.runThunk run of
        Ok expectation ->
            expectation

        Err message ->
            Internal.fail message Internal.Custom
