module Basics exposing
    ( (&&)
    , (*)
    , (+)
    , (++)
    , (-)
    , (/)
    , (//)
    , (/=)
    , (<)
    , (<<)
    , (<=)
    , (<|)
    , (==)
    , (>)
    , (>=)
    , (>>)
    , (^)
    , (|>)
    , (||)
    , Bool(..)
    , Float
    , Int
    , Never
    , Order(..)
    , abs
    , acos
    , always
    , asin
    , atan
    , atan2
    , ceiling
    , clamp
    , compare
    , cos
    , degrees
    , e
    , floor
    , fromPolar
    , identity
    , isInfinite
    , isNaN
    , logBase
    , max
    , min
    , modBy
    , negate
    , never
    , not
    , pi
    , radians
    , remainderBy
    , round
    , sin
    , sqrt
    , tan
    , toFloat
    , toPolar
    , truncate
    , turns
    , xor
    )

{-| Numbers, comparison, logic and the plumbing of functions.
-}


infix right 0 (<|) = call
infix left  0 (|>) = feed
infix right 2 (||) = either
infix right 3 (&&) = both
infix non   4 (==) = equal
infix non   4 (/=) = unequal
infix non   4 (<) = less
infix non   4 (>) = greater
infix non   4 (<=) = atMost
infix non   4 (>=) = atLeast
infix right 5 (++) = joined
infix left  6 (+) = plus
infix left  6 (-) = minus
infix left  7 (*) = times
infix left  7 (/) = over
infix left  7 (//) = quotient
infix right 8 (^) = power
infix left  9 (<<) = after
infix right 9 (>>) = before


{-| A whole number.
-}
type Int
    = Int


{-| A double-precision number.
-}
type Float
    = Float


{-| Either `True` or `False`.
-}
type Bool
    = True
    | False


{-| The outcome of `compare`.
-}
type Order
    = LT
    | EQ
    | GT


{-| The type that has no values.
-}
type Never
    = Never Never


{-| Calls the function on the left with all that is on the right.
-}
call : (a -> b) -> a -> b
call function argument =
    function argument


{-| Hands the value on the left to the function on the right.
-}
feed : a -> (a -> b) -> b
feed argument function =
    function argument


{-| Runs the function on the right, then the one on the left.
-}
after : (b -> c) -> (a -> b) -> a -> c
after second first argument =
    second (first argument)


{-| Runs the function on the left, then the one on the right.
-}
before : (a -> b) -> (b -> c) -> a -> c
before first second argument =
    second (first argument)


{-| Whether at least one holds. The right side is skipped after `True`.
-}
either : Bool -> Bool -> Bool
either =
    Elm.Kernel.Basics.or


{-| Whether both hold. The right side is skipped after `False`.
-}
both : Bool -> Bool -> Bool
both =
    Elm.Kernel.Basics.and


{-| The opposite truth value.
-}
not : Bool -> Bool
not =
    Elm.Kernel.Basics.not


{-| Whether the two differ.
-}
xor : Bool -> Bool -> Bool
xor =
    Elm.Kernel.Basics.xor


{-| Compares by structure. Fails if it reaches functions.
-}
equal : a -> a -> Bool
equal =
    Elm.Kernel.Utils.equal


{-| Whether two values differ anywhere. Fails if it reaches functions.
-}
unequal : a -> a -> Bool
unequal =
    Elm.Kernel.Utils.notEqual


{-| Whether the left side comes first.
-}
less : comparable -> comparable -> Bool
less =
    Elm.Kernel.Utils.lt


{-| Whether the left side comes last.
-}
greater : comparable -> comparable -> Bool
greater =
    Elm.Kernel.Utils.gt


{-| Whether the left side comes first or ties.
-}
atMost : comparable -> comparable -> Bool
atMost =
    Elm.Kernel.Utils.le


{-| Whether the left side comes last or ties.
-}
atLeast : comparable -> comparable -> Bool
atLeast =
    Elm.Kernel.Utils.ge


{-| How the first value stands to the second.
-}
compare : comparable -> comparable -> Order
compare =
    Elm.Kernel.Utils.compare


{-| Whichever of the two comes first.
-}
min : comparable -> comparable -> comparable
min left right =
    if left < right then
        left

    else
        right


{-| Whichever of the two comes last.
-}
max : comparable -> comparable -> comparable
max left right =
    if left > right then
        left

    else
        right


{-| One string or list followed by another.
-}
joined : appendable -> appendable -> appendable
joined =
    Elm.Kernel.Utils.append


{-| The sum.
-}
plus : number -> number -> number
plus =
    Elm.Kernel.Basics.add


{-| The difference.
-}
minus : number -> number -> number
minus =
    Elm.Kernel.Basics.sub


{-| The product.
-}
times : number -> number -> number
times =
    Elm.Kernel.Basics.mul


{-| The quotient of two floats.
-}
over : Float -> Float -> Float
over =
    Elm.Kernel.Basics.fdiv


{-| The quotient, rounded toward zero. A zero divisor gives 0.
-}
quotient : Int -> Int -> Int
quotient =
    Elm.Kernel.Basics.idiv


{-| The left side raised to the right.
-}
power : number -> number -> number
power =
    Elm.Kernel.Basics.pow


{-| The remainder, with the sign of the dividend. The divisor comes first.
-}
remainderBy : Int -> Int -> Int
remainderBy =
    Elm.Kernel.Basics.remainderBy


{-| The remainder, with the sign of the divisor, which comes first. Fails if that is 0.
-}
modBy : Int -> Int -> Int
modBy =
    Elm.Kernel.Basics.modBy


{-| The number with its sign turned.
-}
negate : number -> number
negate value =
    -value


{-| The number without its sign.
-}
abs : number -> number
abs value =
    if value < 0 then
        -value

    else
        value


{-| The value nearest to the third that lies between the first two.
-}
clamp : number -> number -> number -> number
clamp least most value =
    if value < least then
        least

    else if value > most then
        most

    else
        value


{-| The same number as a `Float`.
-}
toFloat : Int -> Float
toFloat =
    Elm.Kernel.Basics.toFloat


{-| The nearest whole number at or below.
-}
floor : Float -> Int
floor =
    Elm.Kernel.Basics.floor


{-| The nearest whole number at or above.
-}
ceiling : Float -> Int
ceiling =
    Elm.Kernel.Basics.ceiling


{-| The nearest whole number. Halves go up.
-}
round : Float -> Int
round =
    Elm.Kernel.Basics.round


{-| Drops the fraction, and wraps to 32 bits.
-}
truncate : Float -> Int
truncate =
    Elm.Kernel.Basics.truncate


{-| Whether it is the result of something undefined, such as `0 / 0`.
-}
isNaN : Float -> Bool
isNaN =
    Elm.Kernel.Basics.isNaN


{-| Whether it is either of the two infinities.
-}
isInfinite : Float -> Bool
isInfinite =
    Elm.Kernel.Basics.isInfinite


{-| The square root.
-}
sqrt : Float -> Float
sqrt =
    Elm.Kernel.Basics.sqrt


{-| The logarithm of the second number, to the first as base.
-}
logBase : Float -> Float -> Float
logBase base value =
    Elm.Kernel.Basics.log value / Elm.Kernel.Basics.log base


{-| The base of natural logarithms.
-}
e : Float
e =
    2.718281828459045


{-| Half a turn, in radians.
-}
pi : Float
pi =
    3.141592653589793


{-| The sine of an angle in radians.
-}
sin : Float -> Float
sin =
    Elm.Kernel.Basics.sin


{-| The cosine of an angle in radians.
-}
cos : Float -> Float
cos =
    Elm.Kernel.Basics.cos


{-| The tangent of an angle in radians.
-}
tan : Float -> Float
tan =
    Elm.Kernel.Basics.tan


{-| The angle in radians that has this sine.
-}
asin : Float -> Float
asin =
    Elm.Kernel.Basics.asin


{-| The angle in radians that has this cosine.
-}
acos : Float -> Float
acos =
    Elm.Kernel.Basics.acos


{-| The angle in radians that has this tangent.
-}
atan : Float -> Float
atan =
    Elm.Kernel.Basics.atan


{-| The angle in radians of a point, given its y and then its x.
-}
atan2 : Float -> Float -> Float
atan2 =
    Elm.Kernel.Basics.atan2


{-| An angle in radians, unchanged.
-}
radians : Float -> Float
radians angle =
    angle


{-| From degrees to radians.
-}
degrees : Float -> Float
degrees angle =
    angle * pi / 180


{-| From whole turns to radians.
-}
turns : Float -> Float
turns angle =
    2 * pi * angle


{-| From x and y to a distance and an angle.
-}
toPolar : ( Float, Float ) -> ( Float, Float )
toPolar ( across, up ) =
    ( sqrt (across * across + up * up), atan2 up across )


{-| From a distance and an angle to x and y.
-}
fromPolar : ( Float, Float ) -> ( Float, Float )
fromPolar ( length, angle ) =
    ( cos angle * length, sin angle * length )


{-| Its argument.
-}
identity : a -> a
identity value =
    value


{-| The first of two arguments.
-}
always : a -> b -> a
always kept _ =
    kept


{-| Gives any type, since it can never be called.
-}
never : Never -> a
never (Never inner) =
    never inner
