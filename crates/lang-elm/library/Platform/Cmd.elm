module Platform.Cmd exposing
    ( Cmd
    , batch
    , map
    , none
    )


type Cmd msg
    = Cmd


none : Cmd msg
none =
    batch []


batch : List (Cmd msg) -> Cmd msg
batch =
    Elm.Kernel.Platform.batch


map : (a -> msg) -> Cmd a -> Cmd msg
map =
    Elm.Kernel.Platform.map
