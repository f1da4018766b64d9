module String exposing
    ( String
    , all
    , any
    , append
    , concat
    , cons
    , contains
    , dropLeft
    , dropRight
    , endsWith
    , filter
    , foldl
    , foldr
    , fromChar
    , fromFloat
    , fromInt
    , fromList
    , indexes
    , indices
    , isEmpty
    , join
    , left
    , length
    , lines
    , map
    , pad
    , padLeft
    , padRight
    , repeat
    , replace
    , reverse
    , right
    , slice
    , split
    , startsWith
    , toFloat
    , toInt
    , toList
    , toLower
    , toUpper
    , trim
    , trimLeft
    , trimRight
    , uncons
    , words
    )

{-| Text. Lengths and positions count UTF-16 code units.
-}

import Basics exposing (..)
import Char exposing (Char)
import List exposing ((::))
import Maybe exposing (Maybe(..))


{-| A piece of text.
-}
type String
    = String


{-| Its characters.
-}
toList : String -> List Char
toList =
    foldr (::) []


{-| The text of these characters.
-}
fromList : List Char -> String
fromList =
    Elm.Kernel.String.fromList


{-| The number of UTF-16 code units.
-}
length : String -> Int
length =
    Elm.Kernel.String.length


{-| The pieces, with a separator between neighbours.
-}
join : String -> List String -> String
join =
    Elm.Kernel.String.join


{-| The text in capitals.
-}
toUpper : String -> String
toUpper =
    Elm.Kernel.String.toUpper


{-| The text in small letters.
-}
toLower : String -> String
toLower =
    Elm.Kernel.String.toLower


{-| A whole number in decimal.
-}
fromInt : Int -> String
fromInt =
    Elm.Kernel.String.fromNumber


{-| A number in the shortest form that reads back.
-}
fromFloat : Float -> String
fromFloat =
    Elm.Kernel.String.fromNumber


{-| One text followed by another.
-}
append : String -> String -> String
append =
    Elm.Kernel.String.append


{-| Whether there are no characters.
-}
isEmpty : String -> Bool
isEmpty =
    (==) ""


{-| The characters in the opposite order.
-}
reverse : String -> String
reverse =
    Elm.Kernel.String.reverse


{-| What a function makes of each character.
-}
map : (Char -> Char) -> String -> String
map =
    Elm.Kernel.String.map


{-| The characters that pass a test.
-}
filter : (Char -> Bool) -> String -> String
filter =
    Elm.Kernel.String.filter


{-| Works each character into a total, starting with the first.
-}
foldl : (Char -> b -> b) -> b -> String -> b
foldl =
    Elm.Kernel.String.foldl


{-| Works each character into a total, starting with the last.
-}
foldr : (Char -> b -> b) -> b -> String -> b
foldr =
    Elm.Kernel.String.foldr


{-| Whether some character passes a test.
-}
any : (Char -> Bool) -> String -> Bool
any =
    Elm.Kernel.String.any


{-| Whether no character fails a test.
-}
all : (Char -> Bool) -> String -> Bool
all =
    Elm.Kernel.String.all


{-| The text of just this character.
-}
fromChar : Char -> String
fromChar character =
    cons character ""


{-| The text with one more character in front.
-}
cons : Char -> String -> String
cons =
    Elm.Kernel.String.cons


{-| The first character and the rest, unless the text is empty.
-}
uncons : String -> Maybe ( Char, String )
uncons =
    Elm.Kernel.String.uncons


{-| The pieces, one after another.
-}
concat : List String -> String
concat =
    join ""


{-| That many copies, one after another.
-}
repeat : Int -> String -> String
repeat count text =
    if count <= 0 then
        ""

    else if modBy 2 count == 0 then
        repeat (count // 2) (text ++ text)

    else
        text ++ repeat (count - 1) text


{-| The pieces between the occurrences of a separator.
-}
split : String -> String -> List String
split =
    Elm.Kernel.String.split


{-| The third text, with the second in place of each occurrence of the first.
-}
replace : String -> String -> String -> String
replace old new =
    split old >> join new


{-| The pieces between line ends.
-}
lines : String -> List String
lines =
    Elm.Kernel.String.lines


{-| The pieces between runs of blanks.
-}
words : String -> List String
words =
    Elm.Kernel.String.words


{-| The part from one position up to another. Negative positions count from the end.
-}
slice : Int -> Int -> String -> String
slice =
    Elm.Kernel.String.slice


{-| At most that much from the start.
-}
left : Int -> String -> String
left count =
    slice 0 (max 0 count)


{-| At most that much from the end.
-}
right : Int -> String -> String
right count text =
    dropLeft (length text - count) text


{-| What is left without that much from the start.
-}
dropLeft : Int -> String -> String
dropLeft count text =
    slice (max 0 count) (length text) text


{-| What is left without that much from the end.
-}
dropRight : Int -> String -> String
dropRight count text =
    left (length text - count) text


{-| Whether the second text begins with the first.
-}
startsWith : String -> String -> Bool
startsWith =
    Elm.Kernel.String.startsWith


{-| Whether the second text finishes with the first.
-}
endsWith : String -> String -> Bool
endsWith =
    Elm.Kernel.String.endsWith


{-| Whether the first text occurs in the second.
-}
contains : String -> String -> Bool
contains =
    Elm.Kernel.String.contains


{-| The positions at which the first text occurs in the second, without overlap.
-}
indexes : String -> String -> List Int
indexes =
    Elm.Kernel.String.indexes


{-| Another name of `indexes`.
-}
indices : String -> String -> List Int
indices =
    indexes


{-| The whole number that an optional sign and decimal digits spell.
-}
toInt : String -> Maybe Int
toInt =
    Elm.Kernel.String.toInt


{-| The decimal number that the text spells.
-}
toFloat : String -> Maybe Float
toFloat =
    Elm.Kernel.String.toFloat


{-| Fills up to a width, before the text.
-}
padLeft : Int -> Char -> String -> String
padLeft width filler text =
    fromList (List.repeat (width - length text) filler) ++ text


{-| Fills up to a width, after the text.
-}
padRight : Int -> Char -> String -> String
padRight width filler text =
    text ++ fromList (List.repeat (width - length text) filler)


{-| Fills up to a width, evenly on both sides.
-}
pad : Int -> Char -> String -> String
pad width filler text =
    padLeft width filler (padRight ((width + length text) // 2) filler text)


{-| The text without the blanks at either end.
-}
trim : String -> String
trim =
    Elm.Kernel.String.trim


{-| The text without the blanks at its end.
-}
trimRight : String -> String
trimRight =
    Elm.Kernel.String.trimRight


{-| The text without the blanks at its start.
-}
trimLeft : String -> String
trimLeft =
    Elm.Kernel.String.trimLeft
