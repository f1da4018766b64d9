module Random exposing (initialSeed)


initialSeed : Int -> Int
initialSeed seed =
    seed
