module Task exposing
    ( Task
    , andThen
    , attempt
    , fail
    , map
    , map2
    , map3
    , map4
    , map5
    , mapError
    , onError
    , perform
    , sequence
    , succeed
    )

import Basics exposing (..)
import List exposing ((::))
import Platform
import Platform.Cmd exposing (Cmd)
import Result exposing (Result(..))


type alias Task x a =
    Platform.Task x a


succeed : a -> Task x a
succeed =
    Elm.Kernel.Scheduler.succeed


fail : x -> Task x a
fail =
    Elm.Kernel.Scheduler.fail


map : (a -> b) -> Task x a -> Task x b
map change =
    andThen (change >> succeed)


map2 : (a -> b -> result) -> Task x a -> Task x b -> Task x result
map2 combine a b =
    a |> andThen (\first -> map (combine first) b)


map3 : (a -> b -> c -> result) -> Task x a -> Task x b -> Task x c -> Task x result
map3 combine a b =
    map2 (<|) (map2 combine a b)


map4 : (a -> b -> c -> d -> result) -> Task x a -> Task x b -> Task x c -> Task x d -> Task x result
map4 combine a b c =
    map2 (<|) (map3 combine a b c)


map5 : (a -> b -> c -> d -> e -> result) -> Task x a -> Task x b -> Task x c -> Task x d -> Task x e -> Task x result
map5 combine a b c d =
    map2 (<|) (map4 combine a b c d)


andThen : (a -> Task x b) -> Task x a -> Task x b
andThen =
    Elm.Kernel.Scheduler.andThen


sequence : List (Task x a) -> Task x (List a)
sequence =
    List.foldr (map2 (::)) (succeed [])


onError : (x -> Task y a) -> Task x a -> Task y a
onError =
    Elm.Kernel.Scheduler.onError


mapError : (x -> y) -> Task x a -> Task y a
mapError change =
    onError (change >> fail)


perform : (a -> msg) -> Task Never a -> Cmd msg
perform toMessage task =
    command (map toMessage task)


attempt : (Result x a -> msg) -> Task x a -> Cmd msg
attempt toMessage task =
    command (map (Ok >> toMessage) task |> onError (Err >> toMessage >> succeed))


command : Task Never msg -> Cmd msg
