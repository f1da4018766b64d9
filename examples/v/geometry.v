// A library: it ends with a declaration, so other files can import it.

type alias Point = {x: Int, y: Int};

let origin: Point = {x: 0, y: 0};

// Adds two points, coordinate by coordinate.
let infixl 7 (<+>) (a: Point) (b: Point): Point =
    {x: a ^. #x + b ^. #x, y: a ^. #y + b ^. #y};

// The distance from the origin along the grid, of any record with an x and a y.
let distance {x: x, y: y, ...} = abs x + abs y;

// Exchanges x and y, through an accessor that reaches both at once.
let mirror point = modify #(#x, #y) swap point;
