module Dict exposing
    ( Dict
    , diff
    , empty
    , filter
    , foldl
    , foldr
    , fromList
    , get
    , insert
    , intersect
    , isEmpty
    , keys
    , map
    , member
    , merge
    , partition
    , remove
    , singleton
    , size
    , toList
    , union
    , update
    , values
    )

import Basics exposing (..)
import Maybe exposing (Maybe(..))


type Dict k v
    = Dict


empty : Dict k v


singleton : comparable -> v -> Dict comparable v


insert : comparable -> v -> Dict comparable v -> Dict comparable v


update : comparable -> (Maybe v -> Maybe v) -> Dict comparable v -> Dict comparable v


remove : comparable -> Dict comparable v -> Dict comparable v


isEmpty : Dict k v -> Bool


member : comparable -> Dict comparable v -> Bool


get : comparable -> Dict comparable v -> Maybe v


size : Dict k v -> Int


keys : Dict k v -> List k


values : Dict k v -> List v


toList : Dict k v -> List ( k, v )


fromList : List ( comparable, v ) -> Dict comparable v


map : (k -> a -> b) -> Dict k a -> Dict k b


foldl : (k -> v -> b -> b) -> b -> Dict k v -> b


foldr : (k -> v -> b -> b) -> b -> Dict k v -> b


filter : (comparable -> v -> Bool) -> Dict comparable v -> Dict comparable v


partition : (comparable -> v -> Bool) -> Dict comparable v -> ( Dict comparable v, Dict comparable v )


union : Dict comparable v -> Dict comparable v -> Dict comparable v


intersect : Dict comparable v -> Dict comparable v -> Dict comparable v


diff : Dict comparable a -> Dict comparable b -> Dict comparable a


merge :
    (comparable -> a -> result -> result)
    -> (comparable -> a -> b -> result -> result)
    -> (comparable -> b -> result -> result)
    -> Dict comparable a
    -> Dict comparable b
    -> result
    -> result
