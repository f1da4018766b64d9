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


and : Int -> Int -> Int


or : Int -> Int -> Int


xor : Int -> Int -> Int


shiftLeftBy : Int -> Int -> Int


shiftRightBy : Int -> Int -> Int


shiftRightZfBy : Int -> Int -> Int


complement : Int -> Int
