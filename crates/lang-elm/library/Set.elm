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

{-| Collections in which each value is at most once.
-}

import Basics exposing (..)
import Dict exposing (Dict)
import List exposing ((::))


{-| Its members are the keys of a dictionary.
-}
type Set t
    = Set_elm_builtin (Dict t ())


{-| The set with no members.
-}
empty : Set a
empty =
    Set_elm_builtin Dict.empty


{-| The set with one member.
-}
singleton : comparable -> Set comparable
singleton item =
    insert item empty


{-| With one more member, unless it has that already.
-}
insert : comparable -> Set comparable -> Set comparable
insert item (Set_elm_builtin dict) =
    Set_elm_builtin (Dict.insert item () dict)


{-| Without a member.
-}
remove : comparable -> Set comparable -> Set comparable
remove item (Set_elm_builtin dict) =
    Set_elm_builtin (Dict.remove item dict)


{-| Whether it has no members.
-}
isEmpty : Set a -> Bool
isEmpty (Set_elm_builtin dict) =
    Dict.isEmpty dict


{-| Whether it has the value.
-}
member : comparable -> Set comparable -> Bool
member item (Set_elm_builtin dict) =
    Dict.member item dict


{-| The number of members.
-}
size : Set a -> Int
size (Set_elm_builtin dict) =
    Dict.size dict


{-| The members of either.
-}
union : Set comparable -> Set comparable -> Set comparable
union (Set_elm_builtin dict) (Set_elm_builtin other) =
    Set_elm_builtin (Dict.union dict other)


{-| The members of both.
-}
intersect : Set comparable -> Set comparable -> Set comparable
intersect (Set_elm_builtin dict) (Set_elm_builtin other) =
    Set_elm_builtin (Dict.intersect dict other)


{-| The members of the first that the second lacks.
-}
diff : Set comparable -> Set comparable -> Set comparable
diff (Set_elm_builtin dict) (Set_elm_builtin other) =
    Set_elm_builtin (Dict.diff dict other)


{-| The members, from the least.
-}
toList : Set a -> List a
toList =
    foldr (::) []


{-| The set of a list's items.
-}
fromList : List comparable -> Set comparable
fromList =
    List.foldl insert empty


{-| Changes every member. Two may become one.
-}
map : (comparable -> comparable2) -> Set comparable -> Set comparable2
map change =
    foldl (change >> insert) empty


{-| Combines the members, from the least.
-}
foldl : (a -> b -> b) -> b -> Set a -> b
foldl step total (Set_elm_builtin dict) =
    Dict.foldl (\item _ -> step item) total dict


{-| Combines the members, from the greatest.
-}
foldr : (a -> b -> b) -> b -> Set a -> b
foldr step total (Set_elm_builtin dict) =
    Dict.foldr (\item _ -> step item) total dict


{-| The members that pass a test.
-}
filter : (comparable -> Bool) -> Set comparable -> Set comparable
filter passes (Set_elm_builtin dict) =
    Set_elm_builtin (Dict.filter (\item _ -> passes item) dict)


{-| The members that pass a test, and the others.
-}
partition : (comparable -> Bool) -> Set comparable -> ( Set comparable, Set comparable )
partition passes (Set_elm_builtin dict) =
    let
        ( kept, others ) =
            Dict.partition (\item _ -> passes item) dict
    in
    ( Set_elm_builtin kept, Set_elm_builtin others )
