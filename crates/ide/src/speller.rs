//! Spells names and types as a file must, and notes the imports that this takes.

use std::cell::RefCell;

use analysis::{Db, Lookup, Scope};
use hir::{Con, Definition, FileId, Ident, ItemId, Name, Role, TextEdit};
use infer::{Inference, Printer, Ty};

use crate::actions::imports::{Wish, import_edits};
use crate::definitions::WHOLE;
use crate::view::View;

pub(crate) struct Speller<'db> {
    scope: Scope<'db>,
    /// The type variables that the annotations around the place have named.
    taken_variables: Vec<Name>,
    wishes: RefCell<Vec<Wish>>,
}

impl<'db> Speller<'db> {
    /// For a place inside an item.
    pub fn new(view: &View<'db>) -> Self {
        let are_scoped = view.language.rules().names.type_variables_are_scoped;
        let idents = view.body.idents.values();
        let variables = idents.filter(|ident| are_scoped && ident.role == Role::TypeVariable);
        let taken_variables = variables.map(|variable| variable.name).collect();
        Speller { taken_variables, ..Speller::in_scope(view.scope()) }
    }

    pub fn in_scope(scope: Scope<'db>) -> Self {
        Speller { scope, taken_variables: Vec::new(), wishes: RefCell::default() }
    }

    /// `None` if one of the types cannot be written here. Those `in_scope` keep their names.
    pub fn print(
        &self,
        inference: &mut Inference<'_>,
        types: impl Iterator<Item = Ty>,
        in_scope: impl Iterator<Item = Ty>,
    ) -> Option<Vec<String>> {
        let qualify = |con| self.spell(con);
        let mut printer = Printer::new(inference.table.env());
        printer.limit = WHOLE;
        printer.qualify = Some(&qualify);
        printer.name_variables(&mut inference.table, in_scope);
        // A new variable must not capture one that an annotation inside or around it has.
        self.taken_variables.iter().for_each(|name| printer.avoid_name(name));
        let whole_text = |ty| {
            let text = printer.print(&mut inference.table, ty);
            if printer.was_incomplete { None } else { Some(text) }
        };
        types.map(whole_text).collect()
    }

    /// The edits that make all the spellings so far valid.
    pub fn imports(&self) -> Vec<TextEdit> {
        let mut wishes = self.wishes.take();
        wishes.sort_by_key(|wish| wish.module);
        import_edits(self.scope.db, self.scope.file, &wishes).unwrap_or_default()
    }

    fn spell(&self, con: Con) -> Option<String> {
        let Scope { db, file, .. } = self.scope;
        let language = analysis::file_info(db, file).language;
        let declaration = analysis::declaration_of(db, file, con);
        if declaration.is_none() && language.declaration_of(con).is_none() {
            return Some(language.notation().types.name(con).to_owned());
        }
        let declared = declaration.and_then(|item| self.spell_declared(item));
        declared.or_else(|| {
            analysis::synonyms_in_reach(db, file, con).find_map(|alias| self.spell_declared(alias))
        })
    }

    fn spell_declared(&self, item: ItemId) -> Option<String> {
        let bare = Ident { name: item.name, qualifier: None, role: Role::Type };
        let spelling = self.as_it_is(Definition::Type(item), bare);
        Some(spelling.or_else(|| self.qualified(Definition::Type(item), bare))?.to_string())
    }

    /// A name for `definition`. If it must be imported, it is as close to `like` as it can be.
    pub fn name(&self, definition: Definition, like: Ident) -> Option<Ident> {
        let is_constructor = matches!(definition, Definition::Constructor(..));
        let prefers_bare = like.qualifier.is_none() && !is_constructor;
        self.as_it_is(definition, like)
            .or_else(|| prefers_bare.then(|| self.bare(definition, like)).flatten())
            .or_else(|| self.qualified(definition, like))
            .or_else(|| self.bare(definition, like))
    }

    /// A spelling that the file's imports allow already.
    pub fn as_it_is(&self, definition: Definition, like: Ident) -> Option<Ident> {
        let home = definition.item().file;
        let imported = std::iter::once_with(|| self.scope.qualifiers()).flatten();
        let qualifiers = imported.filter(|it| it.file == home && !like.name.is_operator());
        let all = [like.qualifier, None].into_iter().chain(qualifiers.map(|it| Some(it.name)));
        all.map(|qualifier| Ident { qualifier, ..like })
            .find(|&spelling| self.scope.lookup(spelling).definition() == Some(definition))
    }

