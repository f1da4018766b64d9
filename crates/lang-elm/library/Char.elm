module Char exposing
    ( Char, toCode, fromCode, toUpper, toLower, toLocaleUpper, toLocaleLower, isUpper, isLower
    , isDigit, isOctDigit, isHexDigit, isAlpha, isAlphaNum
    )

import Basics exposing (..)


type Char = Char


toCode : Char -> Int
toCode =
    Primitive.codeOf


fromCode : Int -> Char
fromCode =
    Primitive.fromCode


toUpper : Char -> Char
toUpper =
    Primitive.toUpper


toLower : Char -> Char
toLower =
    Primitive.toLower


toLocaleUpper : Char -> Char
toLocaleUpper =
    toUpper


toLocaleLower : Char -> Char
toLocaleLower =
    toLower


between : Char -> Char -> Char -> Bool
between first last character =
    first <= character && character <= last


isUpper : Char -> Bool
isUpper =
    between 'A' 'Z'


isLower : Char -> Bool
isLower =
    between 'a' 'z'


isDigit : Char -> Bool
isDigit =
    between '0' '9'


isOctDigit : Char -> Bool
isOctDigit =
    between '0' '7'


isHexDigit : Char -> Bool
isHexDigit character =
    isDigit character || between 'a' 'f' character || between 'A' 'F' character


isAlpha : Char -> Bool
isAlpha character =
    isUpper character || isLower character


isAlphaNum : Char -> Bool
isAlphaNum character =
    isAlpha character || isDigit character
