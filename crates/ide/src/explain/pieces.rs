//! Cuts a proof into trees that fit a page.
//!
//! Trees are built from the leaves down. When the premises of a rule are too wide or too tall
//! together, the largest is set aside as a piece of its own, and its number stands in its place.

use super::document::{Node, Proof};

/// The blanks between two premises.
pub(super) const GAP: usize = 3;

pub(super) enum Tree<'p> {
    Rule(&'p Node, Vec<Tree<'p>>),
    /// Stands for the pieces with these numbers.
    See(Vec<usize>),
}

/// In characters, and in rules one above the other.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub width: usize,
    pub height: usize,
}

pub(super) struct Pieces<'p> {
    /// Each is numbered from 1, and comes before the one that cites it. The whole is last.
    pub trees: Vec<Tree<'p>>,
    /// The width of the widest.
    pub width: usize,
    page: Size,
    /// For each piece, its place in the order in which a reader meets them. The whole has 0.
    shown_numbers: Vec<usize>,
}

pub(super) fn citation(numbers: &[usize], name: impl Fn(usize) -> String) -> Vec<String> {
    match numbers {
        &[first, .., last] if numbers.len() > 4 => vec![name(first), "…".to_owned(), name(last)],
        _ => numbers.iter().copied().map(name).collect(),
    }
}

fn cite<'p>(numbers: Vec<usize>) -> (Tree<'p>, Size) {
    let width = citation(&numbers, |number| format!("D{number}")).join(", ").len() + 2;
    (Tree::See(numbers), Size { width, height: 0 })
}

impl<'p> Pieces<'p> {
    pub fn of(proof: &'p Proof, page: Size) -> Self {
        let mut pieces = Pieces { trees: Vec::new(), width: 0, page, shown_numbers: Vec::new() };
        // Premises come after their conclusions, so going backwards finds them built.
        let mut built: Vec<Option<(Tree, Size)>> = proof.nodes.iter().map(|_| None).collect();
        for (at, node) in proof.nodes.iter().enumerate().rev() {
            let premises =
                node.premises.iter().filter_map(|&premise| built[premise].take()).collect();
            built[at] = Some(pieces.rule(node, premises));
        }
        for root in built.into_iter().flatten() {
            pieces.set_aside(root);
        }
        pieces.number_for_reading();
        pieces
    }

    fn number_for_reading(&mut self) {
        self.shown_numbers = vec![0; self.trees.len()];
        let (mut met, mut read) = (Vec::from_iter(self.trees.last()), 0);
        while let Some(&piece) = met.get(read) {
            let mut pending = vec![piece];
            while let Some(tree) = pending.pop() {
                match tree {
                    Tree::Rule(_, premises) => pending.extend(premises.iter().rev()),
                    Tree::See(numbers) => numbers.iter().for_each(|&number| {
                        self.shown_numbers[number - 1] = met.len();
                        met.push(&self.trees[number - 1]);
                    }),
                }
            }
            read += 1;
        }
    }

    /// The whole first, and then each piece with the number that it is shown with.
    pub fn in_reading_order(&self) -> impl Iterator<Item = (Option<usize>, &Tree<'p>)> {
        let mut numbered: Vec<_> = self.shown_numbers.iter().copied().zip(&self.trees).collect();
        numbered.sort_by_key(|piece| piece.0);
        numbered.into_iter().map(|(number, tree)| ((number > 0).then_some(number), tree))
    }

    pub fn shown_number(&self, number: usize) -> usize {
        self.shown_numbers[number - 1]
    }

    fn rule(&mut self, node: &'p Node, mut premises: Vec<(Tree<'p>, Size)>) -> (Tree<'p>, Size) {
        const MOST_PREMISES: usize = 12;
        let conditions = node.conditions.iter().map(|condition| condition.1.width()).max();
        let row = |premises: &[(Tree, Size)]| {
            let widths = premises.iter().map(|premise| premise.1.width).chain(conditions);
            widths.map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
        };
        if premises.len() > MOST_PREMISES {
            let numbers = premises.drain(..).map(|premise| self.set_aside(premise)).collect();
            premises.push(cite(numbers));
        }
        let Size { width: widest, height: tallest } = self.page;
        while row(&premises) + 1 + node.rule.len() > widest
            || premises.iter().any(|it| it.1.height >= tallest)
        {
            let drawn = premises.iter_mut().filter(|premise| matches!(premise.0, Tree::Rule(..)));
            let Some(largest) =
                drawn.max_by_key(|premise| (premise.1.height >= tallest, premise.1.width))
            else {
                break;
            };
            let number = self.set_aside(std::mem::replace(largest, cite(Vec::new())));
            *largest = cite(vec![number]);
        }
        let width = row(&premises).max(node.conclusion.width()) + 1 + node.rule.len();
        let above = premises.iter().map(|premise| premise.1.height).max().unwrap_or(0);
        let size = Size { width, height: 1 + above.max(node.conditions.len()) };
        (Tree::Rule(node, premises.into_iter().map(|premise| premise.0).collect()), size)
    }

    fn set_aside(&mut self, (tree, size): (Tree<'p>, Size)) -> usize {
        self.width = self.width.max(size.width);
        self.trees.push(tree);
        self.trees.len()
    }
}
