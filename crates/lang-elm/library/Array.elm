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

{-| Sequences whose items are found by index, from 0.
-}

import Basics exposing (..)
import Dict exposing (Dict)
import List
import Maybe exposing (Maybe(..))


{-| Its length, and each item by its index.
-}
type Array a
    = Slots_elm_builtin Int (Dict Int a)


{-| The array with no items.
-}
empty : Array a
empty =
    Slots_elm_builtin 0 Dict.empty


{-| So many items, each made from its index.
-}
initialize : Int -> (Int -> a) -> Array a
initialize count make =
    List.foldl (make >> push) empty (List.range 0 (count - 1))


{-| One item so many times.
-}
repeat : Int -> a -> Array a
repeat count item =
    initialize count (always item)


{-| The array of a list's items.
-}
fromList : List a -> Array a
fromList =
    List.foldl push empty


{-| Whether it has no items.
-}
isEmpty : Array a -> Bool
isEmpty array =
    length array == 0


{-| The number of items.
-}
length : Array a -> Int
length (Slots_elm_builtin count _) =
    count


{-| The item at an index, if there is one.
-}
get : Int -> Array a -> Maybe a
get index (Slots_elm_builtin _ items) =
    Dict.get index items


{-| With another item at an index. Outside the array, nothing changes.
-}
set : Int -> a -> Array a -> Array a
set index item (Slots_elm_builtin count items) =
    Slots_elm_builtin count (Dict.update index (Maybe.map (always item)) items)


{-| With one more item at the end.
-}
push : a -> Array a -> Array a
push item (Slots_elm_builtin count items) =
    Slots_elm_builtin (count + 1) (Dict.insert count item items)


{-| One array followed by another.
-}
append : Array a -> Array a -> Array a
append front back =
    foldl push front back


{-| From one index up to, but not including, another. A negative one counts from the end.
-}
slice : Int -> Int -> Array a -> Array a
slice from to array =
    let
        place index =
            if index < 0 then
                max 0 (length array + index)

            else
                min index (length array)
    in
    fromList (List.filterMap (\index -> get index array) (List.range (place from) (place to - 1)))


{-| The items, in order.
-}
toList : Array a -> List a
toList (Slots_elm_builtin _ items) =
    Dict.values items


{-| Each item with its index.
-}
toIndexedList : Array a -> List ( Int, a )
toIndexedList (Slots_elm_builtin _ items) =
    Dict.toList items


{-| Changes every item.
-}
map : (a -> b) -> Array a -> Array b
map change =
    indexedMap (always change)


{-| Changes every item, given its index.
-}
indexedMap : (Int -> a -> b) -> Array a -> Array b
indexedMap change (Slots_elm_builtin count items) =
    Slots_elm_builtin count (Dict.map change items)


{-| Combines the items, from the first.
-}
foldl : (a -> b -> b) -> b -> Array a -> b
foldl step total (Slots_elm_builtin _ items) =
    Dict.foldl (always step) total items


{-| Combines the items, from the last.
-}
foldr : (a -> b -> b) -> b -> Array a -> b
foldr step total (Slots_elm_builtin _ items) =
    Dict.foldr (always step) total items


{-| The items that pass a test.
-}
filter : (a -> Bool) -> Array a -> Array a
filter passes =
    toList >> List.filter passes >> fromList
