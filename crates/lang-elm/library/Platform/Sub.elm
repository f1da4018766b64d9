module Platform.Sub exposing
    ( Sub
    , batch
    , map
    , none
    )


type Sub msg
    = Sub


none : Sub msg
none =
    batch []


batch : List (Sub msg) -> Sub msg
batch =
    Elm.Kernel.Platform.batch


map : (a -> msg) -> Sub a -> Sub msg
map =
    Elm.Kernel.Platform.map
