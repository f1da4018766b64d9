//! The kinds of token and node. Each language has its own; all share four classes.

/// What code that does not know the language can still tell about a kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Whitespace,
    Comment,
    /// Keywords, brackets and skipped text: lowering has no use for them.
    Punctuation,
    Content,
}

impl Class {
    // The class rides in the top bits of rowan's raw kind.
    const SHIFT: u16 = 14;

    pub(crate) fn of(raw: rowan::SyntaxKind) -> Class {
        [Class::Whitespace, Class::Comment, Class::Punctuation, Class::Content]
            [usize::from(raw.0 >> Self::SHIFT)]
    }

    pub fn is_trivia(self) -> bool {
        matches!(self, Class::Whitespace | Class::Comment)
    }
}

/// A language's kinds. Declare them with [`kinds!`](crate::kinds).
pub trait Kind: Copy + Eq + 'static {
    const ALL: &'static [Self];
    const WHITESPACE: Self;
    /// What the parser sees past the last token that it may take.
    const END: Self;
    /// A token that the lexer refused, or a node of tokens that the parser skipped.
    const JUNK: Self;
    const FILE: Self;

    fn index(self) -> u16;
    fn class(self) -> Class;
}

/// An empty node in the place of a part that was not written. It is every language's first kind.
pub(crate) const MISSING: rowan::SyntaxKind =
    rowan::SyntaxKind((Class::Content as u16) << Class::SHIFT);

pub(crate) fn to_raw(kind: impl Kind) -> rowan::SyntaxKind {
    rowan::SyntaxKind((kind.class() as u16) << Class::SHIFT | kind.index())
}

pub(crate) fn from_raw<K: Kind>(raw: rowan::SyntaxKind) -> K {
    K::ALL[usize::from(raw.0 & ((1 << Class::SHIFT) - 1))]
}

/// Declares an enum `Kind` that is both a logos lexer and a [`Kind`].
#[macro_export]
macro_rules! kinds {
    (
        comments { $($(#[$($comment_rule:tt)*])* $comment:ident,)* }
        punctuation { $($(#[$($punctuation_rule:tt)*])* $punctuation:ident,)* }
        content { $($(#[$($content_rule:tt)*])* $content:ident,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, logos::Logos)]
        pub(crate) enum Kind {
            Missing,
            #[regex(r"[ \t\r\n]+")]
            Whitespace,
            $($(#[$($comment_rule)*])* $comment,)*
            $($(#[$($punctuation_rule)*])* $punctuation,)*
            $($(#[$($content_rule)*])* $content,)*
            End,
            Junk,
            File,
        }

        impl $crate::Kind for Kind {
            const ALL: &'static [Self] = &[
                Kind::Missing, Kind::Whitespace, $(Kind::$comment,)* $(Kind::$punctuation,)* $(Kind::$content,)*
                Kind::End, Kind::Junk, Kind::File,
            ];
            const WHITESPACE: Self = Kind::Whitespace;
            const END: Self = Kind::End;
            const JUNK: Self = Kind::Junk;
            const FILE: Self = Kind::File;

            fn index(self) -> u16 {
                self as u16
            }

            fn class(self) -> $crate::Class {
                match self {
                    Kind::Whitespace => $crate::Class::Whitespace,
                    $(Kind::$comment)|* => $crate::Class::Comment,
                    $(Kind::$punctuation)|* | Kind::End | Kind::Junk => $crate::Class::Punctuation,
                    _ => $crate::Class::Content,
                }
            }
        }
    };
}
