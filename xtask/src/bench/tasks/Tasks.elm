module Tasks exposing (calls, records, strings, trees)


calls =
    fib 32


fib n =
    if n < 2 then
        n

    else
        fib (n - 1) + fib (n - 2)


type Tree
    = Leaf
    | Node Tree Int Tree


trees =
    size (List.foldl (\n -> insert (modBy 100003 (n * n))) Leaf (List.range 1 50000))


insert new tree =
    case tree of
        Leaf ->
            Node Leaf new Leaf

        Node left key right ->
            if new < key then
                Node (insert new left) key right

            else
                Node left key (insert new right)


size tree =
    case tree of
        Leaf ->
            0

        Node left _ right ->
            size left + 1 + size right


records =
    walk 1000000 { x = 0, y = 1, z = 2 }


walk steps point =
    if steps == 0 then
        point.x

    else
        walk (steps - 1) { point | x = modBy 1000 (point.x + point.y), y = steps }


strings =
    countAs (String.repeat 500000 "ab") 0


countAs text count =
    case String.uncons text of
        Nothing ->
            count

        Just ( 'a', rest ) ->
            countAs rest (count + 1)

        Just ( _, rest ) ->
            countAs rest count
