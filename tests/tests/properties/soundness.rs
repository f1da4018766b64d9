//! Inference finds a type at least as general as any other, and what it accepts is never stuck.

use ide::NotEvaluated;
use tests::generate::Scheme;

use crate::{for_programs, has_no_errors};

fn is_principal_and_sound(language: &str) {
    for_programs(language, 100, |program, sample| {
        has_no_errors(sample)?;
        for (name, generated) in &program.types {
            let inferred = sample.type_of(name).unwrap();
            if !Scheme::parse(&inferred).covers(generated) {
                return Err(format!("{name} : {inferred} is less general than {generated:?}"));
            }
        }
        match sample.run() {
            Ok(_) => Ok(()),
            Err(NotEvaluated::Failure { message, .. }) if message == "division by zero" => Ok(()),
            Err(other) => Err(format!("{other:?}")),
        }
    });
}

#[test]
fn thm() {
    is_principal_and_sound("thm");
}

#[test]
fn tinyml() {
    is_principal_and_sound("tinyml");
}

#[test]
fn v() {
    is_principal_and_sound("v");
}

#[test]
fn elm() {
    is_principal_and_sound("elm");
}

#[test]
fn the_order_by_generality_can_say_no() {
    for (general, specific, covers) in [
        ("'a -> 'b", "int -> int", true),
        ("'a -> 'a", "int -> bool", false),
        ("int -> int", "'a -> 'a", false),
        ("number -> List number", "Bool -> List Bool", false),
        ("{ a | p : b } -> b", "{p: Int, q: Bool} -> Int", true),
        ("(b has {q: a}, c has {p: b}) => c -> a", "{p: {q: Int}} -> Bool", false),
        ("Equatable a => [a]", "[Int -> Int]", false),
    ] {
        assert_eq!(Scheme::parse(general).covers(&Scheme::parse(specific).ty), covers, "{general}");
    }
}
