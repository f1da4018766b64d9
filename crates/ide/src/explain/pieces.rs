//! Cuts a derivation into trees that fit a page, and names the contexts that are long.

use super::Derivation;

/// The width of a page, in characters.
const WIDTH: usize = 100;
pub(super) const GAP: usize = 3;
/// As many as bussproofs can draw.
const MOST_PREMISES: usize = 5;

pub(super) enum Tree {
    Rule {
        name: &'static str,
        conclusion: String,
        premises: Vec<Tree>,
    },
    /// Stands for the pieces with these numbers.
    See(Vec<usize>),
}

pub(super) struct Pieces {
    /// Each is numbered from 1, and comes before the one that cites it. The whole is last.
    pub trees: Vec<Tree>,
    pub contexts: Contexts,
}

/// What each `Γ` with a number stands for.
#[derive(Default)]
pub(super) struct Contexts(Vec<String>);

impl Contexts {
    /// The context itself if it is short, or else its name.
    pub fn name(&mut self, assumptions: &[String]) -> String {
        const LONGEST: usize = 16;
        let context = assumptions.join(", ");
        if width(&context) <= LONGEST {
            return context;
        }
        let at = self.0.iter().rposition(|known| *known == context).unwrap_or_else(|| {
            self.0.push(context);
            self.0.len() - 1
        });
        format!("Γ{}", at + 1)
    }

    pub fn definitions(&self) -> Vec<String> {
        (1..).zip(&self.0).map(|(number, context)| format!("Γ{number} = {context}")).collect()
    }
}

/// At most `most` characters of `text`.
pub(super) fn cut(text: &str, most: usize) -> String {
    if width(text) > most {
        text.chars().take(most - 1).chain(['…']).collect()
    } else {
        text.to_owned()
    }
}

pub(super) fn width(text: &str) -> usize {
    text.chars().count()
}

pub(super) fn citation(numbers: &[usize]) -> String {
    match numbers {
        [first, .., last] if numbers.len() > 8 => format!("(D{first}, …, D{last})"),
        _ => format!(
            "({})",
            numbers.iter().map(|number| format!("D{number}")).collect::<Vec<_>>().join(", ")
        ),
    }
}

impl Pieces {
    pub fn of(derivation: &Derivation) -> Pieces {
        let mut pieces = Pieces { trees: Vec::new(), contexts: Contexts::default() };
        let conclusions: Vec<String> =
            derivation.judgements.iter().map(|judgement| pieces.conclusion(judgement)).collect();
        // Premises come after their conclusions, so going backwards finds them built.
        let mut built: Vec<Option<(Tree, usize, usize)>> =
            conclusions.iter().map(|_| None).collect();
        for ((at, judgement), conclusion) in
            derivation.judgements.iter().enumerate().zip(conclusions).rev()
        {
            let premises =
                judgement.premises.iter().filter_map(|&premise| built[premise].take()).collect();
            built[at] = Some(pieces.rule(judgement.rule, conclusion, premises));
        }
        pieces.trees.extend(built.into_iter().flatten().map(|root| root.0));
        pieces
    }

    fn conclusion(&mut self, judgement: &super::Judgement) -> String {
        const LONGEST_TYPE: usize = 72;
        let context = self.contexts.name(&judgement.context);
        let type_text = cut(judgement.type_text.as_deref().unwrap_or("?"), LONGEST_TYPE);
        format!("{context} ⊢ {} : {type_text}", judgement.term).trim_start().to_owned()
    }

    /// A tree with its width and height, as are the premises.
    fn rule(
        &mut self,
        name: &'static str,
        conclusion: String,
        mut premises: Vec<(Tree, usize, usize)>,
    ) -> (Tree, usize, usize) {
        const TALLEST: usize = 10;
        let row = |premises: &[(Tree, usize, usize)]| {
            premises.iter().map(|premise| premise.1 + GAP).sum::<usize>().saturating_sub(GAP)
        };
        if premises.len() > MOST_PREMISES {
            let numbers = premises.drain(..).map(|premise| self.set_aside(premise.0)).collect();
            premises.push(cite(numbers));
        }
        while row(&premises) + name.len() > WIDTH
            || premises.iter().any(|premise| premise.2 >= TALLEST)
        {
            let drawn =
                premises.iter_mut().filter(|premise| matches!(premise.0, Tree::Rule { .. }));
            let Some(largest) = drawn.max_by_key(|premise| (premise.2 >= TALLEST, premise.1))
            else {
                break;
            };
            let number = self.set_aside(std::mem::replace(&mut largest.0, Tree::See(Vec::new())));
            *largest = cite(vec![number]);
        }
        let size = row(&premises).max(width(&conclusion)) + 1 + name.len();
        let height = 1 + premises.iter().map(|premise| premise.2).max().unwrap_or(0);
        (
            Tree::Rule {
                name,
                conclusion,
                premises: premises.into_iter().map(|premise| premise.0).collect(),
            },
            size,
            height,
        )
    }

    fn set_aside(&mut self, tree: Tree) -> usize {
        self.trees.push(tree);
        self.trees.len()
    }
}

fn cite(numbers: Vec<usize>) -> (Tree, usize, usize) {
    let size = width(&citation(&numbers));
    (Tree::See(numbers), size, 0)
}
