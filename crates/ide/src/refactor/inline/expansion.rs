//! One use of a definition, replaced by its body: a step of beta reduction, made on the text.
//!
//! An argument takes the place of its parameter if that repeats no work, and is else bound by a
//! `let`. No name may change its meaning on the way. So a variable of the body is renamed if it would
//! capture a name of an argument, or hide one where that is an error, and a top-level name is spelled
//! as the new place needs. With `twice n = let m = n in m + m`, the use `twice (m * 2)` becomes
//! `let m2 = m * 2 in m2 + m2`.

use hir::{BindingId, Expr, ExprId, Form, IdentId, Meaning, Name, Pat, PatId, Role, TextEdit};
use syntax::TextRange;

use crate::fields::label_at;
use crate::refactor::build;
use crate::refactor::names::Names;
use crate::refactor::nesting::Nesting;
use crate::refactor::piece::{Piece, Place, Substitution, Tightness};
use crate::refactor::respell::{Destination, respellings};
use crate::refactor::source::Source;
use crate::speller::Speller;

pub(super) struct Callee<'c, 'db> {
    pub nesting: &'c Nesting<'c, 'db>,
    pub binding: BindingId,
    /// Whether the comments above and beside the definition go along.
    pub brings_comments: bool,
}

struct Call {
    whole: ExprId,
    arguments: Vec<ExprId>,
}

struct Expansion<'e, 'db> {
    callee: &'e Nesting<'e, 'db>,
    site: &'e Nesting<'e, 'db>,
    site_source: &'e Source<'db>,
    /// The changes to make to the text of the callee's body.
    substitutions: Vec<Substitution>,
    /// The parameters that arguments have replaced.
    replaced: Vec<IdentId>,
}

pub(super) fn expand<'db>(
    callee: &Callee<'_, 'db>,
    site: &Nesting<'_, 'db>,
    used: ExprId,
) -> Result<Vec<TextEdit>, String> {
    let (view, forms, binding) = (callee.nesting.view, site.forms, callee.binding);
    let source = Source::of(view.db, view.id.file);
    let other_source =
        (site.view.id.file != view.id.file).then(|| Source::of(view.db, site.view.id.file));
    let site_source = other_source.as_ref().unwrap_or(&source);

    let value = view.body[binding].value;
    let arity =
        if let Expr::Lambda { parameters, .. } = &view.body[value] { parameters.len() } else { 0 };
    let call = call_of(site, used, arity);
    let (parameters, result) = match &view.body[value] {
        Expr::Lambda { parameters, body } if !call.arguments.is_empty() => (&**parameters, *body),
        _ => view.body.parameters_and_result(binding),
    };
    let mut expansion = Expansion {
        callee: callee.nesting,
        site,
        site_source,
        substitutions: Vec::new(),
        replaced: Vec::new(),
    };
    let mut kept: Vec<(PatId, ExprId)> =
        parameters.iter().copied().zip(call.arguments.iter().copied()).collect();
    kept.retain(|&(pattern, argument)| !expansion.substitute(pattern, argument, result));
    let visible = visible_locals(site, used);
    let speller = Speller::new(site.view);
    expansion.keep_names_apart(value, &call, &visible, &speller)?;

    let written = |pattern: PatId| {
        source.piece(source.with_parentheses(view.map.pat(pattern)), &expansion.substitutions)
    };
    let definitions = kept.iter().map(|&(pattern, argument)| {
        let head = match view.body[pattern] {
            Pat::Annotated { pattern, .. } if !forms.has_destructuring => written(pattern),
            _ => written(pattern),
        };
        build::local_definition(forms, &head, &site.piece(site_source, argument, &[]))
    });
    let mut definitions: Vec<Piece> = definitions.collect();
    let waiting: Vec<Piece> =
        parameters.iter().skip(call.arguments.len()).map(|&it| written(it)).collect();
    if waiting.is_empty() {
        expansion.substitutions.extend(into_own_let(
            callee.nesting,
            &source,
            result,
            &mut definitions,
        ));
    }
    let body = callee.nesting.piece(&source, result, &expansion.substitutions);
    let body =
        build::lambda(forms, waiting, under(&comments(callee, &source, result), &source, body));
    let surplus =
        call.arguments.iter().skip(parameters.len()).map(|&it| site.piece(site_source, it, &[]));
    let whole = Piece::call(build::let_in(forms, definitions, body), surplus);
    Ok([speller.imports(), vec![site.substitution(call.whole, whole).edit(site.view.text)]]
        .concat())
}

