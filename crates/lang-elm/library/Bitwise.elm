module Bitwise exposing
    ( and, or, xor, shiftLeftBy, shiftRightBy, shiftRightZfBy, complement
    )

import Basics exposing (..)


and : Int -> Int -> Int
or : Int -> Int -> Int
xor : Int -> Int -> Int
shiftLeftBy : Int -> Int -> Int
shiftRightBy : Int -> Int -> Int
shiftRightZfBy : Int -> Int -> Int
complement : Int -> Int
