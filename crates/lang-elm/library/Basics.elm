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
    Primitive.or


{-| Whether both hold. The right side is skipped after `False`.
-}
both : Bool -> Bool -> Bool
both =
    Primitive.and


{-| The opposite truth value.
-}
not : Bool -> Bool
not =
    Primitive.not


{-| Whether the two differ.
-}
xor : Bool -> Bool -> Bool
xor =
    Primitive.notEqual


{-| Compares by structure. Fails if it reaches functions.
-}
equal : a -> a -> Bool
equal =
    Primitive.equal


{-| Whether two values differ anywhere. Fails if it reaches functions.
-}
unequal : a -> a -> Bool
unequal =
    Primitive.notEqual


{-| Whether the left side comes first.
-}
less : comparable -> comparable -> Bool
less =
    Primitive.less


{-| Whether the left side comes last.
-}
greater : comparable -> comparable -> Bool
greater =
    Primitive.greater


{-| Whether the left side comes first or ties.
-}
atMost : comparable -> comparable -> Bool
atMost =
    Primitive.lessOrEqual


{-| Whether the left side comes last or ties.
-}
atLeast : comparable -> comparable -> Bool
atLeast =
    Primitive.greaterOrEqual


{-| How the first value stands to the second.
-}
compare : comparable -> comparable -> Order
compare left right =
    if left == right then
        EQ

    else if left < right then
        LT

    else
        GT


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
    if left <= right then
        right

    else
        left


{-| One string or list followed by another.
-}
joined : appendable -> appendable -> appendable
joined =
    Primitive.append


{-| The sum.
-}
plus : number -> number -> number
plus =
    Primitive.add


{-| The difference.
-}
minus : number -> number -> number
minus =
    Primitive.subtract


{-| The product.
-}
times : number -> number -> number
times =
    Primitive.multiply


{-| The quotient of two floats.
-}
over : Float -> Float -> Float
over =
    Primitive.divide


{-| The quotient, rounded toward zero. A zero divisor gives 0.
-}
quotient : Int -> Int -> Int
quotient dividend divisor =
    truncate (toFloat dividend / toFloat divisor)


{-| The left side raised to the right.
-}
power : number -> number -> number
power =
    Primitive.power


{-| The remainder, with the sign of the dividend. The divisor comes first.
-}
remainderBy : Int -> Int -> Int
remainderBy divisor dividend =
    Primitive.remainder dividend divisor


{-| The remainder, with the sign of the divisor, which comes first. Fails if that is 0.
-}
modBy : Int -> Int -> Int
modBy divisor dividend =
    if divisor == 0 then
        Primitive.fail "`modBy` was given 0 as its divisor"

    else if remainderBy divisor dividend * divisor < 0 then
        remainderBy divisor dividend + divisor

    else
        remainderBy divisor dividend


{-| The number with its sign turned.
-}
negate : number -> number
negate =
    Primitive.negate


{-| The number without its sign.
-}
abs : number -> number
abs value =
    if value >= 0 then
        value

    else
        -value


{-| The value nearest to the third that lies between the first two.
-}
clamp : number -> number -> number -> number
clamp least most value =
    if value < least then
        least

    else
        min value most


{-| The same number as a `Float`.
-}
toFloat : Int -> Float
toFloat =
    Primitive.identity


{-| The nearest whole number at or below.
-}
floor : Float -> Int
floor =
    Primitive.floor


{-| The nearest whole number at or above.
-}
ceiling : Float -> Int
ceiling value =
    -(floor -value)


{-| The nearest whole number. Halves go up.
-}
round : Float -> Int
round value =
    if value - toFloat (floor value) < 0.5 then
        floor value

    else
        ceiling value


{-| Drops the fraction, and wraps to 32 bits.
-}
truncate : Float -> Int
truncate =
    Primitive.truncate


{-| Whether it is the result of something undefined, such as `0 / 0`.
-}
isNaN : Float -> Bool
isNaN value =
    value /= value


{-| Whether it is either of the two infinities.
-}
isInfinite : Float -> Bool
isInfinite value =
    abs value == 1 / 0


{-| The square root.
-}
sqrt : Float -> Float
sqrt =
    Primitive.sqrt


{-| The logarithm of the second number, to the first as base.
-}
logBase : Float -> Float -> Float
logBase base value =
    Primitive.ln value / Primitive.ln base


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
    Primitive.sin


{-| The cosine of an angle in radians.
-}
cos : Float -> Float
cos =
    Primitive.cos


{-| The tangent of an angle in radians.
-}
tan : Float -> Float
tan =
    Primitive.tan


{-| The angle in radians that has this sine.
-}
asin : Float -> Float
asin =
    Primitive.asin


{-| The angle in radians that has this cosine.
-}
acos : Float -> Float
acos =
    Primitive.acos


{-| The angle in radians that has this tangent.
-}
atan : Float -> Float
atan slope =
    atan2 slope 1


{-| The angle in radians of a point, given its y and then its x.
-}
atan2 : Float -> Float -> Float
atan2 =
    Primitive.atan2


{-| An angle in radians, unchanged.
-}
radians : Float -> Float
radians =
    Primitive.identity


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
    ( sqrt (across ^ 2 + up ^ 2), atan2 up across )


{-| From a distance and an angle to x and y.
-}
fromPolar : ( Float, Float ) -> ( Float, Float )
fromPolar ( length, angle ) =
    ( cos angle * length, sin angle * length )


{-| Its argument.
-}
identity : a -> a
identity =
    Primitive.identity


{-| The first of two arguments.
-}
always : a -> b -> a
always kept _ =
    kept


{-| Gives any type, since it can never be called.
-}
never : Never -> a
never _ =
    Primitive.fail "there is no value of type `Never`"
