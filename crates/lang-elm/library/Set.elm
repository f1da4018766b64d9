module Set exposing
    ( Set
    , diff
    , empty
    , filter
    , foldl
    , foldr
    , fromList
    , insert
    , intersect
    , isEmpty
    , map
    , member
    , partition
    , remove
    , singleton
    , size
    , toList
    , union
    )

import Basics exposing (..)


type Set t
    = Set


empty : Set a


singleton : comparable -> Set comparable


insert : comparable -> Set comparable -> Set comparable


remove : comparable -> Set comparable -> Set comparable


isEmpty : Set a -> Bool


member : comparable -> Set comparable -> Bool


size : Set a -> Int


union : Set comparable -> Set comparable -> Set comparable


intersect : Set comparable -> Set comparable -> Set comparable


diff : Set comparable -> Set comparable -> Set comparable


toList : Set a -> List a


fromList : List comparable -> Set comparable


map : (comparable -> comparable2) -> Set comparable -> Set comparable2


foldl : (a -> b -> b) -> b -> Set a -> b


foldr : (a -> b -> b) -> b -> Set a -> b


filter : (comparable -> Bool) -> Set comparable -> Set comparable


partition : (comparable -> Bool) -> Set comparable -> ( Set comparable, Set comparable )
