//! Completion. The role of a stand-in name at the cursor says what to offer: see `draft`. The
//! order comes from `evidence`.

mod evidence;
mod exposing;
mod fields;
mod fit;
mod neighbours;
mod snippets;
mod unimported;
mod values;

use analysis::{Db, Env, Named, Scope};
use hir::{FileId, Ident, IdentId, ItemId, Name, Namespace, Role, SnippetPlace, TextEdit};
use rustc_hash::FxHashSet;
use syntax::{TextRange, TextSize};

pub use self::evidence::{Clue, Evidence, Weights};
pub(crate) use self::exposing::exposable;
pub(crate) use self::values::{fitting_names, is_infix};
use crate::Kind;
use crate::definitions::scheme_text;
use crate::draft::Draft;
use crate::symbol::kind_of;

const MOST_PARTS: usize = 60;

#[derive(Debug)]
pub struct Completions {
    /// What an item replaces.
    pub range: TextRange,
    /// The best first.
    pub items: Vec<Completion>,
    /// Whether typing on may bring items that are not here, or take some away.
    pub is_incomplete: bool,
}

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: Kind,
    pub type_text: Option<String>,
    /// The item whose [`documentation`](crate::documentation) is about it.
    pub documented: Option<ItemId>,
    /// The imports that it needs and that the file lacks.
    pub imports: Vec<NewImport>,
    /// What to write in place of the label, in TextMate's notation for snippets.
    pub snippet: Option<String>,
    pub evidence: Evidence,
    tier: Tier,
}

#[derive(Debug)]
pub struct NewImport {
    pub module: Name,
    pub edit: TextEdit,
}

/// The coarse order of the list. Evidence orders the names within a tier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    /// It is typed in full, so that accepting the first item changes nothing.
    Typed,
    ExpectedForm,
    /// Nothing else can come here.
    Expected,
    Name,
    Module,
    Keyword,
    MatchSnippet,
    Snippet,
    /// A name from another file whose type cannot fit, or a constructor that has its branch.
    Misfit,
    UnimportedByHabit,
    Unimported,
}

impl Completion {
    fn new(label: impl Into<String>, kind: Kind, tier: Tier) -> Self {
        Completion {
            label: label.into(),
            kind,
            type_text: None,
            documented: None,
            imports: Vec::new(),
            snippet: None,
            evidence: Evidence::default(),
            tier,
        }
    }

    fn name(name: Name, kind: Kind, evidence: Evidence) -> Self {
        Completion { evidence, ..Completion::new(name.as_str(), kind, Tier::Name) }
    }

    fn of(
        env: &Env<'_>,
        scope: Scope<'_>,
        Named { name, definition }: Named,
        evidence: Evidence,
    ) -> Self {
        let is_useless = evidence.has(Clue::Covered)
            || (evidence.has(Clue::Misfits) && !evidence.has(Clue::InThisFile));
        Completion {
            type_text: (definition.namespace() != Namespace::Type)
                .then(|| scheme_text(env, definition, MOST_PARTS)),
            documented: Some(definition.item()),
            tier: if is_useless { Tier::Misfit } else { Tier::Name },
            ..Completion::name(name, kind_of(scope.db, definition), evidence)
        }
    }

    /// Whether it is a name in scope, and so is ranked by its evidence.
    pub fn is_in_scope(&self) -> bool {
        self.imports.is_empty() && !matches!(self.kind, Kind::Keyword | Kind::Module)
    }

    /// What a person types to get it. For a snippet, that is the first word of its label.
    pub fn trigger(&self) -> &str {
        match self.snippet {
            Some(_) => self.label.split([' ', '[']).next().unwrap_or_default(),
            None => &self.label,
        }
    }
}

impl Completions {
    /// Puts the best first. Items that score alike stay in the order in which they were found.
    pub fn rank(&mut self, weights: &Weights) {
        // A thousandth of a point is finer than any weight.
        let points = |item: &Completion| (item.evidence.score(weights) * 1000.0) as i64;
        self.items.sort_by_cached_key(|item| (item.tier, std::cmp::Reverse(points(item))));
    }
}

pub fn completions(db: &dyn Db, file: FileId, offset: TextSize) -> Completions {
    if let Some((header, range)) = snippets::module_header(db, file, offset) {
        return Completions { range, items: vec![header], is_incomplete: true };
    }
    let editing = analysis::file_info(db, file).language.editing();
    let before = &analysis::source(db, file).text[..offset.into()];
    let prefix = before[before.trim_end_matches(|c| editing.is_name_character(c)).len()..]
        .trim_start_matches('\'');
    let range = TextRange::new(offset - TextSize::of(prefix), offset);
    let items = snippets::awaited_definition(db, file, range.start());
    let mut all = Completions { range, items, is_incomplete: false };

    // Where capitals matter and nothing is typed yet, either kind of name may be coming.
    let needs_capital = prefix.is_empty() && !editing.is_valid_name("Zz", Role::DeclaresValue);
    for stand_in in ["zz"].into_iter().chain(needs_capital.then_some("Zz")) {
        let draft = Draft::new(db, file, offset, stand_in);
        let Some(ident) = draft.ident else { continue };
        offer(&draft, ident, prefix, &mut all);
        let written = draft.resolved.body()[ident];
        if written.role == Role::Label {
            break;
        }
        // The values include the constructors, so the modules can be added without a second draft.
        if needs_capital && written.role == Role::Value && draft.position != 0 {
            let (env, capital) = (Env::new(db, file), Ident { role: Role::Constructor, ..written });
            all.items.extend(qualifiers(draft.scope, capital));
            all.is_incomplete |= unimported::add(&env, draft.scope, capital, "", &mut all.items);
            break;
        }
    }
    respect_whole_word(prefix, &mut all);
    all.rank(&Clue::WEIGHTS);
    let mut seen = FxHashSet::default();
    all.items.retain(|item| {
        let module = item.imports.first().map(|import| import.module);
        seen.insert((item.label.clone(), module, item.kind == Kind::Module))
    });
    all
}

