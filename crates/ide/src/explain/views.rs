//! The views of a type and of an evaluation, by the names that users and editors ask for them.

use infer::trace::System;

pub struct NamedView<V> {
    pub view: V,
    pub name: &'static str,
    pub about: &'static str,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum StepView {
    #[default]
    Terms,
    Trees,
    Chain,
    BigStep,
}

const fn named<V>(view: V, name: &'static str, about: &'static str) -> NamedView<V> {
    NamedView { view, name, about }
}

/// The first of each is the usual one.
pub const TYPE_VIEWS: &[NamedView<System>] = &[
    named(System::Typing, "typing", "The final types"),
    named(System::Unifications, "unifications", "Algorithm J, with each rule's unifications"),
    named(System::Substitutions, "substitutions", "Algorithm W, with each rule's substitution"),
    named(System::Constraints, "constraints", "A set of equations, and then its solution"),
];

pub const STEP_VIEWS: &[NamedView<StepView>] = &[
    named(StepView::Terms, "terms", "Each term, with its redex and its rules"),
    named(StepView::Trees, "trees", "The derivation of each small step"),
    named(StepView::Chain, "chain", "One derivation that joins the small steps"),
    named(StepView::BigStep, "big-step", "One derivation with environments and closures"),
];

/// The name of `chosen`, and those of all the views.
pub(super) fn names<V: PartialEq>(
    views: &[NamedView<V>],
    chosen: V,
) -> (&'static str, Vec<&'static str>) {
    let own = views.iter().find(|named| named.view == chosen).unwrap_or(&views[0]);
    (own.name, views.iter().map(|named| named.name).collect())
}
