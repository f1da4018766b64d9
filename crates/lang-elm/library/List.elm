module List exposing
    ( (::), foldl, foldr, reverse, singleton, repeat, range, map, indexedMap, filter, filterMap
    , length, member, all, any, maximum, minimum, sum, product, append, concat, concatMap
    , intersperse, map2, map3, map4, map5, sort, sortBy, sortWith, isEmpty, head, tail, take
    , drop, partition, unzip
    )

import Basics exposing (..)
import Maybe exposing (Maybe(..))


infix right 5 (::) = prepend


prepend : a -> List a -> List a
prepend =
    Primitive.cons


foldl : (a -> b -> b) -> b -> List a -> b
foldl step total items =
    case items of
        first :: rest -> foldl step (step first total) rest
        [] -> total


foldr : (a -> b -> b) -> b -> List a -> b
foldr step total items =
    foldl step total (reverse items)


reverse : List a -> List a
reverse =
    foldl (::) []


singleton : a -> List a
singleton item =
    item :: []


repeat : Int -> a -> List a
repeat count item =
    map (always item) (range 1 count)


range : Int -> Int -> List Int
range first last =
    let
        downFrom n later =
            if n < first then later else downFrom (n - 1) (n :: later)
    in
    downFrom last []


map : (a -> b) -> List a -> List b
map change =
    foldr (change >> (::)) []


indexedMap : (Int -> a -> b) -> List a -> List b
indexedMap change items =
    map2 change (range 0 (length items)) items


filter : (a -> Bool) -> List a -> List a
filter passes =
    concatMap (\item -> if passes item then [ item ] else [])


filterMap : (a -> Maybe b) -> List a -> List b
filterMap change =
    concatMap (change >> Maybe.map singleton >> Maybe.withDefault [])


length : List a -> Int
length =
    foldl (always ((+) 1)) 0


member : a -> List a -> Bool
member wanted =
    any ((==) wanted)


all : (a -> Bool) -> List a -> Bool
all passes =
    any (passes >> not) >> not


any : (a -> Bool) -> List a -> Bool
any passes items =
    case items of
        first :: rest -> passes first || any passes rest
        [] -> False


maximum : List comparable -> Maybe comparable
maximum items =
    Maybe.map2 (foldl max) (head items) (tail items)


minimum : List comparable -> Maybe comparable
minimum items =
    Maybe.map2 (foldl min) (head items) (tail items)


sum : List number -> number
sum =
    foldl (+) 0


product : List number -> number
product =
    foldl (*) 1


append : List a -> List a -> List a
append =
    (++)


concat : List (List a) -> List a
concat =
    concatMap identity


concatMap : (a -> List b) -> List a -> List b
concatMap change =
    foldr (change >> (++)) []


intersperse : a -> List a -> List a
intersperse separator =
    concatMap (\item -> [ separator, item ]) >> drop 1


map2 : (a -> b -> result) -> List a -> List b -> List result
map2 combine lefts rights =
    case ( lefts, rights ) of
        ( left :: moreLefts, right :: moreRights ) ->
            combine left right :: map2 combine moreLefts moreRights
        _ ->
            []


map3 : (a -> b -> c -> result) -> List a -> List b -> List c -> List result
map3 combine a b =
    map2 (<|) (map2 combine a b)


map4 : (a -> b -> c -> d -> result) -> List a -> List b -> List c -> List d -> List result
map4 combine a b c =
    map2 (<|) (map3 combine a b c)


map5 : (a -> b -> c -> d -> e -> result) -> List a -> List b -> List c -> List d -> List e -> List result
map5 combine a b c d =
    map2 (<|) (map4 combine a b c d)


sort : List comparable -> List comparable
sort =
    sortWith compare


sortBy : (a -> comparable) -> List a -> List a
sortBy key =
    sortWith (\left right -> compare (key left) (key right))


sortWith : (a -> a -> Order) -> List a -> List a
sortWith order items =
    let
        half =
            length items // 2
        merge lefts rights =
            case ( lefts, rights ) of
                ( left :: moreLefts, right :: moreRights ) ->
                    if order right left == LT then
                        right :: merge lefts moreRights
                    else
                        left :: merge moreLefts rights
                _ ->
                    lefts ++ rights
    in
    if half == 0 then
        items
    else
        merge (sortWith order (take half items)) (sortWith order (drop half items))


isEmpty : List a -> Bool
isEmpty items =
    items == []


head : List a -> Maybe a
head =
    take 1 >> foldl (Just >> always) Nothing


tail : List a -> Maybe (List a)
tail items =
    if isEmpty items then Nothing else Just (drop 1 items)


take : Int -> List a -> List a
take count items =
    case ( count > 0, items ) of
        ( True, first :: rest ) -> first :: take (count - 1) rest
        _ -> []


drop : Int -> List a -> List a
drop count items =
    case ( count > 0, items ) of
        ( True, _ :: rest ) -> drop (count - 1) rest
        _ -> items


partition : (a -> Bool) -> List a -> ( List a, List a )
partition passes items =
    ( filter passes items, filter (passes >> not) items )


unzip : List ( a, b ) -> ( List a, List b )
unzip pairs =
    ( map (\( left, _ ) -> left) pairs, map (\( _, right ) -> right) pairs )