/// Puts `definitions` first in the `let` that `result` is, so that no second one is needed.
fn into_own_let(
    nesting: &Nesting<'_, '_>,
    source: &Source<'_>,
    result: ExprId,
    definitions: &mut Vec<Piece>,
) -> Option<Substitution> {
    let separator = nesting.forms.between_local_definitions.filter(|_| !definitions.is_empty())?;
    let Expr::Let { statements, .. } = &nesting.view.body[result] else { return None };
    let bindings = statements.iter().flat_map(|statement| statement.bindings());
    let first =
        bindings.map(|&it| nesting.view.map.binding(it).range).min_by_key(|it| it.start())?;
    let piece = Piece::join(std::mem::take(definitions), separator).between("", separator);
    Some(Substitution { range: TextRange::empty(source.comments.around(first).start()), piece })
}

/// A pipe supplies the last argument, unless that would bury a longer pipeline in the body.
fn call_of(site: &Nesting<'_, '_>, used: ExprId, arity: usize) -> Call {
    let body = site.view.body;
    let mut call = Call { whole: used, arguments: Vec::new() };
    if let Some(parent) = site.parent(used)
        && let Expr::Apply { function, arguments, form: Form::Call } = &body[parent]
        && *function == used
    {
        call = Call { whole: parent, arguments: arguments.to_vec() };
    }
    if let Some((parent, pipes)) = site.parent(call.whole).zip(site.forms.pipes)
        && let [_, left, right] = body.children(parent)[..]
        && call.arguments.len() < arity
    {
        let is_short = matches!(site.tightness(left), Tightness::Atom | Tightness::Call);
        if site.is_operation(parent, pipes.backward) && left == call.whole {
            call = Call { whole: parent, arguments: [call.arguments, vec![right]].concat() };
        } else if site.is_operation(parent, pipes.forward) && right == call.whole && is_short {
            call = Call { whole: parent, arguments: [call.arguments, vec![left]].concat() };
        }
    }
    call
}

/// The innermost first.
fn visible_locals(site: &Nesting<'_, '_>, used: ExprId) -> Vec<IdentId> {
    let Expr::Name(ident) = site.view.body[used] else { return Vec::new() };
    let mut locals = site.view.probe(ident).locals;
    locals.retain(|&binder| site.view.body[binder].role == Role::DeclaresValue);
    locals
}

/// The comments of the definition that lie outside its body.
fn comments(callee: &Callee<'_, '_>, source: &Source<'_>, result: ExprId) -> Vec<TextRange> {
    let map = &callee.nesting.view.map;
    let mut range = map.binding(callee.binding).range;
    if callee.brings_comments {
        range = source.comments.around(range);
    }
    source.comments_in(range).filter(|&it| !map.outer(result).contains_range(it)).collect()
}

fn under(comments: &[TextRange], source: &Source<'_>, code: Piece) -> Piece {
    if comments.is_empty() {
        return code;
    }
    let lines = comments.iter().map(|&comment| source.piece(comment, &[]));
    Piece::join(lines.chain([code]), "\n").held(Tightness::Open)
}

impl Expansion<'_, '_> {
    /// Puts `argument` in the place of what `pattern` binds, if that is as good as binding it.
    fn substitute(&mut self, pattern: PatId, argument: ExprId, result: ExprId) -> bool {
        let (callee, body) = (self.callee, self.callee.view.body);
        let piece = self.site.piece(self.site_source, argument, &[]);
        let is_path = is_path(self.site, argument);
        let is_bare = matches!(self.site.view.body[argument], Expr::Name(it) if self.site.view.body[it].qualifier.is_none());
        let is_repeated = |used: ExprId| {
            let mut around = callee.outwards(used).take_while(|&outer| outer != result);
            around.any(|it| {
                callee.parent(it).is_some_and(|it| matches!(body[it], Expr::Lambda { .. }))
            })
        };
        let mut replacements: Vec<(IdentId, Piece)> = Vec::new();
        match body[pattern] {
            Pat::Annotated { pattern, .. } => return self.substitute(pattern, argument, result),
            Pat::Wildcard | Pat::Literal(hir::Literal::Unit) => {}
            Pat::Bind(binder) => {
                let is_cheap = match callee.uses_of(binder)[..] {
                    [] => true,
                    [only] => {
                        is_path
                            || !is_repeated(only)
                            || matches!(self.site.view.body[argument], Expr::Lambda { .. })
                    }
                    _ => is_path,
                };
                if !is_cheap {
                    return false;
                }
                replacements.push((binder, piece));
            }
            // A variable that is named by its label cannot be renamed, so it becomes a field access.
            Pat::Record { ref fields, .. } if is_path => {
                for &(label, variable) in fields {
                    let Pat::Bind(binder) = body[variable] else { return false };
                    if label_at(callee.view, callee.view.map.ident(binder)) != Some(label) {
                        return false;
                    }
                    let access = piece
                        .clone()
                        .fitted(Place::Argument)
                        .between("", &format!(".{}", body[label]));
                    replacements.push((binder, access));
                }
            }
            _ => return false,
        }
        let stays_bare = is_bare && matches!(body[pattern], Pat::Bind(_));
        let uses = |binder| callee.uses_of(binder).into_iter();
        if !stays_bare && replacements.iter().any(|it| uses(it.0).any(|it| callee.must_be_bare(it)))
        {
            return false;
        }
        for (binder, piece) in replacements {
            self.substitutions.extend(uses(binder).map(|used| match callee.must_be_bare(used) {
                true => Substitution { range: callee.view.map.expr(used), piece: piece.clone() },
                false => callee.substitution(used, piece.clone()),
            }));
            self.replaced.push(binder);
        }
        true
    }

