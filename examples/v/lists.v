// Lists, patterns and traits. Comparing items is what makes a type Orderable.
//
//   hindsight types examples/v/lists.v

let rec quicksort items =
    match items with
    | [] -> []
    | pivot :: rest ->
        quicksort (filter (\x -> x < pivot) rest)
            @ [pivot]
            @ quicksort (filter (\x -> x >= pivot) rest);

// How often a value occurs.
let count wanted = length . filter (\x -> x = wanted);

let prime? n = n > 1 && all (\d -> n % d != 0) [2..n - 1];

{
    sorted: quicksort "hindsight",
    ones: count 1 [n % 3 for n in [1..10]],
    primes: filter prime? [1..20]
}
