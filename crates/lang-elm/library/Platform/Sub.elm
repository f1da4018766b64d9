module Platform.Sub exposing
    ( Sub
    , batch
    , map
    , none
    )


type Sub msg
    = Sub


none : Sub msg


batch : List (Sub msg) -> Sub msg


map : (a -> msg) -> Sub a -> Sub msg
