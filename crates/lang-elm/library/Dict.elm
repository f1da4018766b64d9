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

{-| Values that are looked up by key.
-}

import Basics exposing (..)
import List exposing ((::))
import Maybe exposing (Maybe(..))


{-| An AVL tree: the heights of a branch's two sides differ by at most one.
-}
type Dict k v
    = Branch_elm_builtin Int k v (Dict k v) (Dict k v)
    | Tip_elm_builtin


{-| The dictionary with no entries.
-}
empty : Dict k v
empty =
    Tip_elm_builtin


{-| The dictionary with one entry.
-}
singleton : comparable -> v -> Dict comparable v
singleton key value =
    branch key value empty empty


{-| Adds an entry, in place of any that has the key.
-}
insert : comparable -> v -> Dict comparable v -> Dict comparable v
insert wanted new dict =
    case dict of
        Tip_elm_builtin ->
            singleton wanted new

        Branch_elm_builtin _ key value smaller larger ->
            case compare wanted key of
                LT ->
                    balanced key value (insert wanted new smaller) larger

                EQ ->
                    branch key new smaller larger

                GT ->
                    balanced key value smaller (insert wanted new larger)


{-| Changes, adds or removes the entry for a key. `Nothing` stands for no entry.
-}
update : comparable -> (Maybe v -> Maybe v) -> Dict comparable v -> Dict comparable v
update key change dict =
    case change (get key dict) of
        Just value ->
            insert key value dict

        Nothing ->
            remove key dict


{-| Without the entry for a key.
-}
remove : comparable -> Dict comparable v -> Dict comparable v
remove wanted dict =
    case dict of
        Tip_elm_builtin ->
            dict

        Branch_elm_builtin _ key value smaller larger ->
            case compare wanted key of
                LT ->
                    balanced key value (remove wanted smaller) larger

                EQ ->
                    joined smaller larger

                GT ->
                    balanced key value smaller (remove wanted larger)


{-| Whether it has no entries.
-}
isEmpty : Dict k v -> Bool
isEmpty dict =
    height dict == 0


{-| Whether it has an entry for the key.
-}
member : comparable -> Dict comparable v -> Bool
member key dict =
    case get key dict of
        Just _ ->
            True

        Nothing ->
            False


{-| The value for a key.
-}
get : comparable -> Dict comparable v -> Maybe v
get wanted dict =
    case dict of
        Tip_elm_builtin ->
            Nothing

        Branch_elm_builtin _ key value smaller larger ->
            case compare wanted key of
                LT ->
                    get wanted smaller

                EQ ->
                    Just value

                GT ->
                    get wanted larger


{-| The number of entries.
-}
size : Dict k v -> Int
size =
    foldl (\_ _ count -> count + 1) 0


{-| The keys, from the least.
-}
keys : Dict k v -> List k
keys =
    foldr (\key _ later -> key :: later) []


{-| The values, in the order of their keys.
-}
values : Dict k v -> List v
values =
    foldr (\_ value later -> value :: later) []


{-| The entries, in the order of their keys.
-}
toList : Dict k v -> List ( k, v )
toList =
    foldr (\key value later -> ( key, value ) :: later) []


{-| Of entries with one key, the last counts.
-}
fromList : List ( comparable, v ) -> Dict comparable v
fromList =
    List.foldl (\( key, value ) -> insert key value) empty


{-| Changes every value.
-}
map : (k -> a -> b) -> Dict k a -> Dict k b
map change dict =
    case dict of
        Tip_elm_builtin ->
            empty

        Branch_elm_builtin _ key value smaller larger ->
            branch key (change key value) (map change smaller) (map change larger)


{-| Combines the entries, from the least key.
-}
foldl : (k -> v -> b -> b) -> b -> Dict k v -> b
foldl step total dict =
    case dict of
        Tip_elm_builtin ->
            total

        Branch_elm_builtin _ key value smaller larger ->
            foldl step (step key value (foldl step total smaller)) larger


{-| Combines the entries, from the greatest key.
-}
foldr : (k -> v -> b -> b) -> b -> Dict k v -> b
foldr step total dict =
    case dict of
        Tip_elm_builtin ->
            total

        Branch_elm_builtin _ key value smaller larger ->
            foldr step (step key value (foldr step total larger)) smaller


