//! Names in imports and exposing lists.

use hir::{Code, Exposed, Header, Meaning, Name, Namespace, Role, index};

use super::Resolver;
use crate::{Entry, exports, type_info};

impl Resolver<'_> {
    pub(super) fn header(&mut self, header: &Header) {
        if let Some(name) = header.name {
            self.meanings[index(name)] = Meaning::Module(self.id.file);
        }
        let (scope, listed) = (self.scope, header.exports.listed());
        self.refuse_repeats(
            listed.iter().map(|exposed| exposed.name),
            Code::BadExposing,
            "exposed name",
        );
        for &exposed in listed {
            self.exposed(exposed, "this module does not define", |word| scope.own(word));
        }
        for import in header.imports.iter().filter(|import| !import.is_implicit) {
            let Some(file) = self.module(import.module) else { continue };
            if let Some(qualifier) = import.qualifier {
                self.meanings[index(qualifier)] = Meaning::Module(file);
            }
            let complaint = format!("`{}` does not expose", self.body[import.module]);
            for &exposed in import.exposing.listed() {
                self.exposed(exposed, &complaint, |word| {
                    exports(scope.db, file).names.get(&word).copied()
                });
            }
        }
    }

    fn exposed(
        &mut self,
        exposed: Exposed,
        complaint: &str,
        find: impl Fn((Namespace, Name)) -> Option<Entry>,
    ) {
        let ident = self.body[exposed.name];
        let namespace = if ident.role == Role::Type { Namespace::Type } else { Namespace::Value };
        let message =
            match (find((namespace, ident.name)), find((Namespace::Constructor, ident.name))) {
                (Some(Entry { definition, .. }), _) => {
                    self.meanings[index(exposed.name)] = Meaning::Global(definition);
                    if !exposed.with_constructors
                        || type_info(self.scope.db, definition.item()).con.is_some()
                    {
                        return;
                    }
                    format!("`{ident}` is an alias, so it has no constructors to expose")
                }
                (None, Some(constructor)) => {
                    let editing = crate::placement(self.scope.db, self.id.file).language.editing();
                    let entry = editing.with_constructors(&constructor.definition.item().name);
                    format!("`{ident}` is a constructor; expose it with `{entry}`")
                }
                (None, None) => format!("{complaint} `{ident}`"),
            };
        self.report(Code::BadExposing, exposed.name, message);
    }
}
