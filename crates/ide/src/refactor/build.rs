//! Puts pieces together into the language's forms, and finds them a place in the file.

use hir::forms::{Forms, Template};
use hir::{ExprId, FileId, TextEdit};
use syntax::{TextRange, TextSize};

use super::nesting::Nesting;
use super::piece::{Piece, Substitution, Tightness};
use super::source::Source;
use crate::view::View;

pub(crate) fn local_definition(forms: &Forms, head: &Piece, body: &Piece) -> Piece {
    Piece::fill(forms.local_definition, &[("head", head), ("body", body)])
}

/// Each definition sees those before it.
pub(crate) fn let_in(forms: &Forms, mut definitions: Vec<Piece>, body: Piece) -> Piece {
    if let Some(separator) = forms.between_local_definitions.filter(|_| definitions.len() > 1) {
        definitions = vec![Piece::join(definitions, separator)];
    }
    definitions.iter().rev().fold(body, |body, definitions| {
        Piece::fill(forms.let_in, &[("definitions", definitions), ("body", &body)])
    })
}

pub(crate) fn lambda(forms: &Forms, parameters: Vec<Piece>, body: Piece) -> Piece {
    if parameters.is_empty() {
        return body;
    }
    Piece::fill(forms.lambda, &[("parameters", &Piece::join(parameters, " ")), ("body", &body)])
}

/// Code that is yet to be written, which stands for `name`.
pub(crate) fn placeholder(forms: &Forms, name: &str) -> Piece {
    let tightness = if forms.placeholder.contains(' ') { Tightness::Call } else { Tightness::Atom };
    Piece::fill(Template::always(forms.placeholder), &[("name", &Piece::atom(name))])
        .held(tightness)
}

/// Replaces `block` by a form that holds it. The comments directly above it go inside with it.
pub(crate) fn around_block(
    nesting: &Nesting<'_, '_>,
    source: &Source<'_>,
    block: ExprId,
    substitutions: &[Substitution],
    wrap: impl FnOnce(Piece) -> Piece,
) -> TextEdit {
    let outer = nesting.view.map.outer(block);
    let with_comments = outer.cover_offset(source.comments.around(outer).start());
    if with_comments == outer {
        let inner =
            source.piece(nesting.own_range(block), substitutions).held(nesting.tightness(block));
        return nesting.substitution(block, wrap(inner)).edit(source.text);
    }
    let inner = source.piece(with_comments, substitutions).held(nesting.tightness(block));
    wrap(inner).fitted(nesting.place(block)).at(source.text, with_comments)
}

/// A top-level definition that `user` is to use.
pub(crate) fn definition_for(user: &View<'_>, head: &Piece, body: &Piece) -> Piece {
    let forms = user.language.editing().forms();
    let is_in_chain = analysis::lowered(user.db, user.id.file).scope_ends[user.position].is_some();
    let template = match is_in_chain || user.resolved.item.is_expression() {
        true => forms.definition_before_expression,
        false => forms.definition,
    };
    Piece::fill(template, &[("head", head), ("body", body)])
}

/// Puts a declaration where `user` sees it: below, as helpers are, unless order counts.
pub(crate) fn beside_item(user: &View<'_>, source: &Source<'_>, new: &Piece) -> TextEdit {
    if user.scope().allows_redefinition() {
        return above_item(user, source, new);
    }
    let gap = user.language.editing().forms().between_definitions;
    TextEdit::insert(source.comments.whole_item(user).end(), new.between(gap, "").text())
}

pub(crate) fn above_item(user: &View<'_>, source: &Source<'_>, new: &Piece) -> TextEdit {
    let gap = user.language.editing().forms().between_definitions;
    new.between("", gap).at(user.text, TextRange::empty(source.comments.whole_item(user).start()))
}

/// Puts declarations after all others of a file.
pub(crate) fn at_end(db: &dyn analysis::Db, file: FileId, new: &str) -> TextEdit {
    let text = &analysis::source(db, file).text;
    let forms = analysis::file_info(db, file).language.editing().forms();
    let gap = if text.trim().is_empty() { "" } else { forms.between_definitions };
    let rest = TextRange::new(TextSize::of(text.trim_end()), TextSize::of(&**text));
    TextEdit::replace(rest, format!("{gap}{new}\n"))
}
