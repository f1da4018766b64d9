-- SYNTAX TEST "source.elm" "Types and values are told apart by where they stand"

port module Shop.Cart exposing (Item(..), total)
-- <----------- keyword.control.import.elm
--          ^^^^^^^^^ entity.name.namespace.elm
--                    ^^^^^^^^ keyword.control.import.elm
--                              ^^^^ entity.name.type.elm
--                                        ^^^^^ entity.name.function.elm

import Json.Decode as D
-- <------ keyword.control.import.elm
--                 ^^ keyword.control.import.elm
--                    ^ entity.name.namespace.elm

{-| Outer {- inner -} still -}
--                    ^^^^^ comment.block.documentation.elm
type Item a
-- <---- storage.type.elm - comment.block.documentation.elm
--   ^^^^ entity.name.type.elm
--        ^ variable.other.type-variable.elm
    = Book Int
--    ^^^^ variable.other.enummember.elm
--         ^^^ entity.name.type.elm
    | Box { r | size : D.Value }
--    ^^^ variable.other.enummember.elm
--              ^^^^ variable.other.property.elm
--                     ^^ entity.name.namespace.elm
--                       ^^^^^ entity.name.type.elm

type alias Id = Int
--   ^^^^^ storage.type.elm
--              ^^^ entity.name.type.elm - variable.other.enummember.elm

port send : String -> Cmd msg
-- <---- keyword.other.elm
--   ^^^^ entity.name.function.elm
--                        ^^^ variable.other.type-variable.elm

total :
-- <----- entity.name.function.elm
    List a -> Int
--  ^^^^ entity.name.type.elm
--         ^^ keyword.operator.arrow.elm
total items =
-- <----- entity.name.function.elm
--    ^^^^^ - variable.other.type-variable.elm
    let
--  ^^^ keyword.control.elm
        first : Maybe Int
--      ^^^^^ entity.name.function.elm
--              ^^^^^ entity.name.type.elm
        first = Just 1.5e3
--              ^^^^ variable.other.enummember.elm
--                   ^^^^^ constant.numeric.elm
    in
--  ^^ keyword.control.elm
    List.map .size iffy2 :: { item | größe = 0xFF } -- note
--  ^^^^^ entity.name.namespace.elm
--       ^^^ - variable.other.property.access.elm
--           ^^^^^ variable.other.property.access.elm
--                 ^^^^^ - keyword.control.elm constant.numeric.elm
--                       ^^ keyword.operator.elm
--                                   ^^^^^ variable.other.property.elm
--                                           ^^^^ constant.numeric.elm
--                                                  ^^^^^^^ comment.line.double-dash.elm

texts = ( '"', "a\u{1F600}\q -- b", """x " y""" )
--        ^^^ string.quoted.single.elm
--               ^^^^^^^^^ constant.character.escape.elm
--                        ^^ invalid.illegal.escape.elm
--                           ^^^^ string.quoted.double.elm
--                                        ^^ string.quoted.triple.elm

unclosed = { text = "half
shader = [glsl| if (x) |]
-- <------ entity.name.function.elm - string.quoted.double.elm
--              ^^ meta.embedded.glsl.elm - keyword.control.elm