/// Someone who has typed a whole word and presses Enter wants a new line. So that word comes
/// first, and a keyword such as `in` is offered without the names that merely start like it.
fn respect_whole_word(typed: &str, all: &mut Completions) {
    let is_keyword = |item: &Completion| item.kind == Kind::Keyword && item.snippet.is_none();
    all.is_incomplete |=
        all.items.iter().any(|item| is_keyword(item) && item.label.starts_with(typed));
    if all.items.iter().any(|item| is_keyword(item) && item.label == typed) {
        all.items.retain(|item| item.trigger() == typed && item.imports.is_empty());
    }
    for item in &mut all.items {
        if item.label == typed && item.imports.is_empty() {
            item.tier = Tier::Typed;
        }
    }
}

fn offer(draft: &Draft<'_>, id: IdentId, prefix: &str, all: &mut Completions) {
    let (scope, ident) = (draft.scope, draft.resolved.body()[id]);
    let env = Env::new(scope.db, scope.file);
    let is_header = draft.position == 0;
    let starts_item = !is_header && draft.map.ident(id).start() == draft.map.range.start();
    if starts_item {
        all.items.extend(keywords(scope));
        all.items.extend(snippets::fixed(scope, SnippetPlace::TopLevel));
    }
    match ident.role {
        Role::Label => {
            all.items.extend(fields::ranked(draft, id));
            all.items.extend(records_to_update(draft, id, all.range.end(), &env));
        }
        Role::Module => {
            // A module's name holds dots, and a path stands in quotes.
            let written = draft.map.ident(id);
            let quote = TextSize::new(u32::from(written.len() > TextSize::of(&*ident.name)));
            all.range =
                TextRange::new((written.start() + quote).min(all.range.end()), all.range.end());
            let mut modules = analysis::importable_without_cycle(scope.db, scope.file);
            modules.sort();
            let offered = modules
                .iter()
                .map(|(name, _)| Completion::new(name.as_str(), Kind::Module, Tier::Module));
            all.items.extend(offered);
        }
        Role::Value | Role::Type if is_header => {
            let mut names = exposable(scope.db, scope.file, &draft.lowered, &draft.resolved, id);
            names.sort_by_key(|named| named.name);
            all.items.extend(
                names
                    .into_iter()
                    .map(|named| Completion::of(&env, scope, named, Evidence::default())),
            );
        }
        Role::Value | Role::Constructor | Role::Type | Role::TypeVariable => {
            all.items.extend(values::in_scope(draft, id, &env));
            all.items.extend(qualifiers(scope, ident));
            if ident.role == Role::Value && ident.qualifier.is_none() {
                all.items.extend(keywords(scope));
                all.items.extend(snippets::fixed(scope, SnippetPlace::Expression));
            }
            all.is_incomplete |= unimported::add(&env, scope, ident, prefix, &mut all.items);
        }
        _ => {}
    }
}

/// In `{ mo`, the word may be a label, or the record that an update starts from.
fn records_to_update(
    draft: &Draft<'_>,
    label: IdentId,
    offset: TextSize,
    env: &Env<'_>,
) -> Vec<Completion> {
    let Scope { db, file, .. } = draft.scope;
    let is_first = |expr: &hir::Expr| matches!(expr, hir::Expr::Record(fields) if fields.first().is_some_and(|&(first, _)| first == label));
    let Some(rest) = analysis::file_info(db, file).language.writing_aids().rest_of_update else {
        return Vec::new();
    };
    if !draft.resolved.body().exprs.values().any(is_first) {
        return Vec::new();
    }
    let update = Draft::new(db, file, offset, &format!("zz{rest}"));
    update.ident.map_or(Vec::new(), |record| values::records_to_update(&update, record, env))
}

fn keywords(scope: Scope<'_>) -> impl Iterator<Item = Completion> {
    let mut all = analysis::file_info(scope.db, scope.file).language.editing().keywords().to_vec();
    all.sort_unstable();
    all.into_iter().map(|keyword| Completion::new(keyword, Kind::Keyword, Tier::Keyword))
}

/// Whether a binder with the first role declares what a use with the second is.
pub(crate) fn declares(binder: Role, used: Role) -> bool {
    use Role::*;
    matches!(
        (binder, used),
        (DeclaresValue, Value)
            | (DeclaresType, Type)
            | (TypeVariable | DeclaresTypeVariable, TypeVariable)
    )
}

fn typed_qualifier(ident: Ident) -> String {
    ident.qualifier.map_or(String::new(), |qualifier| format!("{qualifier}."))
}

/// The qualifiers that can stand here, or their next parts after the one that is typed.
fn qualifiers(scope: Scope<'_>, ident: Ident) -> impl Iterator<Item = Completion> {
    let typed = typed_qualifier(ident);
    let all = if matches!(ident.role, Role::Constructor | Role::Type) {
        scope.qualifiers()
    } else {
        Vec::new()
    };
    let rests = all.into_iter().filter_map(move |it| it.name.as_str().strip_prefix(&typed));
    rests.map(|rest| Completion::new(rest, Kind::Module, Tier::Module))
}
