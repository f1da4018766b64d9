module Platform.Cmd exposing
    ( Cmd
    , batch
    , map
    , none
    )


type Cmd msg
    = Cmd


none : Cmd msg


batch : List (Cmd msg) -> Cmd msg


map : (a -> msg) -> Cmd a -> Cmd msg
