//! Takes a value apart by its type: a variable into a match, or a pattern into one for each
//! constructor. Each new branch starts as a copy of the old code, so the program means what it did.

mod pattern;
mod variable;

use hir::forms::Matching;
use hir::{Con, Definition, Ident, PatId, Role, TextEdit};
use infer::{Table, Ty};
use syntax::TextRange;

use super::names::Names;
use super::nesting::Nesting;
use super::piece::{Piece, Tightness};
use crate::actions::{Interest, Offer, Request};
use crate::definitions::instance;
use crate::speller::Speller;
use crate::view::View;

/// The most lines that all the copies of the old code may take.
const MOST_LINES: usize = 2_000;

/// One way in which a value of some type can be built.
struct Case {
    pattern: Piece,
    /// The pattern's variables.
    fields: Vec<Piece>,
}

struct Cases {
    all: Vec<Case>,
    type_name: String,
    imports: Vec<TextEdit>,
}

pub(super) fn offers<'db>(nesting: &Nesting<'_, 'db>, request: Request) -> Vec<Offer<'db>> {
    let Some(matching) = nesting.forms.matching.filter(|_| request.interest != Interest::Passing)
    else {
        return Vec::new();
    };
    let pattern = match matching {
        Matching::Branches(branches) => pattern::offer(nesting, request.range, branches),
        Matching::Eliminator => None,
    };
    pattern.into_iter().chain(variable::offer(nesting, request.range, matching)).collect()
}

fn cases_of(view: &View<'_>, pattern: PatId) -> Option<Cases> {
    view.with_types(|inference, _| {
        let ty = inference.pattern_type(view.id, pattern);
        cases(view, &mut inference.table, ty)
    })
}

fn cases(view: &View<'_>, table: &mut Table<'_>, ty: Ty) -> Option<Cases> {
    let (con, speller) = (table.constructor_of(ty)?, Speller::new(view));
    let (names, arguments) = (Names::inside(view), table.constructor_arguments(ty));
    let case = |pattern| Case { pattern, fields: Vec::new() };
    let notation = view.language.notation();
    let all = match con {
        Con::Bool => {
            notation.values.booleans.iter().rev().map(|it| case(Piece::atom(it))).collect()
        }
        Con::List => {
            let mut names = names;
            let cons = Piece::atom(format!("{} :: {}", names.value("first"), names.value("rest")));
            vec![case(Piece::atom("[]")), case(cons.held(Tightness::Operation(None)))]
        }
        Con::Tuple => {
            let (mut names, brackets) = (names, view.language.editing().idioms().tuple);
            let parts = arguments.iter().map(|&part| Piece::atom(names.after_type(table, part)));
            vec![case(Piece::join(parts, brackets.1).between(brackets.0, brackets.2))]
        }
        Con::Declared(_) | Con::Opaque(_) => {
            let owner = analysis::declaration_of(view.db, view.id.file, con)?;
            let constructors = (0..).zip(&analysis::type_info(view.db, owner).constructors);
            let cases = constructors.map(|(at, &(name, arity))| {
                let definition = Definition::Constructor(owner, at);
                let like = Ident { name, qualifier: None, role: Role::Constructor };
                let spelling = speller.name(definition, like)?;
                let constructor = instance(table, definition);
                let (field_types, result) = table.split_function(constructor, arity);
                let variables = table.constructor_arguments(result);
                let mut names = names.clone();
                let fields = field_types.into_iter().map(|field| {
                    let given =
                        variables.iter().position(|&it| table.find(it) == table.find(field));
                    Piece::atom(names.after_type(table, given.map_or(field, |at| arguments[at])))
                });
                let fields: Vec<Piece> = fields.collect();
                Some(Case { pattern: Piece::call(Piece::atom(spelling), fields.clone()), fields })
            });
            cases.collect::<Option<_>>()?
        }
        _ => Vec::new(),
    };
    let type_name = notation.types.name(con).to_owned();
    (!all.is_empty()).then(|| Cases { all, type_name, imports: speller.imports() })
}

fn is_short_enough(view: &View<'_>, copied: TextRange, cases: &Cases) -> bool {
    view.text[copied].lines().count() * cases.all.len() <= MOST_LINES
}
