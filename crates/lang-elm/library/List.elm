module List exposing
    ( (::)
    , all
    , any
    , append
    , concat
    , concatMap
    , drop
    , filter
    , filterMap
    , foldl
    , foldr
    , head
    , indexedMap
    , intersperse
    , isEmpty
    , length
    , map
    , map2
    , map3
    , map4
    , map5
    , maximum
    , member
    , minimum
    , partition
    , product
    , range
    , repeat
    , reverse
    , singleton
    , sort
    , sortBy
    , sortWith
    , sum
    , tail
    , take
    , unzip
    )

{-| Linked lists.
-}

import Basics exposing (..)
import Maybe exposing (Maybe(..))


infix right 5 (::) = prepend


{-| The list with one more item in front.
-}
prepend : a -> List a -> List a
prepend =
    Elm.Kernel.List.cons


{-| Works each item into a total, starting with the first.
-}
foldl : (a -> b -> b) -> b -> List a -> b
foldl step total items =
    case items of
        first :: rest ->
            foldl step (step first total) rest

        [] ->
            total


{-| Works each item into a total, starting with the last.
-}
foldr : (a -> b -> b) -> b -> List a -> b
foldr step total items =
    foldl step total (reverse items)


{-| The items in the opposite order.
-}
reverse : List a -> List a
reverse =
    foldl (::) []


{-| The list of just this item.
-}
singleton : a -> List a
singleton item =
    item :: []


{-| That many copies of an item.
-}
repeat : Int -> a -> List a
repeat count item =
    map (always item) (range 1 count)


{-| The whole numbers from the first to the second, both included.
-}
range : Int -> Int -> List Int
range first last =
    let
        downFrom n later =
            if n < first then
                later

            else
                downFrom (n - 1) (n :: later)
    in
    downFrom last []


{-| What a function makes of each item.
-}
map : (a -> b) -> List a -> List b
map change =
    foldr (\item later -> change item :: later) []


{-| What a function makes of each item and its position, counted from 0.
-}
indexedMap : (Int -> a -> b) -> List a -> List b
indexedMap change items =
    map2 change (range 0 (length items)) items


{-| The items that pass a test.
-}
filter : (a -> Bool) -> List a -> List a
filter passes items =
    let
        keep item kept =
            if passes item then
                item :: kept

            else
                kept
    in
    foldr keep [] items


{-| What a function makes of each item, leaving out each `Nothing`.
-}
filterMap : (a -> Maybe b) -> List a -> List b
filterMap change =
    concatMap (change >> Maybe.map singleton >> Maybe.withDefault [])


{-| The number of items.
-}
length : List a -> Int
length =
    foldl (\_ count -> count + 1) 0


{-| Whether a value is among the items.
-}
member : a -> List a -> Bool
member wanted =
    any ((==) wanted)


{-| Whether no item fails a test.
-}
all : (a -> Bool) -> List a -> Bool
all passes =
    any (passes >> not) >> not


{-| Whether some item passes a test.
-}
any : (a -> Bool) -> List a -> Bool
any passes items =
    case items of
        first :: rest ->
            passes first || any passes rest

        [] ->
            False


{-| The greatest item, unless there are none.
-}
maximum : List comparable -> Maybe comparable
maximum items =
    Maybe.map2 (foldl max) (head items) (tail items)


{-| The least item, unless there are none.
-}
minimum : List comparable -> Maybe comparable
minimum items =
    Maybe.map2 (foldl min) (head items) (tail items)


{-| All the items added up.
-}
sum : List number -> number
sum =
    foldl (+) 0


{-| All the items multiplied.
-}
product : List number -> number
product =
    foldl (*) 1


{-| One list followed by another.
-}
append : List a -> List a -> List a
append =
    (++)


{-| The items of several lists, in one.
-}
concat : List (List a) -> List a
concat =
    concatMap identity


{-| Makes a list of each item, and joins those.
-}
concatMap : (a -> List b) -> List a -> List b
concatMap change =
    foldr (change >> (++)) []


{-| The items, with a separator between neighbours.
-}
intersperse : a -> List a -> List a
intersperse separator =
    concatMap (\item -> [ separator, item ]) >> drop 1


{-| Combines two lists by position, for as long as both last.
-}
map2 : (a -> b -> result) -> List a -> List b -> List result
map2 =
    Elm.Kernel.List.map2


{-| Combines three lists by position, for as long as all last.
-}
map3 : (a -> b -> c -> result) -> List a -> List b -> List c -> List result
map3 =
    Elm.Kernel.List.map3


{-| Combines four lists by position, for as long as all last.
-}
map4 : (a -> b -> c -> d -> result) -> List a -> List b -> List c -> List d -> List result
map4 =
    Elm.Kernel.List.map4


{-| Combines five lists by position, for as long as all last.
-}
map5 : (a -> b -> c -> d -> e -> result) -> List a -> List b -> List c -> List d -> List e -> List result
map5 =
    Elm.Kernel.List.map5


{-| The items in ascending order.
-}
sort : List comparable -> List comparable
sort =
    sortBy identity


{-| The items in ascending order of a key. Ties keep their order.
-}
sortBy : (a -> comparable) -> List a -> List a
sortBy =
    Elm.Kernel.List.sortBy


{-| The items in the order that a function decides. Ties keep their order.
-}
sortWith : (a -> a -> Order) -> List a -> List a
sortWith =
    Elm.Kernel.List.sortWith


{-| Whether there are no items.
-}
isEmpty : List a -> Bool
isEmpty items =
    items == []


{-| The first item, unless there are none.
-}
head : List a -> Maybe a
head items =
    case items of
        [] ->
            Nothing

        first :: _ ->
            Just first


{-| All but the first item, unless there are none.
-}
tail : List a -> Maybe (List a)
tail items =
    if isEmpty items then
        Nothing

    else
        Just (drop 1 items)


{-| At most that many items from the front.
-}
take : Int -> List a -> List a
take count items =
    case ( count > 0, items ) of
        ( True, first :: rest ) ->
            first :: take (count - 1) rest

        _ ->
            []


{-| What is left without that many items from the front.
-}
drop : Int -> List a -> List a
drop count items =
    case ( count > 0, items ) of
        ( True, _ :: rest ) ->
            drop (count - 1) rest

        _ ->
            items


{-| The items that pass a test, and those that do not.
-}
partition : (a -> Bool) -> List a -> ( List a, List a )
partition passes items =
    let
        place item ( kept, others ) =
            if passes item then
                ( item :: kept, others )

            else
                ( kept, item :: others )
    in
    foldr place ( [], [] ) items


{-| The left and the right components of a list of pairs.
-}
unzip : List ( a, b ) -> ( List a, List b )
unzip pairs =
    ( map (\( left, _ ) -> left) pairs, map (\( _, right ) -> right) pairs )
