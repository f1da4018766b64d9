//! Says how two types differ.

use hir::{Con, Name, likeliest_spelling, listed};
use syntax::with_stack;

use super::Printer;
use crate::types::{Mismatch, Node, compare_fields};
use crate::{Table, Ty};

/// Types longer than this are cut down to the parts that differ.
const SHORT: usize = 60;

#[derive(Default)]
pub(crate) struct Explanation {
    pub expected: String,
    pub found: String,
    /// The innermost reason, where the two types alone do not make it plain.
    pub detail: Option<String>,
    pub is_infinite: bool,
    /// A label that one record has and the other lacks, and the label that was likely meant.
    pub misspelt: Option<(Name, Name)>,
    /// How many more parameters the found type has than the expected one.
    pub surplus_parameters: isize,
}

/// `None` if the two types unify after all; they then stay unified.
pub(crate) fn explain(table: &mut Table<'_>, expected: Ty, found: Ty) -> Option<Explanation> {
    let env = table.env;
    let by_module = |con| match con {
        Con::Declared(item) if item.nth > 0 => Some(format!("{}#{}", item.name, item.nth + 1)),
        Con::Declared(item) => Some(format!("{}.{}", env.module_name(item.file), item.name)),
        _ => Some(env.language().notation().types.name(con).to_owned()),
    };
    let mut printer = Printer { limit: 80, ..Printer::new(env) };
    let named = [expected, found].map(|ty| table.named_types(ty));
    let notation = printer.notation;
    let are_namesakes = |a: &Con, b: &Con| {
        a != b && matches!(a, Con::Declared(_)) && notation.name(*a) == notation.name(*b)
    };
    let has_namesakes = named[0]
        .iter()
        .take(100)
        .any(|a| named[1].iter().take(100).any(|b| are_namesakes(a, b) || are_namesakes(b, a)));
    printer.qualify = has_namesakes.then_some(&by_module);
    printer.name_variables(table, [expected, found]);

    let mut texts = [expected, found].map(|ty| printer.print(table, ty));
    if texts.iter().any(|text| text.len() > SHORT) {
        printer.elide_agreement(table, expected, found, &mut 2_000);
        texts = [expected, found].map(|ty| printer.print(table, ty));
    }
    let [wanted, given] =
        [expected, found].map(|ty| table.split_function(ty, usize::MAX).0.len() as isize);
    let [expected_text, found_text] = texts;
    let mut explanation = Explanation {
        expected: expected_text,
        found: found_text,
        surplus_parameters: given - wanted,
        ..Explanation::default()
    };
    let differing = differing_fields(table, &mut printer, expected, found);
    table
        .unify(expected, found, |table, mismatch| {
            describe(table, &mut printer, mismatch, &mut explanation)
        })
        .err()?;
    explanation.detail = differing.or(explanation.detail);
    Some(explanation)
}

/// The innermost reason why two types do not unify, in the names that `printer` has given.
pub(crate) fn reason(
    table: &mut Table<'_>,
    printer: &mut Printer<'_>,
    expected: Ty,
    found: Ty,
) -> Option<String> {
    let [expected_text, found_text] = [expected, found].map(|ty| printer.print(table, ty));
    let mut explanation =
        Explanation { expected: expected_text, found: found_text, ..Explanation::default() };
    table
        .unify(expected, found, |table, mismatch| {
            describe(table, printer, mismatch, &mut explanation)
        })
        .err()?;
    explanation.detail
}

fn describe(
    table: &mut Table<'_>,
    printer: &mut Printer<'_>,
    mismatch: Mismatch,
    explanation: &mut Explanation,
) {
    printer.elided.clear();
    explanation.detail = match mismatch {
        Mismatch::Shape(a, b) => {
            let rigid =
                [a, b].into_iter().find(|&part| matches!(table.node(part), Node::Rigid { .. }));
            let [a, b] = [a, b].map(|part| printer.print(table, part));
            match rigid {
                Some(rigid) => Some(format!(
                    "the annotation lets the caller choose `{}`, so the definition must work for any type",
                    printer.print(table, rigid)
                )),
                None if a == explanation.expected && b == explanation.found => None,
                None => Some(format!("`{b}` is not `{a}`")),
            }
        }
        Mismatch::Fields(a, b) => Some(describe_fields(table, a, b, explanation)),
        Mismatch::Class(class, ty) => {
            let class = table.classes.get(class);
            Some(format!(
                "`{}` is not in `{}`, which holds {}",
                printer.print(table, ty),
                class.name,
                class.description
            ))
        }
        Mismatch::Infinite(variable, ty) => {
            explanation.is_infinite = true;
            let [variable, ty] = [variable, ty].map(|part| printer.print(table, part));
            Some(format!("`{variable}` would have to equal `{ty}`, which contains it"))
        }
        Mismatch::Escape(rigid) => Some(format!(
            "the annotation says that `{}` can be any type, but here it is tied to a variable from outside",
            printer.print(table, rigid)
        )),
        Mismatch::TooLarge => None,
    };
}