    /// The name without a qualifier, if the file has no other use for it.
    pub fn bare(&self, definition: Definition, like: Ident) -> Option<Ident> {
        let bare = Ident { qualifier: None, ..like };
        match self.scope.lookup(bare) {
            Lookup::Found(entry) if entry.definition == definition => return Some(bare),
            Lookup::Unknown => {}
            _ => return None,
        }
        // An alias of a record brings a constructor with it.
        let as_constructor = Ident { role: Role::Constructor, ..bare };
        let is_alias = analysis::type_info(self.scope.db, definition.item()).con.is_none();
        if like.role == Role::Type
            && is_alias
            && self.scope.lookup(as_constructor) != Lookup::Unknown
        {
            return None;
        }
        let is_rival = |other: &Definition| *other != definition && other.item().name == like.name;
        if self.wishes.borrow().iter().any(|wish| wish.exposed.iter().any(is_rival)) {
            return None;
        }
        self.expose(self.module_with(definition, like.name)?, definition);
        Some(bare)
    }

    /// Has the import of `module` list `definition`.
    pub fn expose(&self, module: Name, definition: Definition) {
        self.wish(module, |wish| {
            let has_constructors = |it: &Definition| matches!(it, Definition::Constructor(..));
            match wish.exposed.iter_mut().find(|other| other.item() == definition.item()) {
                Some(other) if has_constructors(&definition) => *other = definition,
                Some(_) => {}
                None => wish.exposed.push(definition),
            }
        });
    }

    /// The name with a qualifier: one that there is, or else that of `like`, or else the module's.
    pub fn qualified(&self, definition: Definition, like: Ident) -> Option<Ident> {
        let module =
            self.module_with(definition, like.name).filter(|_| !like.name.is_operator())?;
        let qualifier = self.qualifier_of(module, definition.item().file, like.qualifier)?;
        Some(Ident { qualifier: Some(qualifier), ..like })
    }

    /// What to write before the names of `module`, which is the file `home`.
    pub fn qualifier_of(&self, module: Name, home: FileId, wanted: Option<Name>) -> Option<Name> {
        let imports = self.scope.qualifiers();
        let is_alone = |name: Name| self.scope.qualified_by(name).iter().all(|&it| it == home);
        let known = imports.iter().filter(|it| it.file == home).map(|it| it.name);
        if let Some(known) = known.max_by_key(|&name| is_alone(name)) {
            return Some(known);
        }
        // A language with qualifiers has implicit ones in every file. So without any, it has none.
        imports.first()?;
        let wished = |wish: &Wish| wish.qualifier.filter(|_| wish.module == module);
        if let Some(wished) = self.wishes.borrow().iter().find_map(wished) {
            return Some(wished);
        }
        // A qualifier that is taken could make other names ambiguous.
        let is_free = |&name: &Name| {
            is_alone(name) && self.wishes.borrow().iter().all(|it| it.qualifier != Some(name))
        };
        let joined = module.replace('.', "");
        let others = [module, Name::new(&joined), Name::new(&format!("{joined}_"))];
        let qualifier = wanted.into_iter().chain(others).find(is_free)?;
        self.wish(module, |wish| wish.qualifier = Some(qualifier));
        Some(qualifier)
    }

    /// The module that exposes `definition`, if the file can import it.
    fn module_with(&self, definition: Definition, name: Name) -> Option<Name> {
        let (db, home) = (self.scope.db, definition.item().file);
        let exposed = analysis::exports(db, home).names.get(&definition.namespace().key(name))?;
        module_of(db, self.scope.file, home).filter(|_| exposed.definition == definition)
    }

    fn wish(&self, module: Name, change: impl FnOnce(&mut Wish)) {
        let mut wishes = self.wishes.borrow_mut();
        let known = wishes.iter().position(|wish| wish.module == module);
        let at = known.unwrap_or_else(|| {
            wishes.push(Wish { module, qualifier: None, exposed: Vec::new() });
            wishes.len() - 1
        });
        change(&mut wishes[at]);
    }
}

/// The name by which `file` can import `home`.
pub(crate) fn module_of(db: &dyn Db, file: FileId, home: FileId) -> Option<Name> {
    let info = analysis::file_info(db, home);
    let module = info.origin.module.unwrap_or(info.module_name);
    (home != file && analysis::find_import(db, file, module) == Ok(home)).then_some(module)
}
