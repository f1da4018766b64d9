module Char exposing
    ( Char
    , fromCode
    , isAlpha
    , isAlphaNum
    , isDigit
    , isHexDigit
    , isLower
    , isOctDigit
    , isUpper
    , toCode
    , toLocaleLower
    , toLocaleUpper
    , toLower
    , toUpper
    )

{-| Single characters.
-}

import Basics exposing (..)


{-| One Unicode code point.
-}
type Char
    = Char


{-| Its code point.
-}
toCode : Char -> Int
toCode =
    Elm.Kernel.Char.toCode


{-| The character with this code point, or U+FFFD if there is none.
-}
fromCode : Int -> Char
fromCode =
    Elm.Kernel.Char.fromCode


{-| Its capital form, if it has one.
-}
toUpper : Char -> Char
toUpper =
    Elm.Kernel.Char.toUpper


{-| Its small form, if it has one.
-}
toLower : Char -> Char
toLower =
    Elm.Kernel.Char.toLower


{-| As `toUpper`: evaluation here has no locale.
-}
toLocaleUpper : Char -> Char
toLocaleUpper =
    toUpper


{-| As `toLower`: evaluation here has no locale.
-}
toLocaleLower : Char -> Char
toLocaleLower =
    toLower


between : Char -> Char -> Char -> Bool
between first last character =
    first <= character && character <= last


{-| Whether it is one of A to Z.
-}
isUpper : Char -> Bool
isUpper =
    between 'A' 'Z'


{-| Whether it is one of a to z.
-}
isLower : Char -> Bool
isLower =
    between 'a' 'z'


{-| Whether it is one of 0 to 9.
-}
isDigit : Char -> Bool
isDigit =
    between '0' '9'


{-| Whether it is one of 0 to 7.
-}
isOctDigit : Char -> Bool
isOctDigit =
    between '0' '7'


{-| Whether it is a digit, or one of A to F in either case.
-}
isHexDigit : Char -> Bool
isHexDigit character =
    isDigit character || between 'a' 'f' character || between 'A' 'F' character


{-| Whether it is an ASCII letter.
-}
isAlpha : Char -> Bool
isAlpha character =
    isUpper character || isLower character


{-| Whether it is an ASCII letter or digit.
-}
isAlphaNum : Char -> Bool
isAlphaNum character =
    isAlpha character || isDigit character
