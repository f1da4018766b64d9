//! The editor features. Each has a function here that puts its answer into words, and a file in
//! `cases/` of questions and expected answers: `fixture.rs` describes the notation.

mod editing;
mod everywhere;
mod fixing;
mod fixture;
mod reading;
mod searching;

macro_rules! features {
    ($($module:ident::$feature:ident,)*) => {$(
        #[test]
        fn $feature() {
            fixture::check(stringify!($feature), $module::$feature);
        }
    )*};
}

features! {
    reading::hover,
    reading::definition,
    reading::type_definition,
    reading::references,
    reading::calls,
    reading::outline,
    reading::symbol_search,
    reading::folds,
    reading::selection,
    reading::semantic_tokens,
    reading::inlay_hints,
    reading::lenses,
    reading::holes_and_unused,
    reading::evaluation,
    editing::completion,
    editing::snippets,
    editing::outdent,
    editing::signature_help,
    editing::rename,
    editing::actions,
    editing::removals,
    fixing::safe_fixes,
    editing::extract,
    editing::inline,
    editing::relocate,
    editing::rewrite,
    editing::grow,
    editing::codecs,
    searching::type_search,
    searching::hole_filling,
    editing::type_errors,
    editing::habits,
}