    fn keep_names_apart(
        &mut self,
        value: ExprId,
        call: &Call,
        visible: &[IdentId],
        speller: &Speller<'_>,
    ) -> Result<(), String> {
        let (view, site) = (self.callee.view, self.site.view);
        let range = view.map.outer(value);
        let is_inside = |ident: IdentId| range.contains_range(view.map.ident(ident));
        let in_arguments = site.written_idents().filter(|&(id, ident)| {
            matches!(ident.role, Role::Value | Role::DeclaresValue)
                && ident.qualifier.is_none()
                && call
                    .arguments
                    .iter()
                    .any(|&it| site.map.outer(it).contains_range(site.map.ident(id)))
        });
        let in_arguments: Vec<Name> = in_arguments.map(|(_, ident)| ident.name).collect();
        let mut hidden: Vec<Name> = visible.iter().map(|&binder| site.body[binder].name).collect();
        let would_clash = |name: Name| {
            let is_known = hidden.contains(&name)
                || site.scope().own(hir::Namespace::Value.key(name)).is_some();
            in_arguments.contains(&name)
                || (is_known && site.language.rules().names.shadowing_is_error)
        };

        let mut names = Names::inside(site);
        names.avoid_those_of(&view.resolved.item);
        let mut own_names = Vec::new();
        for (id, ident) in view.written_idents().filter(|&(id, _)| is_inside(id)) {
            let Meaning::Local(binder) = view.resolved.meaning(id) else { continue };
            if ident.role == Role::Value && !is_inside(binder) {
                let seen = visible.iter().find(|&&other| site.body[other].name == ident.name);
                if seen != Some(&binder) {
                    return Err(format!("`{ident}` means something else at one of the uses"));
                }
            } else if ident.role == Role::DeclaresValue && !self.replaced.contains(&id) {
                own_names.push(ident.name);
                if would_clash(ident.name) {
                    self.rename(id, names.value(&ident.name))?;
                }
            }
        }
        if view.id.file != site.id.file {
            hidden.extend(own_names);
        }
        let destination = Destination { speller, hidden: &hidden, companions: &[] };
        self.substitutions.extend(respellings(self.callee, range, &destination)?);
        Ok(())
    }

    fn rename(&mut self, binder: IdentId, new: Name) -> Result<(), String> {
        let view = self.callee.view;
        if label_at(view, view.map.ident(binder)).is_some() {
            return Err(format!(
                "`{}` is named after a field, and that name is taken at the use",
                view.body[binder]
            ));
        }
        let mentions = view
            .written_idents()
            .filter(|&(id, _)| view.resolved.meaning(id) == Meaning::Local(binder));
        self.substitutions
            .extend(mentions.map(|(id, _)| Substitution::word(view.map.ident(id), new)));
        Ok(())
    }
}

/// Whether it is a name, a field of one, or a short literal: what costs nothing to repeat.
fn is_path(site: &Nesting<'_, '_>, mut expr: ExprId) -> bool {
    const SHORT: u32 = 20;
    while let Expr::Field { record, .. } = site.view.body[expr] {
        expr = record;
    }
    match site.view.body[expr] {
        Expr::Name(_) | Expr::Getter(_) | Expr::Path(_) | Expr::Eliminator(_) => true,
        Expr::Literal(_) => site.view.map.expr(expr).len() <= SHORT.into(),
        _ => false,
    }
}
