//! Refactorings, and the fixes that write new code.
//!
//! Each is decided on the resolved and typed core, so it serves every language. New code is put
//! together from [pieces](piece) of the old and from the language's [`Forms`](hir::forms::Forms),
//! and reaches the user through a [`Rehearsal`](crate::Rehearsal), which formats and checks it.
//!
//! | Job | Files |
//! | --- | --- |
//! | Taking code apart and putting it together | `source`, `piece`, `nesting`, `build` |
//! | Keeping names right | `names`, `respell`, `lists`, `tidy` |
//! | One refactoring each | the others |

mod alias;
mod build;
mod codecs;
mod extract;
pub(crate) mod grow;
mod inline;
mod lists;
mod names;
pub(crate) mod nesting;
mod organise;
pub(crate) mod piece;
mod pipeline;
mod qualify;
mod relocate;
mod respell;
pub(crate) mod source;
mod split;
mod tidy;

use hir::FileId;
use syntax::TextRange;

use self::nesting::Nesting;
pub use self::relocate::is_movable;
use crate::actions::{Offer, Request};
use crate::view::{View, trimmed};

/// None is offered in an item with a syntax error, whose tree may not be what its author means.
pub(crate) fn offers<'db>(
    db: &'db dyn analysis::Db,
    request: Request,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Vec<Offer<'db>> {
    let range = trimmed(&analysis::source(db, request.file).text, request.range);
    let (request, view) = (Request { range, ..request }, View::at(db, request.file, range.start()));
    let mut all = Vec::new();
    if view.position > 0 && !view.resolved.item.is_broken {
        let nesting = Nesting::of(&view);
        all.extend(extract::offers(&nesting, request));
        all.extend(alias::offer(&view, request));
        all.extend(inline::offer(&nesting, request, relatives));
        all.extend(relocate::offers(&view, request, relatives));
        all.extend(pipeline::offers(&nesting, request));
        all.extend(split::offers(&nesting, request));
        all.extend(qualify::offer(&view, request));
        all.extend(codecs::offers(&view, request));
    }
    all.extend(organise::offer(db, request));
    all
}

/// A piece of code, as a title names it.
fn quoted(view: &View<'_>, range: TextRange) -> String {
    const MOST_CHARACTERS: usize = 30;
    format!("`{}`", view.excerpt(range, MOST_CHARACTERS))
}
