module PriceTest exposing (suite)

import Expect
import Price
import Test exposing (Test, describe, fuzz, test)


suite : Test
suite =
    describe "prices"
        [ test "add up" <|
            \_ -> Price.total [ 1, 2 ] |> Expect.equal 3
        , test "are halved" <|
            \_ -> Price.discounted 50 300 |> Expect.equal 100
        , fuzz identity "stay with no discount" <|
            \price -> Price.discounted 0 price |> Expect.equal price
        ]
