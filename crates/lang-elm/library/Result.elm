module Result exposing
    ( Result(..), withDefault, andThen, map, mapError, toMaybe, fromMaybe, map2, map3, map4
    , map5
    )

import Basics exposing (..)
import Maybe exposing (Maybe(..))


type Result error value = Ok value | Err error


fold : (x -> b) -> (a -> b) -> Result x a -> b
fold failure success result =
    case result of
        Err reason -> failure reason
        Ok content -> success content


withDefault : a -> Result x a -> a
withDefault fallback =
    fold (always fallback) identity


andThen : (a -> Result x b) -> Result x a -> Result x b
andThen =
    fold Err


map : (a -> value) -> Result x a -> Result x value
map change =
    fold Err (change >> Ok)


mapError : (x -> y) -> Result x a -> Result y a
mapError change =
    fold (change >> Err) Ok


toMaybe : Result x a -> Maybe a
toMaybe =
    fold (always Nothing) Just


fromMaybe : x -> Maybe a -> Result x a
fromMaybe reason =
    Maybe.map Ok >> Maybe.withDefault (Err reason)


map2 : (a -> b -> value) -> Result x a -> Result x b -> Result x value
map2 combine a b =
    andThen (\partial -> map partial b) (map combine a)


map3 : (a -> b -> c -> value) -> Result x a -> Result x b -> Result x c -> Result x value
map3 combine a b c =
    andThen (\partial -> map partial c) (map2 combine a b)


map4 : (a -> b -> c -> d -> value) -> Result x a -> Result x b -> Result x c -> Result x d -> Result x value
map4 combine a b c d =
    andThen (\partial -> map partial d) (map3 combine a b c)


map5 : (a -> b -> c -> d -> e -> value) -> Result x a -> Result x b -> Result x c -> Result x d -> Result x e -> Result x value
map5 combine a b c d e =
    andThen (\partial -> map partial e) (map4 combine a b c d)
