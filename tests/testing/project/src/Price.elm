module Price exposing (discounted, total)

{-| Prices, in cents.

@docs discounted, total

-}


{-| The sum.

    total [ 100, 250 ] --> 350

-}
total : List Int -> Int
total prices =
    List.sum prices


{-| Less so many percent.

    Price.discounted 10 200
    --> 190

-}
discounted : Int -> Int -> Int
discounted percent price =
    price - price * percent // 100
