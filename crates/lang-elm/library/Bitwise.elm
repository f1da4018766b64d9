module Bitwise exposing
    ( and
    , complement
    , or
    , shiftLeftBy
    , shiftRightBy
    , shiftRightZfBy
    , xor
    )

import Basics exposing (..)


{-| The bits that both have.
-}
and : Int -> Int -> Int
and =
    Elm.Kernel.Bitwise.and


{-| The bits that either has.
-}
or : Int -> Int -> Int
or =
    Elm.Kernel.Bitwise.or


{-| The bits that just one has.
-}
xor : Int -> Int -> Int
xor =
    Elm.Kernel.Bitwise.xor


{-| Moves the bits left by the first number, and fills with zeros.
-}
shiftLeftBy : Int -> Int -> Int
shiftLeftBy =
    Elm.Kernel.Bitwise.shiftLeftBy


{-| Moves the bits right by the first number, and keeps the sign.
-}
shiftRightBy : Int -> Int -> Int
shiftRightBy =
    Elm.Kernel.Bitwise.shiftRightBy


{-| Moves the bits right by the first number, and fills with zeros.
-}
shiftRightZfBy : Int -> Int -> Int
shiftRightZfBy =
    Elm.Kernel.Bitwise.shiftRightZfBy


{-| Every one of the 32 bits turned.
-}
complement : Int -> Int
complement =
    Elm.Kernel.Bitwise.complement