fn describe_fields(
    table: &mut Table<'_>,
    expected: Ty,
    found: Ty,
    explanation: &mut Explanation,
) -> String {
    let ((fields_a, rest_a), (fields_b, rest_b)) =
        (table.flatten(expected, true), table.flatten(found, true));
    let (_, only_expected, only_found) = compare_fields(&fields_a, &fields_b);
    let is_open = |rest: Option<Ty>| {
        rest.is_some_and(|rest| matches!(table.node(rest), Node::Variable { .. }))
    };
    let missing: Vec<Name> =
        only_expected.iter().filter(|_| !is_open(rest_b)).map(|field| field.name).collect();
    let extra: Vec<Name> =
        only_found.iter().filter(|_| !is_open(rest_a)).map(|field| field.name).collect();

    let near = |name: &Name, among: &[crate::types::Field]| {
        let meant = likeliest_spelling(name, among.iter().map(|field| field.name.as_str()))?;
        Some((*name, Name::new(meant)))
    };
    explanation.misspelt = extra.iter().take(8).find_map(|name| near(name, &only_expected));
    explanation.misspelt = explanation
        .misspelt
        .or_else(|| missing.iter().take(8).find_map(|name| near(name, &only_found)));

    let fields = |names: &[Name]| {
        format!("{} {}", if names.len() == 1 { "field" } else { "fields" }, listed(names))
    };
    let mut parts = Vec::new();
    parts.extend((!missing.is_empty()).then(|| format!("missing {}", fields(&missing))));
    parts.extend((!extra.is_empty()).then(|| format!("unexpected {}", fields(&extra))));
    parts.extend(explanation.misspelt.map(|(_, meant)| format!("did you mean `{meant}`?")));
    if parts.is_empty() {
        return "one record may have more fields, as an annotation says, and the other may not"
            .to_owned();
    }
    parts.join("; ")
}

/// For two records with the same labels, the fields whose types differ. An alias would hide them.
fn differing_fields(
    table: &mut Table<'_>,
    printer: &mut Printer<'_>,
    expected: Ty,
    found: Ty,
) -> Option<String> {
    let (shared, only_a, only_b) =
        compare_fields(&table.flatten(expected, true).0, &table.flatten(found, true).0);
    let differing: Vec<_> =
        shared.into_iter().filter(|(a, b)| !table.fits(a.ty, b.ty)).take(8).collect();
    let lines = differing.into_iter().map(|(a, b)| {
        format!(
            "field `{}` should be `{}`, but is `{}`",
            a.name,
            printer.print(table, a.ty),
            printer.print(table, b.ty)
        )
    });
    let lines: Vec<String> = lines.collect();
    (!lines.is_empty() && (only_a.is_empty() || only_b.is_empty())).then(|| lines.join("\n"))
}

impl Printer<'_> {
    /// Marks the large parts on which two types agree, so that they print as `…`.
    fn elide_agreement(&mut self, table: &mut Table<'_>, a: Ty, b: Ty, budget: &mut usize) {
        let Some(left) = budget.checked_sub(1) else { return };
        *budget = left;
        let (head_a, head_b) = (table.head(a), table.head(b));
        let pairs: Vec<(Ty, Ty)> = match (table.node(head_a), table.node(head_b)) {
            (Node::Apply { con: x, arguments: xs }, Node::Apply { con: y, arguments: ys })
                if x == y =>
            {
                table.arguments(xs).into_iter().zip(table.arguments(ys)).collect()
            }
            (Node::Record { .. }, Node::Record { .. }) => {
                let ((fields_a, rest_a), (fields_b, rest_b)) =
                    (table.flatten(a, true), table.flatten(b, true));
                let (shared, only_a, only_b) = compare_fields(&fields_a, &fields_b);
                let (agreeing, differing): (Vec<_>, Vec<_>) =
                    shared.into_iter().partition(|(a, b)| table.fits(a.ty, b.ty));
                self.elided_fields.extend(
                    agreeing
                        .iter()
                        .flat_map(|(field, _)| [(head_a, field.name), (head_b, field.name)]),
                );
                // What an open record does not mention is no difference.
                self.elided_fields.extend(
                    only_a.iter().filter(|_| rest_b.is_some()).map(|field| (head_a, field.name)),
                );
                self.elided_fields.extend(
                    only_b.iter().filter(|_| rest_a.is_some()).map(|field| (head_b, field.name)),
                );
                differing.into_iter().map(|(a, b)| (a.ty, b.ty)).collect()
            }
            _ => Vec::new(),
        };
        for (a, b) in pairs {
            if !table.fits(a, b) {
                with_stack(|| self.elide_agreement(table, a, b, budget));
                continue;
            }
            for part in [a, b] {
                if table.reachable([part]).len() > 3 {
                    self.elided.insert(table.find(part));
                }
            }
        }
    }
}
