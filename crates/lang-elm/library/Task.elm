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
import Platform
import Platform.Cmd exposing (Cmd)
import Result exposing (Result)


type alias Task x a =
    Platform.Task x a


succeed : a -> Task x a


fail : x -> Task x a


map : (a -> b) -> Task x a -> Task x b


map2 : (a -> b -> result) -> Task x a -> Task x b -> Task x result


map3 : (a -> b -> c -> result) -> Task x a -> Task x b -> Task x c -> Task x result


map4 : (a -> b -> c -> d -> result) -> Task x a -> Task x b -> Task x c -> Task x d -> Task x result


map5 : (a -> b -> c -> d -> e -> result) -> Task x a -> Task x b -> Task x c -> Task x d -> Task x e -> Task x result


andThen : (a -> Task x b) -> Task x a -> Task x b


sequence : List (Task x a) -> Task x (List a)


onError : (x -> Task y a) -> Task x a -> Task y a


mapError : (x -> y) -> Task x a -> Task y a


perform : (a -> msg) -> Task Never a -> Cmd msg


attempt : (Result x a -> msg) -> Task x a -> Cmd msg
