module Expression exposing (Expression(..), evaluate, example)

{-| A calculator: custom types, patterns and `Result`. It needs no `elm.json` and no Elm installed.

Try `hindsight run examples/elm/Expression.elm -e "evaluate example"`.

-}


{-| Arithmetic on whole numbers.
-}
type Expression
    = Number Int
    | Add Expression Expression
    | Divide Expression Expression


{-| The value of an expression, or why it has none.
-}
evaluate : Expression -> Result String Int
evaluate expression =
    case expression of
        Number n ->
            Ok n

        Add left right ->
            Result.map2 (+) (evaluate left) (evaluate right)

        Divide left right ->
            Result.map2 divide (evaluate left) (evaluate right)
                |> Result.andThen identity


divide dividend divisor =
    if divisor == 0 then
        Err ("cannot divide " ++ String.fromInt dividend ++ " by zero")

    else
        Ok (dividend // divisor)


example =
    Add (Number 2) (Divide (Number 120) (Number 3))
