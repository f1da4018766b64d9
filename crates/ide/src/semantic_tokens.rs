//! What each name is, where spelling alone cannot tell.

use analysis::{Block, Db, File, FileKind};
use hir::{Body, Expr, FileId, Meaning, Places, Resolved, Role, index};
use syntax::{TextRange, TextSize};

use crate::Kind;
use crate::references::is_declaring;
use crate::symbol::{is_own, kind_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    pub range: TextRange,
    pub kind: Kind,
    pub is_declaration: bool,
    pub is_from_library: bool,
}

/// Sorted, and without overlaps.
pub fn semantic_tokens(db: &dyn Db, file: FileId, range: TextRange) -> Vec<SemanticToken> {
    let (maps, mut tokens) = (&analysis::lowered(db, file).maps, Vec::new());
    let is_wanted =
        |position: usize| position == 0 || maps[position].range.intersect(range).is_some();
    for block in
        analysis::blocks(db, file).filter(|block| block.items(db, file).any(|it| is_wanted(it.0)))
    {
        for ((position, _), own) in
            block.items(db, file).zip(block_tokens(db, db.file(file), block))
        {
            let start = maps[position].range.start();
            let placed =
                own.iter().map(|token| SemanticToken { range: token.range + start, ..*token });
            tokens.extend(placed.filter(|token| token.range.intersect(range).is_some()));
        }
    }
    // Imports may stand between items.
    tokens.sort_by_key(|token| token.range.start());
    tokens.dedup_by_key(|token| token.range.start());
    tokens
}

/// The tokens of each item of a block, with offsets counted from the item's start.
#[salsa::tracked]
fn block_tokens(db: &dyn Db, file: File, block: Block) -> Vec<Box<[SemanticToken]>> {
    let items = block.items(db, file.id(db));
    items
        .map(|(at, id)| of_item(db, analysis::resolved(db, id), analysis::places(db, id.file, at)))
        .collect()
}

fn of_item(db: &dyn Db, item: &Resolved, places: &Places) -> Box<[SemanticToken]> {
    let (locals, mut tokens) = (kinds_of_locals(item.body()), Vec::new());
    for (id, ident) in item.body().idents.iter().filter(|&(id, _)| !places.ident(id).is_empty()) {
        let range = places.ident(id);
        let kind = match (ident.role, item.meaning(id)) {
            (Role::Label, _) => Kind::Field,
            (Role::TypeVariable | Role::DeclaresTypeVariable, _) => Kind::TypeVariable,
            // Keywords and paths in quotes keep the colour that the grammar gives them.
            (_, Meaning::Global(definition))
                if analysis::file_info(db, definition.item().file).kind == FileKind::Builtins
                    && ident.role != Role::Type =>
            {
                continue;
            }
            (_, Meaning::Module(_)) if range.len() == TextSize::of(&*ident.name) => Kind::Module,
            (_, Meaning::Global(definition)) => kind_of(db, definition),
            (Role::Type | Role::DeclaresType, Meaning::Local(_)) => Kind::Alias,
            (_, Meaning::Local(binder)) => locals[index(binder)],
            _ => continue,
        };
        let is_from_library = item.global(id).is_some_and(|it| !is_own(db, it.item().file));
        tokens.push(SemanticToken {
            range,
            kind,
            is_declaration: is_declaring(ident.role),
            is_from_library,
        });
        let qualifier = ident.qualifier.map(|qualifier| TextSize::of(&*qualifier));
        tokens.extend(qualifier.and_then(|length| {
            let range =
                TextRange::at(range.start().checked_sub(length + TextSize::of('.'))?, length);
            Some(SemanticToken {
                range,
                kind: Kind::Module,
                is_declaration: false,
                is_from_library,
            })
        }));
    }
    tokens.sort_by_key(|token| (token.range.start(), token.kind == Kind::Field));
    tokens.into()
}

fn kinds_of_locals(body: &Body) -> Vec<Kind> {
    let mut kinds = vec![Kind::Variable; body.idents.len()];
    for expr in body.exprs.values() {
        if let Expr::Lambda { parameters, .. } = expr {
            parameters.iter().for_each(|&pattern| {
                body.each_binder(pattern, &mut |binder| kinds[index(binder)] = Kind::Parameter)
            });
        }
    }
    for (id, binding) in body.bindings.iter() {
        if let (Some(name), Expr::Lambda { .. }) = (body.bound_name(id), &body[binding.value]) {
            kinds[index(name)] =
                if body[name].name.is_operator() { Kind::Operator } else { Kind::Function };
        }
    }
    kinds
}
