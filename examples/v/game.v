// Records and accessors. An accessor such as #health is a value: it can be
// named, passed and combined, and serves both to read and to write.
//
//   hindsight run examples/v/game.v

import "geometry";

let hero = {name: "Wren", health: 10, position: origin};

// Works on any record that has a position.
let move step = modify #position (\here -> here <+> step);

let hurt damage = #health ^~ (\health -> maximum [0, health - damage]);

// The x of the position, seen in tenths of a square.
let tenths = distort #position.x (\x -> x * 10) (\new _ -> new / 10);

let describe player =
    match player with
    | {health: 0, ...} -> "fallen"
    | {position: here, ...} when distance here > 5 -> "far from home"
    | _ -> "safe";

let later = hero & move {x: 1, y: 4} & hurt 3 & set tenths 20;

(later, describe later)
