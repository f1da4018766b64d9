//! The arrangements that Elm's rules share. Each takes one line if all its parts do, unless
//! `is_split` says that the author chose several.

use layout::{Block, Extent};

pub(super) fn text(text: &str) -> Block<'_> {
    Block::text(text)
}

fn all_inline(parts: &[Block<'_>]) -> bool {
    parts.iter().all(Block::is_inline)
}

pub(super) fn spaced<'t>(parts: impl IntoIterator<Item = Block<'t>>) -> Block<'t> {
    Block::joined(parts, " ")
}

/// `prefix`, then `body` with its later lines under its first.
pub(super) fn prefixed<'t>(prefix: &'t str, body: Block<'t>) -> Block<'t> {
    Block::row([text(prefix), body.aligned()])
}

/// ```text
/// a b c      a
///            b
///            c
/// ```
pub(super) fn spaced_or_stacked(is_split: bool, parts: Vec<Block<'_>>) -> Block<'_> {
    if !is_split && all_inline(&parts) { spaced(parts) } else { Block::stack(parts) }
}

/// ```text
/// a b c      a
///                b
///                c
/// ```
pub(super) fn spaced_or_indented<'t>(
    is_split: bool,
    first: Block<'t>,
    rest: Vec<Block<'t>>,
) -> Block<'t> {
    if !is_split && first.is_inline() && all_inline(&rest) {
        spaced([first].into_iter().chain(rest))
    } else {
        indented_under(first, rest)
    }
}

pub(super) fn indented_under<'t>(
    first: Block<'t>,
    rest: impl IntoIterator<Item = Block<'t>>,
) -> Block<'t> {
    Block::stack([first].into_iter().chain(rest.into_iter().map(Block::tabbed)))
}

/// Where the author broke an application.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Split {
    Nowhere,
    AfterFirstArgument,
    BeforeFirstArgument,
}

/// ```text
/// f a b      f a        f
///                b          a
///                           b
/// ```
pub(super) fn application<'t>(
    split: Split,
    function: Block<'t>,
    arguments: Vec<Block<'t>>,
) -> Block<'t> {
    let Some(first) = arguments.first() else { return function };
    if split == Split::BeforeFirstArgument || !function.is_inline() || !first.is_inline() {
        return indented_under(function, arguments);
    }
    let mut arguments = arguments.into_iter();
    let head = spaced([function].into_iter().chain(arguments.next()));
    spaced_or_indented(split == Split::AfterFirstArgument, head, arguments.collect())
}

/// ```text
/// a = b      a =        a
///                b          =
///                           b
/// ```
pub(super) fn equation<'t>(
    is_split: bool,
    left: Block<'t>,
    symbol: &'t str,
    right: Block<'t>,
) -> Block<'t> {
    if !left.is_inline() {
        return indented_under(left, [text(symbol), right]);
    }
    match right.extent() {
        Extent::Inline if !is_split => spaced([left, text(symbol), right]),
        Extent::RestOfLine => spaced([left, text(symbol), right]),
        _ => indented_under(spaced([left, text(symbol)]), [right]),
    }
}

/// ```text
/// (a)        (a
///             b
///            )
/// ```
pub(super) fn enclosed<'t>(open: &'t str, inner: Block<'t>, close: &'t str) -> Block<'t> {
    if inner.is_inline() {
        Block::row([text(open), inner, text(close)])
    } else {
        Block::stack([prefixed(open, inner), text(close)])
    }
}

pub(super) fn parenthesised(inner: Block<'_>) -> Block<'_> {
    enclosed("(", inner, ")")
}

#[derive(Clone, Copy)]
pub(super) struct Brackets {
    pub open: &'static str,
    pub close: &'static str,
    /// Whether there are spaces inside them on one line.
    pub is_padded: bool,
}

impl Brackets {
    pub const ROUND: Self = Brackets { open: "(", close: ")", is_padded: true };
    pub const SQUARE: Self = Brackets { open: "[", close: "]", is_padded: true };
    pub const CURLY: Self = Brackets { open: "{", close: "}", is_padded: true };
    pub const EXPOSING: Self = Brackets { open: "(", close: ")", is_padded: false };
    pub const NONE: Self = Brackets { open: "", close: "", is_padded: false };

    /// ```text
    /// ( a, b )      ( a
    ///               , b
    ///               )
    /// ```
    pub fn around<'t>(self, is_split: bool, elements: Vec<Block<'t>>) -> Block<'t> {
        self.around_with_footer(is_split, elements, None)
    }

    /// The `footer` holds comments that go after the last element.
    pub fn around_with_footer<'t>(
        self,
        is_split: bool,
        elements: Vec<Block<'t>>,
        footer: Option<Block<'t>>,
    ) -> Block<'t> {
        // elm-format gives a footer on one line a comma of its own, which is not Elm.
        if !is_split && all_inline(&elements) && all_inline(footer.as_slice()) {
            let inside = spaced([Block::joined(elements, ", ")].into_iter().chain(footer));
            let padding = if self.is_padded { " " } else { "" };
            return Block::joined([text(self.open), inside, text(self.close)], padding);
        }
        let lines = elements.into_iter().enumerate().map(|(index, element)| {
            let leader = if index == 0 { self.open } else { "," };
            spaced([text(leader), element.aligned()])
        });
        Block::stack(lines.chain(footer).chain([text(self.close)]))
    }
}

/// An operator and the operand to its right.
pub(super) struct Operation<'t> {
    /// The comments before the operator.
    pub comments: Option<Block<'t>>,
    pub operator: &'t str,
    pub operand: Block<'t>,
}

/// ```text
/// a + b <| c      a
///                     + b
///                 <|
///                     c
/// ```
pub(super) fn operations<'t>(
    is_split: bool,
    first: Block<'t>,
    rest: Vec<Operation<'t>>,
) -> Block<'t> {
    // `<|` ends its line, and all that follows is indented under it.
    let mut piped_into = Vec::new();
    let mut left = first;
    for Operation { comments, operator, operand } in rest {
        if operator == "<|" {
            let parts = [left].into_iter().chain(comments).chain([text(operator)]);
            piped_into.push(spaced_or_stacked(false, parts.collect()));
            left = operand;
            continue;
        }
        let operation = if operand.is_inline() || operator.chars().count() < 4 {
            spaced([text(operator), operand.aligned()])
        } else {
            indented_under(text(operator), [operand])
        };
        let operation = spaced_or_stacked(false, comments.into_iter().chain([operation]).collect());
        left = spaced_or_indented(is_split, left, vec![operation]);
    }
    let outwards = piped_into.into_iter().rev();
    outwards.fold(left, |argument, function| spaced_or_indented(is_split, function, vec![argument]))
}
