// The standard library of V. Every file starts with these names in scope.

type alias String = [Char];

// Its argument.
let id x = x;

// The first of two arguments.
let const kept _ = kept;

// Calls a function with its two arguments exchanged.
let flip f x y = f y x;

// Calls a function.
let apply f x = f x;

// Calls a function. It binds loosely, so it saves parentheses.
let infixr 1 ($) f x = f x;

// Calls a function, with the argument written first.
let infixl 1 (&) x f = f x;

// Runs the second function, then the first.
let compose after before x = after (before x);

// Runs the function on the right, then the one on the left.
let infixr 9 (.) = compose;

// The remainder, with the sign of the dividend. Fails on a zero divisor.
let remainder dividend divisor =
    if divisor = -1 then 0 else dividend - dividend / divisor * divisor;

// The remainder, with the sign of the dividend. Fails on a zero divisor.
let infixl 8 (%) = remainder;

// The opposite of a number.
let negate n = -n;

// The absolute value.
let abs n = if n < 0 then -n else n;

// Negation.
let not condition = if condition then False else True;

// True when the two differ.
let xor a b = if a then not b else b;

// The first of a pair.
let fst (first, _) = first;

// The second of a pair.
let snd (_, second) = second;

// Exchanges the two parts of a pair.
let swap (first, second) = (second, first);

// Gets a field, applies a function to it and sets the result.
let modify path change record = set path (change (get path record)) record;

// Gets a field, applies a function to it and sets the result.
let infixr 8 (^~) = modify;

// Gets a field, with the record written first.
let infixl 8 (^.) record path = get path record;

// Sets a field.
let infixr 8 (^=) = set;

// Stacks two accessors, the outer one first.
let infixl 9 (:.) = stack;

// Distorts an accessor by a pair of functions: the way out and the way back.
let infixl 9 (~.) path (out, back) = distort path out back;

// The first element. Fails on an empty list.
let head (first :: _) = first;

// All but the first element. Fails on an empty list.
let tail (_ :: rest) = rest;

// Whether a list has no elements.
let empty? list = match list with | [] -> True | _ -> False;

// Combines the elements from the left, with the accumulator as first argument.
let rec fold step total list =
    match list with
    | [] -> total
    | first :: rest -> fold step (step total first) rest;

// Combines the elements from the left, starting from the first. Fails on an empty list.
let reduce step (first :: rest) = fold step first rest;

// The last element. Fails on an empty list.
let last list = reduce (\_ later -> later) list;

// The number of elements.
let length list = fold (\count _ -> count + 1) 0 list;

// The elements in the opposite order.
let reverse list = fold (flip (::)) [] list;

// All but the last element. Fails on an empty list.
let init list = reverse (tail (reverse list));

// Joins two lists.
let concat front back = fold (flip (::)) back (reverse front);

// Joins two lists.
let infixr 5 (@) = concat;

// Adds one element at the end.
let append element list = list @ [element];

// From a start to an inclusive bound, by a step. A negative step counts down.
let range start bound step =
    // Written so that no sum or difference can overflow.
    let isLast n =
        if step > 0
        then (if n < 0 then n + step > bound else bound < 0 || bound - n < step)
        else (if n >= 0 then n + step < bound else bound >= 0 || bound - n > step);
    let rec from n found = if isLast n then reverse (n :: found) else from (n + step) (n :: found);
    if step > 0 && start <= bound || step < 0 && start >= bound then from start [] else [];

// That many copies. Fails on a negative count.
let repeat count element =
    let rec add n copies = if n = 0 then copies else add (n - 1) (element :: copies);
    if count < 0 then raise else add count [];

// Applies a function to each element, first to last.
let map f list = reverse (fold (\done element -> f element :: done) [] list);

// The elements that pass a test.
let filter passes list =
    reverse (fold (\kept element -> if passes element then element :: kept else kept) [] list);

// What follows the longest prefix that passes a test.
let rec dropWhile passes list =
    match list with
    | first :: rest when passes first -> dropWhile passes rest
    | _ -> list;

// The longest prefix that passes a test.
let rec takeWhile passes list =
    match list with
    | first :: rest when passes first -> first :: takeWhile passes rest
    | _ -> [];

// Whether every element passes a test. Stops at the first that does not.
let all passes list = empty? (dropWhile passes list);

// Whether some element passes a test. Stops at the first that does.
let any passes list = not (all (not . passes) list);

// The greatest element. Fails on an empty list.
let maximum list = reduce (\a b -> if b > a then b else a) list;

// The least element. Fails on an empty list.
let minimum list = reduce (\a b -> if b < a then b else a) list;

// The first elements, or all if there are fewer. Fails on a negative count.
let rec take count list =
    match list with
    | _ when count < 0 -> raise
    | first :: rest when count > 0 -> first :: take (count - 1) rest
    | _ -> [];

// All after the first elements. Fails on a negative count.
let rec drop count list =
    match list with
    | _ when count < 0 -> raise
    | _ :: rest when count > 0 -> drop (count - 1) rest
    | _ -> list;

// The part with a given start and size. Fails if the size exceeds the whole list's length.
let sublist start size list = if size > length list then raise else take size (drop start list);

// Removes the element at an index, if there is one.
let deleteN index list = if index < 0 then list else take index list @ drop 1 (drop index list);

// Whether a value is an element.
let exists wanted list = any ((=) wanted) list;

// The index of the first occurrence, or -1.
let indexOf wanted list = if exists wanted list then length (takeWhile ((!=) wanted) list) else -1;

// The element at an index. Fails when there is none.
let nth index list = head (drop index list);

// The element at an index, with the list written first. Fails when there is none.
let infixl 9 (!!) list index = nth index list;

// The elements in ascending order.
let rec sort list =
    let rec merge left right =
        match (left, right) with
        | (a :: _, b :: others) when b < a -> b :: merge left others
        | (a :: others, _) -> a :: merge others right
        | _ -> right;
    let half = length list / 2;
    if half = 0 then list else merge (sort (take half list)) (sort (drop half list));

// Combines two lists by position, for as long as both last.
let rec zipWith combine left right =
    match (left, right) with
    | (a :: moreLeft, b :: moreRight) -> combine a b :: zipWith combine moreLeft moreRight
    | _ -> [];

// Pairs two lists by position, for as long as both last.
let zip left right = zipWith (\a b -> (a, b)) left right;

// Splits a list of pairs.
let unzip pairs = (map fst pairs, map snd pairs);

// Reads an optional minus sign and decimal digits. Fails on anything else.
let parseInt (text: String) =
    let digit character = match indexOf character "0123456789" with | -1 -> raise | n -> n;
    let read sign digits = fold (\n character -> n * 10 + sign * digit character) 0 digits;
    if head text = '-' then read (-1) (tail text) else read 1 text;

// Decimal digits, after a minus sign if the number is negative.
let printInt n: String =
    let rec write rest digits =
        let longer = nth (abs (rest % 10)) "0123456789" :: digits;
        if rest / 10 = 0 then longer else write (rest / 10) longer;
    if n < 0 then '-' :: write n [] else write n [];

// Reads "True" or "False". Fails on anything else.
let parseBool text = match text with | "True" -> True | "False" -> False;

// "True" or "False".
let printBool condition = if condition then "True" else "False";
