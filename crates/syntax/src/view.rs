//! Typed views of the tree: a struct for each kind of node, with an accessor for each of its parts.
//!
//! A language declares its views with [`views!`](crate::views), which reads like its grammar:
//!
//! ```text
//! Lambda { parameters: one Parameters, arrow: token Arrow, body: one Expr }
//! ```
//!
//! The fields are *slots*, in the order of the text. Each child that carries meaning goes to the
//! first slot that is still open and accepts its kind, and closes the slots before that one. So in
//! `Application { function: one Expr, arguments: many Expr }` the first expression is the function
//! and the others are arguments.
//!
//! Broken text is ordinary, and no accessor fails on it. A `one` slot whose part was not written
//! gives a view of an empty `Missing` node, which has a place in the text and no parts.
//!
//! The idea is that of rust-analyzer's `ast` layer, which is generated from an ungrammar file.

use crate::{KindGroup, KindSet, Syntax, TextRange};

/// A node or token that is known to be of certain kinds.
pub trait View<'t>: Copy {
    const KINDS: KindSet;

    /// `element` is of one of those kinds, or missing.
    #[doc(hidden)]
    fn wrap(element: Syntax<'t>) -> Self;

    fn syntax(self) -> Syntax<'t>;

    fn cast(element: Syntax<'t>) -> Option<Self> {
        element.is_among(Self::KINDS).then(|| Self::wrap(element))
    }

    fn range(self) -> TextRange {
        self.syntax().range()
    }

    /// The view, unless it stands in for a part that was not written.
    fn written(self) -> Option<Self> {
        if self.syntax().is_missing() { None } else { Some(self) }
    }
}

/// One field of a node's view.
#[doc(hidden)]
pub struct Slot {
    accepts: KindSet,
    takes_many: bool,
}

impl Slot {
    /// A keyword or other punctuation, which is found by its kind alone.
    pub const TOKEN: Slot = Slot::optional(KindSet::EMPTY);

    pub const fn one(kinds: KindSet) -> Slot {
        Slot::optional(kinds.union(KindSet::ONLY_MISSING))
    }

    pub const fn optional(kinds: KindSet) -> Slot {
        Slot { accepts: kinds, takes_many: false }
    }

    pub const fn many(kinds: KindSet) -> Slot {
        Slot { accepts: kinds, takes_many: true }
    }
}

/// The children of `node` that go to the slot at index `wanted`.
#[doc(hidden)]
#[inline]
pub fn in_slot<'t>(
    node: Syntax<'t>,
    slots: &'static [Slot],
    wanted: usize,
) -> impl Iterator<Item = Syntax<'t>> {
    let mut children = node.children().filter(|child| child.group() == KindGroup::Content);
    let mut first_open = 0;
    std::iter::from_fn(move || {
        while first_open <= wanted {
            let child = children.next()?;
            let Some(index) = (first_open..slots.len()).find(|&i| child.is_among(slots[i].accepts))
            else {
                continue;
            };
            first_open = if slots[index].takes_many { index } else { index + 1 };
            if index == wanted {
                return Some(child);
            }
        }
        None
    })
}

#[doc(hidden)]
#[inline]
pub fn or_missing<'t>(part: Option<Syntax<'t>>, node: Syntax<'t>) -> Syntax<'t> {
    part.unwrap_or_else(|| node.missing_part())
}