{-| The entries that pass a test.
-}
filter : (comparable -> v -> Bool) -> Dict comparable v -> Dict comparable v
filter passes dict =
    let
        ( kept, _ ) =
            partition passes dict
    in
    kept


{-| The entries that pass a test, and the others.
-}
partition : (comparable -> v -> Bool) -> Dict comparable v -> ( Dict comparable v, Dict comparable v )
partition passes dict =
    let
        place key value ( kept, others ) =
            if passes key value then
                ( insert key value kept, others )

            else
                ( kept, insert key value others )
    in
    foldl place ( empty, empty ) dict


{-| The entries of both. Where both have a key, the first counts.
-}
union : Dict comparable v -> Dict comparable v -> Dict comparable v
union preferred other =
    foldl insert other preferred


{-| The entries of the first whose keys the second has.
-}
intersect : Dict comparable v -> Dict comparable v -> Dict comparable v
intersect dict other =
    filter (\key _ -> member key other) dict


{-| The entries of the first whose keys the second lacks.
-}
diff : Dict comparable a -> Dict comparable b -> Dict comparable a
diff dict other =
    foldl (\key _ -> remove key) dict other


{-| Combines two dictionaries from the least key, with a step for the keys of just the first, of both, and of just the second.
-}
merge :
    (comparable -> a -> result -> result)
    -> (comparable -> a -> b -> result -> result)
    -> (comparable -> b -> result -> result)
    -> Dict comparable a
    -> Dict comparable b
    -> result
    -> result
merge onLeft onBoth onRight left right start =
    let
        step key () total =
            case ( get key left, get key right ) of
                ( Just a, Just b ) ->
                    onBoth key a b total

                ( Just a, Nothing ) ->
                    onLeft key a total

                ( Nothing, Just b ) ->
                    onRight key b total

                ( Nothing, Nothing ) ->
                    total
    in
    foldl step start (union (map (\_ _ -> ()) left) (map (\_ _ -> ()) right))


height : Dict k v -> Int
height dict =
    case dict of
        Tip_elm_builtin ->
            0

        Branch_elm_builtin levels _ _ _ _ ->
            levels


branch : k -> v -> Dict k v -> Dict k v -> Dict k v
branch key value smaller larger =
    Branch_elm_builtin (1 + max (height smaller) (height larger)) key value smaller larger


{-| A branch whose sides may differ in height by two.
-}
balanced : k -> v -> Dict k v -> Dict k v -> Dict k v
balanced key value smaller larger =
    if height smaller > height larger + 1 then
        if lean smaller > 0 then
            turnRight (branch key value (turnLeft smaller) larger)

        else
            turnRight (branch key value smaller larger)

    else if height larger > height smaller + 1 then
        if lean larger < 0 then
            turnLeft (branch key value smaller (turnRight larger))

        else
            turnLeft (branch key value smaller larger)

    else
        branch key value smaller larger


{-| How much higher the side of the larger keys is.
-}
lean : Dict k v -> Int
lean dict =
    case dict of
        Tip_elm_builtin ->
            0

        Branch_elm_builtin _ _ _ smaller larger ->
            height larger - height smaller


turnRight : Dict k v -> Dict k v
turnRight dict =
    case dict of
        Branch_elm_builtin _ key value (Branch_elm_builtin _ newKey newValue low middle) high ->
            branch newKey newValue low (branch key value middle high)

        _ ->
            dict


turnLeft : Dict k v -> Dict k v
turnLeft dict =
    case dict of
        Branch_elm_builtin _ key value low (Branch_elm_builtin _ newKey newValue middle high) ->
            branch newKey newValue (branch key value low middle) high

        _ ->
            dict


{-| The two sides of a branch, without its own entry.
-}
joined : Dict comparable v -> Dict comparable v -> Dict comparable v
joined smaller larger =
    case least larger of
        Just ( key, value ) ->
            balanced key value smaller (remove key larger)

        Nothing ->
            smaller


least : Dict k v -> Maybe ( k, v )
least dict =
    case dict of
        Tip_elm_builtin ->
            Nothing

        Branch_elm_builtin _ key value Tip_elm_builtin _ ->
            Just ( key, value )

        Branch_elm_builtin _ _ _ smaller _ ->
            least smaller
