module Shapes.Internal exposing (Token(..))


type Token
    = Token
