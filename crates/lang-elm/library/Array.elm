module Array exposing
    ( Array
    , append
    , empty
    , filter
    , foldl
    , foldr
    , fromList
    , get
    , indexedMap
    , initialize
    , isEmpty
    , length
    , map
    , push
    , repeat
    , set
    , slice
    , toIndexedList
    , toList
    )

import Basics exposing (..)
import Maybe exposing (Maybe(..))


type Array a
    = Array


empty : Array a


initialize : Int -> (Int -> a) -> Array a


repeat : Int -> a -> Array a


fromList : List a -> Array a


isEmpty : Array a -> Bool


length : Array a -> Int


get : Int -> Array a -> Maybe a


set : Int -> a -> Array a -> Array a


push : a -> Array a -> Array a


append : Array a -> Array a -> Array a


slice : Int -> Int -> Array a -> Array a


toList : Array a -> List a


toIndexedList : Array a -> List ( Int, a )


map : (a -> b) -> Array a -> Array b


indexedMap : (Int -> a -> b) -> Array a -> Array b


foldl : (a -> b -> b) -> b -> Array a -> b


foldr : (a -> b -> b) -> b -> Array a -> b


filter : (a -> Bool) -> Array a -> Array a
