//! Lets most equal tokens of a tree share their memory.
//!
//! A map of all tokens would cost more than it saves. Here each token has one place that it could
//! be in, and takes that place from whichever token was there.

use rowan::{GreenToken, SyntaxKind};

const PLACES: usize = 512;

pub(super) struct SharedTokens(Vec<Option<GreenToken>>);

impl Default for SharedTokens {
    fn default() -> Self {
        SharedTokens(vec![None; PLACES])
    }
}

impl SharedTokens {
    #[inline]
    pub fn get(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        let ends = [text.bytes().next(), text.bytes().next_back()];
        let traits = ends.into_iter().flatten().map(usize::from).chain([text.len()]);
        let hash = traits.fold(usize::from(kind.0), |hash, next| hash * 31 + next);
        match &mut self.0[hash % PLACES] {
            Some(known) if known.kind() == kind && known.text() == text => known.clone(),
            place => place.insert(GreenToken::new(kind, text)).clone(),
        }
    }
}
