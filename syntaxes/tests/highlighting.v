// SYNTAX TEST "source.hindsight-v" "Declarations, accessors and the corners of the tokens"

type alias Point = {x: Int, tags: [Char]};
// <---- storage.type.hindsight-v
//   ^^^^^ storage.type.hindsight-v
//         ^^^^^ entity.name.type.hindsight-v
//                  ^ variable.other.property.hindsight-v
//                     ^^^ entity.name.type.hindsight-v
//                          ^^^^ variable.other.property.hindsight-v

let rec empty? xs' = match xs' with | Nil -> True | _ when in? -> raise;
//  ^^^ keyword.control.hindsight-v
//      ^^^^^^ entity.name.function.hindsight-v
//             ^^^ - string.quoted.single.hindsight-v
//                   ^^^^^ keyword.control.hindsight-v
//                                    ^^^ constant.language.hindsight-v
//                                                  ^ variable.language.wildcard.hindsight-v
//                                                    ^^^^ keyword.control.hindsight-v
//                                                         ^^^ - keyword.control.hindsight-v
//                                                                ^^^^^ keyword.control.hindsight-v

let infixr 5 (<+>) a b = a `max` 0x1F + x2; // note
//  ^^^^^^ storage.modifier.hindsight-v
//            ^^^ entity.name.function.hindsight-v
//                         ^^^^^ entity.name.function.infix.hindsight-v
//                               ^^^^ constant.numeric.hindsight-v
//                                      ^^ - constant.numeric.hindsight-v
//                                          ^^^^^^^ comment.line.double-slash.hindsight-v

let first = get #left.top . fn p => \q -> fn;
//  ^^^^^ entity.name.function.hindsight-v
//          ^^^ support.function.hindsight-v
//              ^^^^^^^^^ variable.other.property.hindsight-v
//                        ^ keyword.operator.hindsight-v
//                          ^^ storage.type.function.hindsight-v
//                                  ^ storage.type.function.hindsight-v
//                                        ^^ - storage.type.function.hindsight-v

let text = '\'' :: "a\n\q // b";
//         ^^^^ string.quoted.single.hindsight-v
//              ^^ keyword.operator.hindsight-v
//                   ^^ constant.character.escape.hindsight-v
//                     ^^ invalid.illegal.escape.hindsight-v
//                        ^^^^ string.quoted.double.hindsight-v - comment.line.double-slash.hindsight-v
