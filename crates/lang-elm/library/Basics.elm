module Basics exposing
    ( Int, Float, Bool(..), Order(..), Never, (<|), (|>), (||), (&&), (==), (/=), (<), (>), (<=)
    , (>=), (++), (+), (-), (*), (/), (//), (^), (<<), (>>), not, xor, compare, min, max
    , remainderBy, modBy, negate, abs, clamp, toFloat, floor, ceiling, round, truncate, isNaN
    , isInfinite, sqrt, logBase, e, pi, sin, cos, tan, asin, acos, atan, atan2, radians, degrees
    , turns, toPolar, fromPolar, identity, always, never
    )


infix right 0 (<|) = call
infix left 0 (|>) = feed
infix right 2 (||) = either
infix right 3 (&&) = both
infix non 4 (==) = equal
infix non 4 (/=) = unequal
infix non 4 (<) = less
infix non 4 (>) = greater
infix non 4 (<=) = atMost
infix non 4 (>=) = atLeast
infix right 5 (++) = joined
infix left 6 (+) = plus
infix left 6 (-) = minus
infix left 7 (*) = times
infix left 7 (/) = over
infix left 7 (//) = quotient
infix right 8 (^) = power
infix left 9 (<<) = after
infix right 9 (>>) = before


type Int = Int
type Float = Float
type Bool = True | False
type Order = LT | EQ | GT
type Never = Never Never


call : (a -> b) -> a -> b
call function argument =
    function argument


feed : a -> (a -> b) -> b
feed argument function =
    function argument


after : (b -> c) -> (a -> b) -> a -> c
after second first argument =
    second (first argument)


before : (a -> b) -> (b -> c) -> a -> c
before first second argument =
    second (first argument)


either : Bool -> Bool -> Bool
either =
    Primitive.or


both : Bool -> Bool -> Bool
both =
    Primitive.and


not : Bool -> Bool
not =
    Primitive.not


xor : Bool -> Bool -> Bool
xor =
    Primitive.notEqual


equal : a -> a -> Bool
equal =
    Primitive.equal


unequal : a -> a -> Bool
unequal =
    Primitive.notEqual


less : comparable -> comparable -> Bool
less =
    Primitive.less


greater : comparable -> comparable -> Bool
greater =
    Primitive.greater


atMost : comparable -> comparable -> Bool
atMost =
    Primitive.lessOrEqual


atLeast : comparable -> comparable -> Bool
atLeast =
    Primitive.greaterOrEqual


compare : comparable -> comparable -> Order
compare left right =
    if left == right then EQ else if left < right then LT else GT


min : comparable -> comparable -> comparable
min left right =
    if left < right then left else right


max : comparable -> comparable -> comparable
max left right =
    if left > right then left else right


joined : appendable -> appendable -> appendable
joined =
    Primitive.append


plus : number -> number -> number
plus =
    Primitive.add


minus : number -> number -> number
minus =
    Primitive.subtract


times : number -> number -> number
times =
    Primitive.multiply


over : Float -> Float -> Float
over =
    Primitive.divide


quotient : Int -> Int -> Int
quotient dividend divisor =
    truncate (toFloat dividend / toFloat divisor)


power : number -> number -> number
power =
    Primitive.power


remainderBy : Int -> Int -> Int
remainderBy divisor dividend =
    Primitive.remainder dividend divisor


modBy : Int -> Int -> Int
modBy divisor dividend =
    if divisor == 0 then
        Primitive.fail "`modBy` was given 0 as its divisor"
    else if remainderBy divisor dividend * divisor < 0 then
        remainderBy divisor dividend + divisor
    else
        remainderBy divisor dividend


negate : number -> number
negate =
    Primitive.negate


abs : number -> number
abs value =
    max value -value


clamp : number -> number -> number -> number
clamp least most value =
    if value < least then least else min value most


toFloat : Int -> Float
toFloat =
    Primitive.identity


floor : Float -> Int
floor =
    Primitive.floor


ceiling : Float -> Int
ceiling value =
    -(floor -value)


round : Float -> Int
round value =
    if value - toFloat (floor value) < 0.5 then floor value else ceiling value


truncate : Float -> Int
truncate =
    Primitive.truncate


isNaN : Float -> Bool
isNaN value =
    value /= value


isInfinite : Float -> Bool
isInfinite value =
    abs value == 1 / 0


sqrt : Float -> Float
sqrt =
    Primitive.sqrt


logBase : Float -> Float -> Float
logBase base value =
    Primitive.ln value / Primitive.ln base


e : Float
e =
    2.718281828459045


pi : Float
pi =
    3.141592653589793


sin : Float -> Float
sin =
    Primitive.sin


cos : Float -> Float
cos =
    Primitive.cos


tan : Float -> Float
tan =
    Primitive.tan


asin : Float -> Float
asin =
    Primitive.asin


acos : Float -> Float
acos =
    Primitive.acos


atan : Float -> Float
atan slope =
    atan2 slope 1


atan2 : Float -> Float -> Float
atan2 =
    Primitive.atan2


radians : Float -> Float
radians =
    Primitive.identity


degrees : Float -> Float
degrees angle =
    angle * pi / 180


turns : Float -> Float
turns angle =
    2 * pi * angle


toPolar : ( Float, Float ) -> ( Float, Float )
toPolar ( across, up ) =
    ( sqrt (across ^ 2 + up ^ 2), atan2 up across )


fromPolar : ( Float, Float ) -> ( Float, Float )
fromPolar ( length, angle ) =
    ( cos angle * length, sin angle * length )


identity : a -> a
identity =
    Primitive.identity


always : a -> b -> a
always kept _ =
    kept


never : Never -> a
never _ =
    Primitive.fail "there is no value of type `Never`"
