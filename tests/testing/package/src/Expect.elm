module Expect exposing (Expectation, equal)

import Test.Internal as Internal


type alias Expectation =
    Internal.Expectation


equal : a -> a -> Expectation
equal expected actual =
    if actual == expected then
        Internal.Pass

    else
        Internal.fail "Expect.equal" (Internal.Equality (Debug.toString expected) (Debug.toString actual))
