//! The rules for reading and writing through an accessor. Each takes one layer off it.

use hir::Primitive;

use super::names::Axiom;
use super::{Outcome, Search, Verdict, field, steps, stuck, stuck_on, with_field};
use crate::convert::bare;
use crate::term::{Library, Term, TermKind};

fn call(function: &Term, arguments: &[&Term]) -> Term {
    function.clone().applied(arguments.iter().copied().cloned())
}

fn not_an_accessor(path: &Term) -> Verdict {
    stuck_on(path, "what is used as an accessor is none")
}

pub(super) fn is_accessor(term: &Term) -> bool {
    matches!(term.kind, TermKind::Path(_) | TermKind::JoinedPaths)
        || term.operands_of::<2>(Primitive::Stack).is_some()
        || term.operands_of::<3>(Primitive::Distort).is_some()
}

pub(super) fn get(get: &Term, path: &Term, record: &Term) -> Outcome<Verdict> {
    let read = |path| call(get, &[path, record]);
    let (rule, result) = match path.kind {
        TermKind::Path(label) => ("Get-Label", field(record, label)?),
        TermKind::JoinedPaths => (
            "Get-Join",
            Term::new(TermKind::Tuple, path.parts.iter().map(read).collect::<Vec<_>>()),
        ),
        _ if let Some([outer, inner]) = path.operands_of(Primitive::Stack) => {
            ("Get-Stack", call(get, &[inner, &read(outer)]))
        }
        _ if let Some([path, out, _]) = path.operands_of(Primitive::Distort) => {
            ("Get-Distort", call(out, &[&read(path)]))
        }
        _ => return Ok(not_an_accessor(path)),
    };
    Ok(steps(Axiom::Record(rule), result))
}

impl Search<'_> {
    pub(super) fn set(
        &self,
        set: &Term,
        path: &Term,
        value: &Term,
        record: &Term,
    ) -> Outcome<Verdict> {
        let Some(definition) = self.rules.converter.program.built_in(Primitive::Get) else {
            return Ok(stuck("the language cannot read through an accessor"));
        };
        let spelling = bare(definition.item().name);
        let get = Term::leaf(TermKind::Library(Library {
            spelling,
            definition,
            primitive: Some(Primitive::Get),
        }));
        let read = |path| call(&get, &[path, record]);
        let (rule, result) = match (&path.kind, &value.kind) {
            (TermKind::Path(label), _) => ("Set-Label", with_field(record, *label, value)?),
            (TermKind::JoinedPaths, TermKind::Tuple) if path.parts.len() == value.parts.len() => {
                let parts = path.parts.iter().zip(&value.parts);
                (
                    "Set-Join",
                    parts.fold(record.clone(), |record, (path, value)| {
                        call(set, &[path, value, &record])
                    }),
                )
            }
            (TermKind::JoinedPaths, _) => {
                return Ok(stuck_on(
                    value,
                    "a joined accessor needs a tuple with a part for each of its own",
                ));
            }
            _ if let Some([outer, inner]) = path.operands_of(Primitive::Stack) => (
                "Set-Stack",
                call(set, &[outer, &call(set, &[inner, value, &read(outer)]), record]),
            ),
            _ if let Some([path, _, back]) = path.operands_of(Primitive::Distort) => {
                ("Set-Distort", call(set, &[path, &call(back, &[value, &read(path)]), record]))
            }
            _ => return Ok(not_an_accessor(path)),
        };
        Ok(steps(Axiom::Record(rule), result))
    }
}
