//! The kinds of token and node. Each language has its own; all share four groups.

/// What code that does not know the language can still tell about a kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KindGroup {
    Whitespace,
    Comment,
    /// Keywords, brackets and skipped text: lowering has no use for them.
    Punctuation,
    Content,
}

impl KindGroup {
    // The group rides in the top bits of rowan's raw kind.
    const SHIFT: u16 = 14;

    #[inline]
    pub(crate) fn of(raw: rowan::SyntaxKind) -> KindGroup {
        match raw.0 >> Self::SHIFT {
            0 => KindGroup::Whitespace,
            1 => KindGroup::Comment,
            2 => KindGroup::Punctuation,
            _ => KindGroup::Content,
        }
    }

    pub fn is_trivia(self) -> bool {
        matches!(self, KindGroup::Whitespace | KindGroup::Comment)
    }
}

/// A language's kinds. Declare them with [`kinds!`](crate::kinds).
pub trait Kind: Copy + Eq + 'static {
    const ALL: &'static [Self];
    /// In the order of `ALL`, for dumps.
    const NAMES: &'static [&'static str];
    const WHITESPACE: Self;
    /// What the parser sees past the last token that it may take.
    const END: Self;
    /// A token that the lexer refused, or a node of tokens that the parser skipped.
    const JUNK: Self;
    const FILE: Self;

    fn index(self) -> u16;
    fn group(self) -> KindGroup;
}

/// Some of one language's kinds, with a bit for each.
#[derive(Clone, Copy)]
pub struct KindSet(u128);

impl KindSet {
    pub const EMPTY: KindSet = KindSet(0);
    pub(crate) const ONLY_MISSING: KindSet = KindSet::EMPTY.with(0);

    /// A language with more kinds than there are bits does not compile.
    pub const fn with(self, index: u16) -> KindSet {
        KindSet(self.0 | 1 << index)
    }

    pub const fn union(self, other: KindSet) -> KindSet {
        KindSet(self.0 | other.0)
    }

    #[inline]
    pub(crate) fn contains(self, raw: rowan::SyntaxKind) -> bool {
        self.0 >> index_of(raw) & 1 == 1
    }
}

/// An empty node in the place of a part that was not written. It is every language's first kind.
pub(crate) const MISSING: rowan::SyntaxKind =
    rowan::SyntaxKind((KindGroup::Content as u16) << KindGroup::SHIFT);

pub(crate) fn to_raw(kind: impl Kind) -> rowan::SyntaxKind {
    rowan::SyntaxKind((kind.group() as u16) << KindGroup::SHIFT | kind.index())
}

#[inline]
pub(crate) fn index_of(raw: rowan::SyntaxKind) -> usize {
    usize::from(raw.0 & ((1 << KindGroup::SHIFT) - 1))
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
        pub enum Kind {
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
            const NAMES: &'static [&'static str] = &[
                "Missing", "Whitespace", $(stringify!($comment),)* $(stringify!($punctuation),)*
                $(stringify!($content),)* "End", "Junk", "File",
            ];
            const WHITESPACE: Self = Kind::Whitespace;
            const END: Self = Kind::End;
            const JUNK: Self = Kind::Junk;
            const FILE: Self = Kind::File;

            #[inline]
            fn index(self) -> u16 {
                self as u16
            }

            #[inline]
            fn group(self) -> $crate::KindGroup {
                match self {
                    Kind::Whitespace => $crate::KindGroup::Whitespace,
                    $(Kind::$comment)|* => $crate::KindGroup::Comment,
                    $(Kind::$punctuation)|* | Kind::End | Kind::Junk => $crate::KindGroup::Punctuation,
                    _ => $crate::KindGroup::Content,
                }
            }
        }
    };
}
