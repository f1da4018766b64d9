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
    Primitive.toChars


{-| The text of these characters.
-}
fromList : List Char -> String
fromList =
    Primitive.fromChars


{-| The number of UTF-16 code units.
-}
length : String -> Int
length =
    Primitive.length


{-| The pieces, with a separator between neighbours.
-}
join : String -> List String -> String
join =
    Primitive.join


{-| The text in capitals.
-}
toUpper : String -> String
toUpper =
    Primitive.toUpper


{-| The text in small letters.
-}
toLower : String -> String
toLower =
    Primitive.toLower


{-| A whole number in decimal.
-}
fromInt : Int -> String
fromInt =
    Primitive.show


{-| A number in the shortest form that reads back.
-}
fromFloat : Float -> String
fromFloat =
    Primitive.show


{-| One text followed by another.
-}
append : String -> String -> String
append =
    (++)


{-| Whether there are no characters.
-}
isEmpty : String -> Bool
isEmpty =
    (==) ""


{-| `List` visits items from the last, but `String` from the first.
-}
forwards : (List Char -> List Char) -> String -> String
forwards change =
    toList >> List.reverse >> change >> List.reverse >> fromList


{-| The characters in the opposite order.
-}
reverse : String -> String
reverse =
    toList >> List.reverse >> fromList


{-| What a function makes of each character.
-}
map : (Char -> Char) -> String -> String
map =
    List.map >> forwards


{-| The characters that pass a test.
-}
filter : (Char -> Bool) -> String -> String
filter =
    List.filter >> forwards


{-| Works each character into a total, starting with the first.
-}
foldl : (Char -> b -> b) -> b -> String -> b
foldl step total =
    toList >> List.foldl step total


{-| Works each character into a total, starting with the last.
-}
foldr : (Char -> b -> b) -> b -> String -> b
foldr step total =
    toList >> List.foldr step total


{-| Whether some character passes a test.
-}
any : (Char -> Bool) -> String -> Bool
any passes =
    toList >> List.reverse >> List.any passes


{-| Whether no character fails a test.
-}
all : (Char -> Bool) -> String -> Bool
all passes =
    toList >> List.reverse >> List.all passes


{-| The text of just this character.
-}
fromChar : Char -> String
fromChar =
    List.singleton >> fromList


{-| The text with one more character in front.
-}
cons : Char -> String -> String
cons =
    fromChar >> (++)


{-| The first character and the rest, unless the text is empty.
-}
uncons : String -> Maybe ( Char, String )
uncons text =
    List.head (toList (left 2 text))
        |> Maybe.map (\first -> ( first, dropLeft (length (fromChar first)) text ))


{-| The pieces, one after another.
-}
concat : List String -> String
concat =
    join ""


{-| That many copies, one after another.
-}
repeat : Int -> String -> String
repeat count =
    List.repeat count >> concat


{-| The pieces between the occurrences of a separator.
-}
split : String -> String -> List String
split separator text =
    if isEmpty separator then
        List.map fromChar (toList text)

    else
        Primitive.split separator text


{-| The third text, with the second in place of each occurrence of the first.
-}
replace : String -> String -> String -> String
replace old new =
    split old >> join new


{-| The pieces between line ends.
-}
lines : String -> List String
lines =
    replace "\u{000D}\n" "\n" >> replace "\u{000D}" "\n" >> split "\n"


{-| The pieces between runs of blanks.
-}
words : String -> List String
words text =
    case
        List.filter ((/=) "")
            (split " "
                (map
                    (\c ->
                        if isBlank c then
                            ' '

                        else
                            c
                    )
                    text
                )
            )
    of
        [] ->
            [ "" ]

        found ->
            found


{-| The part from one position up to another. Negative positions count from the end.
-}
slice : Int -> Int -> String -> String
slice start end text =
    let
        place index =
            clamp 0
                (length text)
                (if index < 0 then
                    length text + index

                 else
                    index
                )
    in
    Primitive.slice (place start) (place end) text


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
startsWith prefix text =
    left (length prefix) text == prefix


{-| Whether the second text finishes with the first.
-}
endsWith : String -> String -> Bool
endsWith suffix text =
    right (length suffix) text == suffix


{-| Whether the first text occurs in the second.
-}
contains : String -> String -> Bool
contains part text =
    isEmpty part || indexes part text /= []


{-| The positions at which the first text occurs in the second, without overlap.
-}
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
    if isEmpty part then
        []

    else
        after 0 (split part text)


{-| Another name of `indexes`.
-}
indices : String -> String -> List Int
indices =
    indexes


{-| The whole number that an optional sign and decimal digits spell.
-}
toInt : String -> Maybe Int
toInt text =
    let
        digits =
            if startsWith "-" text || startsWith "+" text then
                dropLeft 1 text

            else
                text
    in
    if all Char.isDigit digits then
        Maybe.map floor (toFloat text)

    else
        Nothing


{-| The decimal number that the text spells.
-}
toFloat : String -> Maybe Float
toFloat text =
    if isNaN (Primitive.parseNumber text) then
        Nothing

    else
        Just (Primitive.parseNumber text)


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


isBlank : Char -> Bool
isBlank character =
    if character <= ' ' then
        character == ' ' || ('\t' <= character && character <= '\u{000D}')

    else
        character
            >= '\u{00A0}'
            && (('\u{2000}' <= character && character <= '\u{200A}')
                    || contains (fromChar character) "\u{00A0}\u{1680}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}"
               )


{-| The text without the blanks at either end.
-}
trim : String -> String
trim =
    trimLeft >> trimRight


{-| The text without the blanks at its end.
-}
trimRight : String -> String
trimRight =
    reverse >> trimLeft >> reverse


{-| The text without the blanks at its start.
-}
trimLeft : String -> String
trimLeft =
    let
        skip characters =
            case characters of
                first :: rest ->
                    if isBlank first then
                        skip rest

                    else
                        fromList characters

                [] ->
                    ""
    in
    toList >> skip
