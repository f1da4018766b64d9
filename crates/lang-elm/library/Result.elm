module Result exposing
    ( Result(..)
    , andThen
    , fromMaybe
    , map
    , map2
    , map3
    , map4
    , map5
    , mapError
    , toMaybe
    , withDefault
    )

{-| The outcomes of work that may fail.
-}

import Basics exposing (..)
import Maybe exposing (Maybe(..))


{-| A value, or the reason why there is none.
-}
type Result error value
    = Ok value
    | Err error


fold : (x -> b) -> (a -> b) -> Result x a -> b
fold failure success result =
    case result of
        Err reason ->
            failure reason

        Ok content ->
            success content


{-| The value, or a fallback in place of an error.
-}
withDefault : a -> Result x a -> a
withDefault fallback =
    fold (always fallback) identity


{-| Continues with the value, by a step that may itself fail.
-}
andThen : (a -> Result x b) -> Result x a -> Result x b
andThen =
    fold Err


{-| Changes the value, and leaves an error alone.
-}
map : (a -> value) -> Result x a -> Result x value
map change =
    fold Err (change >> Ok)


{-| Changes the error, and leaves a value alone.
-}
mapError : (x -> y) -> Result x a -> Result y a
mapError change =
    fold (change >> Err) Ok


{-| The value, forgetting any error.
-}
toMaybe : Result x a -> Maybe a
toMaybe =
    fold (always Nothing) Just


{-| The content, with the given error in place of `Nothing`.
-}
fromMaybe : x -> Maybe a -> Result x a
fromMaybe reason =
    Maybe.map Ok >> Maybe.withDefault (Err reason)


{-| Combines two values, or gives the first error.
-}
map2 : (a -> b -> value) -> Result x a -> Result x b -> Result x value
map2 combine a b =
    andThen (\x -> map (\y -> combine x y) b) a


{-| Combines three values, or gives the first error.
-}
map3 : (a -> b -> c -> value) -> Result x a -> Result x b -> Result x c -> Result x value
map3 combine a b =
    map2 (\( x, y ) -> combine x y) (map2 (\x y -> ( x, y )) a b)


{-| Combines four values, or gives the first error.
-}
map4 : (a -> b -> c -> d -> value) -> Result x a -> Result x b -> Result x c -> Result x d -> Result x value
map4 combine a b =
    map3 (\( x, y ) -> combine x y) (map2 (\x y -> ( x, y )) a b)


{-| Combines five values, or gives the first error.
-}
map5 : (a -> b -> c -> d -> e -> value) -> Result x a -> Result x b -> Result x c -> Result x d -> Result x e -> Result x value
map5 combine a b =
    map4 (\( x, y ) -> combine x y) (map2 (\x y -> ( x, y )) a b)
