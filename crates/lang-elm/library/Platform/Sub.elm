module Platform.Sub exposing
    ( Sub, none, batch, map
    )


type Sub msg = Sub


none : Sub msg
batch : List (Sub msg) -> Sub msg
map : (a -> msg) -> Sub a -> Sub msg
