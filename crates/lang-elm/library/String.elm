module String exposing
    ( String, toList, fromList, length, join, toUpper, toLower, fromInt, fromFloat, append
    , isEmpty, reverse, map, filter, foldl, foldr, any, all, fromChar, cons, uncons, concat
    , repeat, split, replace, lines, words, slice, left, right, dropLeft, dropRight, startsWith
    , endsWith, contains, indexes, indices, toInt, toFloat, padLeft, padRight, pad, trim
    , trimRight, trimLeft
    )

import Basics exposing (..)
import Char exposing (Char)
import List exposing ((::))
import Maybe exposing (Maybe(..))


type String = String


toList : String -> List Char
toList =
    Primitive.toChars


fromList : List Char -> String
fromList =
    Primitive.fromChars


length : String -> Int
length =
    Primitive.length


join : String -> List String -> String
join =
    Primitive.join


toUpper : String -> String
toUpper =
    Primitive.toUpper


toLower : String -> String
toLower =
    Primitive.toLower


fromInt : Int -> String
fromInt =
    Primitive.show


fromFloat : Float -> String
fromFloat =
    Primitive.show


append : String -> String -> String
append =
    (++)


isEmpty : String -> Bool
isEmpty =
    (==) ""


asList : (List Char -> List Char) -> String -> String
asList change =
    toList >> change >> fromList


reverse : String -> String
reverse =
    asList List.reverse


map : (Char -> Char) -> String -> String
map =
    List.map >> asList


filter : (Char -> Bool) -> String -> String
filter =
    List.filter >> asList


foldl : (Char -> b -> b) -> b -> String -> b
foldl step total =
    toList >> List.foldl step total


foldr : (Char -> b -> b) -> b -> String -> b
foldr step total =
    toList >> List.foldr step total


any : (Char -> Bool) -> String -> Bool
any passes =
    toList >> List.any passes


all : (Char -> Bool) -> String -> Bool
all passes =
    toList >> List.all passes


fromChar : Char -> String
fromChar =
    List.singleton >> fromList


cons : Char -> String -> String
cons =
    fromChar >> (++)


uncons : String -> Maybe ( Char, String )
uncons text =
    List.head (toList (left 2 text))
        |> Maybe.map (\first -> ( first, dropLeft (length (fromChar first)) text ))


concat : List String -> String
concat =
    join ""


repeat : Int -> String -> String
repeat count =
    List.repeat count >> concat


split : String -> String -> List String
split separator text =
    if isEmpty separator then List.map fromChar (toList text) else Primitive.split separator text


replace : String -> String -> String -> String
replace old new =
    split old >> join new


lines : String -> List String
lines =
    replace "\r\n" "\n" >> replace "\r" "\n" >> split "\n"


words : String -> List String
words text =
    case List.filter ((/=) "") (split " " (map (\c -> if isBlank c then ' ' else c) text)) of
        [] -> [ "" ]
        found -> found


slice : Int -> Int -> String -> String
slice start end text =
    let
        place index =
            clamp 0 (length text) (if index < 0 then length text + index else index)
    in
    Primitive.slice (place start) (place end) text


left : Int -> String -> String
left count =
    slice 0 (max 0 count)


right : Int -> String -> String
right count text =
    dropLeft (length text - count) text


dropLeft : Int -> String -> String
dropLeft count text =
    slice (max 0 count) (length text) text


dropRight : Int -> String -> String
dropRight count text =
    left (length text - count) text


startsWith : String -> String -> Bool
startsWith prefix text =
    left (length prefix) text == prefix


endsWith : String -> String -> Bool
endsWith suffix text =
    right (length suffix) text == suffix


contains : String -> String -> Bool
contains part text =
    isEmpty part || indexes part text /= []


indexes : String -> String -> List Int
indexes part text =
    let
        after start pieces =
            case pieces of
                piece :: ((_ :: _) as rest) ->
                    (start + length piece) :: after (start + length piece + length part) rest
                _ ->
                    []
    in
    if isEmpty part then [] else after 0 (split part text)


indices : String -> String -> List Int
indices =
    indexes


toInt : String -> Maybe Int
toInt text =
    let
        digits =
            if startsWith "-" text || startsWith "+" text then dropLeft 1 text else text
    in
    if all Char.isDigit digits then Maybe.map floor (toFloat text) else Nothing


toFloat : String -> Maybe Float
toFloat text =
    if isNaN (Primitive.parseNumber text) then Nothing else Just (Primitive.parseNumber text)


padLeft : Int -> Char -> String -> String
padLeft width filler text =
    fromList (List.repeat (width - length text) filler) ++ text


padRight : Int -> Char -> String -> String
padRight width filler text =
    text ++ fromList (List.repeat (width - length text) filler)


pad : Int -> Char -> String -> String
pad width filler text =
    padLeft width filler (padRight ((width + length text) // 2) filler text)


isBlank : Char -> Bool
isBlank character =
    List.member character (toList " \t\n\r\u{000B}\u{000C}\u{00A0}\u{1680}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}")
        || ('\u{2000}' <= character && character <= '\u{200A}')


trim : String -> String
trim =
    trimLeft >> trimRight


trimRight : String -> String
trimRight =
    reverse >> trimLeft >> reverse


trimLeft : String -> String
trimLeft text =
    case uncons text of
        Just ( first, rest ) -> if isBlank first then trimLeft rest else text
        Nothing -> text
