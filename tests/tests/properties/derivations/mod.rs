//! Every judgement of a derivation follows from its premises, by a checker of its own.
//!
//! The views of an algorithm have unknowns in their types. Those are checked by putting in what the
//! steps bound them to, which must leave a derivation by the plain typing rules.

mod rules;
mod types;

use ide::{Derivation, System, Target};
use syntax::TextRange;
use tests::Sample;

use self::rules::Checker;
use self::types::{Reader, Substitution, Type};
use crate::{for_programs, has_no_errors, language};

/// The bindings of all the steps. Each must be of a new variable, to a type that does not hold it.
fn solution(derivation: &Derivation, has_ticks: bool) -> Result<Substitution, String> {
    let mut solution = Substitution::new();
    for step in &derivation.steps {
        for bound in &step.bindings {
            let ty = Reader::new(&bound.type_text, has_ticks).scheme().ty;
            if ty.under(&solution).variables().contains(&bound.variable)
                || solution.insert(bound.variable.clone(), ty).is_some()
            {
                return Err(format!(
                    "{} := {} is no substitution",
                    bound.variable, bound.type_text
                ));
            }
        }
        if let Some((left, right)) =
            step.text.split(", where ").next().and_then(|it| it.split_once(" with "))
            && derivation.view != "typing"
        {
            let [left, right] =
                [left, right].map(|side| Reader::new(side, has_ticks).scheme().ty.under(&solution));
            if left != right {
                return Err(format!("unifying {} leaves {left:?} and {right:?}", step.text));
            }
        }
    }
    Ok(solution)
}

/// In Algorithm W a judgement's substitution has been applied to its type already.
fn is_applied(derivation: &Derivation, has_ticks: bool) -> Result<(), String> {
    for judgement in &derivation.judgements {
        let ty: Type =
            Reader::new(judgement.type_text.as_ref().ok_or("no type")?, has_ticks).scheme().ty;
        if judgement.substitution.iter().any(|bound| ty.variables().contains(&bound.variable)) {
            return Err(format!("{} has a variable that it binds", judgement.conclusion));
        }
    }
    Ok(())
}

fn check(derivation: &Derivation, item: &hir::Resolved, has_ticks: bool) -> Result<(), String> {
    let (solution, is_final) = (solution(derivation, has_ticks)?, derivation.view == "typing");
    let traits = derivation.traits.iter().map(|text| Reader::new(text, has_ticks).one_trait());
    is_applied(derivation, has_ticks)?;
    let solution = if is_final { Substitution::new() } else { solution };
    Checker { derivation, item, has_ticks, solution, traits: is_final.then(|| traits.collect()) }
        .check()
}

/// Checks each definition in each view. Then one type is spoilt, which the checker must notice.
fn check_all(sample: &Sample, id: &str) -> Result<(), String> {
    has_no_errors(sample)?;
    let (db, has_ticks) =
        (sample.folder.db(), !language(id).notation().types.variable_prefix.is_empty());
    for (&item, map) in analysis::item_ids(db, sample.file)
        .iter()
        .zip(&analysis::lowered(db, sample.file).maps)
        .skip(1)
    {
        let Some(target) = Target::at(db, sample.file, TextRange::empty(map.range.start())) else {
            continue;
        };
        for view in ide::TYPE_VIEWS {
            let (mut derivation, item) = (
                ide::derivation(db, target, view.view).ok_or("none")?,
                analysis::resolved(db, item),
            );
            let text = derivation.document(true).to_text(None);
            check(&derivation, item, has_ticks).map_err(|why| format!("{why}\n{text}"))?;
            let spoilt = text.len() % derivation.judgements.len();
            derivation.judgements[spoilt].type_text = Some("Spoilt".to_owned());
            if view.view == System::Typing
                && spoilt > 0
                && check(&derivation, item, has_ticks).is_ok()
            {
                return Err(format!("judgement {spoilt} may have any type:\n{text}"));
            }
        }
    }
    Ok(())
}

fn derivations_hold(id: &str, written: &[&str]) {
    for_programs(id, 15, |_, sample| check_all(sample, id));
    for source in written {
        check_all(&Sample::new(language(id), source, []), id)
            .unwrap_or_else(|why| panic!("{source}\n{why}"));
    }
}

#[test]
fn thm() {
    derivations_hold("thm", &["k x = let a = x; fix b y = b y; in let a z = a; in a b;"]);
}

#[test]
fn tinyml() {
    derivations_hold(
        "tinyml",
        &[
            "(let rec f : 'a -> int = fun x -> if true then 0 else f (x, x) in f 1)",
            "fun x -> let y = x in let z w = (y, w) in (z 1, z true, x + 1)",
        ],
    );
}

#[test]
fn v() {
    derivations_hold(
        "v",
        &[
            "\\x y -> x = y && get #a x < get #b.c y",
            "\\r -> let f s = get #a s = get #b r; (f {a: 1}, f {a: 2, b: 'c'})",
            "\\x -> type alias N = Int; let (+++) a b: N = a + b; let g (n: N) = n; x +++ g 1",
        ],
    );
}

#[test]
fn elm() {
    let module = |body| format!("module Main exposing (..)\n{body}\n");
    let written = [
        "f r s = { r | x = r.y + s.z } :: List.map .w s.all",
        "f n =\n  let\n    odd k = k > 0 && even (k - 1)\n    even : Int -> Bool\n    even k = k == 0 || odd (k - 1)\n  in odd n",
        "f ({ a } as r) = case r.b of\n  Just ( 0, c ) -> a ++ c\n  _ -> a\ng x = h x\nh y = g (y ++ y)",
    ];
    derivations_hold("elm", &written.map(module).each_ref().map(String::as_str));
}