/// Declares a language's typed views. The enum `Kind` must be in scope.
///
/// - `tokens` gives a name to each use of one or more kinds of token.
/// - `choices` are enums of other views. The first alternative also stands for a missing part.
/// - `nodes` are named as their kinds. A field is `one View`, `optional View`, `many View` or
///   `token Kind`.
#[macro_export]
macro_rules! views {
    (
        tokens { $($(#[$token_doc:meta])* $token:ident = $($kind:ident)|+,)* }
        choices { $($(#[$choice_doc:meta])* $choice:ident { $first:ident $(, $other:ident)* $(,)? })* }
        nodes { $($(#[$node_doc:meta])* $node:ident {
            $($(#[$field_doc:meta])* $field:ident: $arity:ident $part:ident),* $(,)?
        })* }
    ) => {
        $(
            $crate::views!(@struct $(#[$token_doc])* $token = $($kind)|+);

            impl<'t> $token<'t> {
                pub fn text(self) -> &'t str {
                    self.0.text()
                }
            }
        )*

        $(
            $(#[$choice_doc])*
            #[derive(Clone, Copy)]
            pub enum $choice<'t> {
                $first($first<'t>),
                $($other($other<'t>),)*
            }

            impl<'t> $crate::View<'t> for $choice<'t> {
                const KINDS: $crate::KindSet =
                    <$first as $crate::View>::KINDS$(.union(<$other as $crate::View>::KINDS))*;

                fn wrap(element: $crate::Syntax<'t>) -> Self {
                    $(if element.is_among(<$other as $crate::View>::KINDS) {
                        return Self::$other($crate::View::wrap(element));
                    })*
                    Self::$first($crate::View::wrap(element))
                }

                #[inline]
                fn syntax(self) -> $crate::Syntax<'t> {
                    match self {
                        Self::$first(view) => $crate::View::syntax(view),
                        $(Self::$other(view) => $crate::View::syntax(view),)*
                    }
                }
            }
        )*

        $(
            $crate::views!(@struct $(#[$node_doc])* $node = $node);
            $crate::views!(@fields $node $($(#[$field_doc])* $field: $arity $part,)*);
        )*
    };

    (@struct $(#[$doc:meta])* $name:ident = $($kind:ident)|+) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'t>($crate::Syntax<'t>);

        impl<'t> $crate::View<'t> for $name<'t> {
            const KINDS: $crate::KindSet = $crate::KindSet::EMPTY$(.with(Kind::$kind as u16))+;

            #[inline]
            fn wrap(element: $crate::Syntax<'t>) -> Self {
                Self(element)
            }

            #[inline]
            fn syntax(self) -> $crate::Syntax<'t> {
                self.0
            }
        }
    };

    (@fields $node:ident) => {};
    (@fields $node:ident $($(#[$doc:meta])* $field:ident: $arity:ident $part:ident,)+) => {
        const _: () = {
            // Numbers the fields.
            #[allow(non_camel_case_types)]
            enum Index { $($field,)+ }

            const SLOTS: &[$crate::view::Slot] = &[$($crate::views!(@slot $arity $part),)+];

            impl<'t> $node<'t> {
                $($crate::views!(@accessor $(#[$doc])* $field: $arity $part, SLOTS, Index::$field);)+
            }
        };
    };

    (@slot one $part:ident) => { $crate::view::Slot::one(<$part as $crate::View>::KINDS) };
    (@slot optional $part:ident) => { $crate::view::Slot::optional(<$part as $crate::View>::KINDS) };
    (@slot many $part:ident) => { $crate::view::Slot::many(<$part as $crate::View>::KINDS) };
    (@slot token $kind:ident) => { $crate::view::Slot::TOKEN };

    (@accessor $(#[$doc:meta])* $field:ident: one $part:ident, $slots:ident, $index:expr) => {
        $(#[$doc])*
        pub fn $field(self) -> $part<'t> {
            let part = $crate::view::in_slot(self.0, $slots, $index as usize).next();
            $crate::View::wrap($crate::view::or_missing(part, self.0))
        }
    };
    (@accessor $(#[$doc:meta])* $field:ident: optional $part:ident, $slots:ident, $index:expr) => {
        $(#[$doc])*
        pub fn $field(self) -> Option<$part<'t>> {
            $crate::view::in_slot(self.0, $slots, $index as usize).next().map($crate::View::wrap)
        }
    };
    (@accessor $(#[$doc:meta])* $field:ident: many $part:ident, $slots:ident, $index:expr) => {
        $(#[$doc])*
        pub fn $field(self) -> impl Iterator<Item = $part<'t>> {
            $crate::view::in_slot(self.0, $slots, $index as usize).map($crate::View::wrap)
        }
    };
    (@accessor $(#[$doc:meta])* $field:ident: token $kind:ident, $slots:ident, $index:expr) => {
        $(#[$doc])*
        pub fn $field(self) -> Option<$crate::Syntax<'t>> {
            self.0.children().find(|child| child.is(Kind::$kind))
        }
    };
}
