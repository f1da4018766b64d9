//! Names in written types.

use hir::{
    Definition, IdentId, Meaning, NameList, Namespace, Problem, ProblemKind, Role, Site, TypeDecl,
    TypeDefinition, TypeId, TypeRef, index,
};
use rustc_hash::FxHashSet;
use syntax::with_stack;

use super::Resolver;
use super::locals::Sort;
use crate::{Entry, type_info};

#[derive(Clone, Copy, PartialEq)]
enum NewVariables {
    AreBound,
    AreErrors,
}

impl Resolver<'_> {
    /// Leaves the variables that the annotation introduces in scope.
    pub(super) fn annotation(&mut self, annotation: TypeId) {
        self.type_ref(annotation, NewVariables::AreBound);
    }

    pub(super) fn type_declaration(&mut self, declaration: &TypeDecl) {
        self.refuse_repeats(declaration.parameters.iter().copied(), NameList::TypeParameters);
        declaration.parameters.iter().for_each(|&parameter| self.declare_type_variable(parameter));
        match &declaration.definition {
            TypeDefinition::Constructors(constructors) => {
                let entry = Entry {
                    definition: Definition::Type(self.id),
                    fixity: None,
                    is_derived: false,
                };
                self.own = Some((Namespace::Type.key(self.id.name), entry));
                let fields = constructors.iter().flat_map(|constructor| &constructor.fields);
                fields.for_each(|&field| self.type_ref(field, NewVariables::AreErrors));
            }
            TypeDefinition::Alias { body, .. } => {
                self.type_ref(*body, NewVariables::AreErrors);
                // An unused parameter beside an unbound variable is one misspelling, and gets one
                // error.
                if self.problems.is_empty() {
                    self.refuse_unused_parameter(&declaration.parameters);
                }
            }
        }
    }

    fn refuse_unused_parameter(&mut self, parameters: &[IdentId]) {
        let variables =
            self.body.idents.iter().filter(|(_, ident)| ident.role == Role::TypeVariable);
        let used: FxHashSet<Meaning> = variables.map(|(id, _)| self.meanings[index(id)]).collect();
        let is_unused = |&parameter: &IdentId| !used.contains(&Meaning::Local(parameter));
        if let Some(unused) = parameters.iter().copied().find(is_unused) {
            self.report(
                unused,
                ProblemKind::UnusedTypeParameter { parameter: self.body[unused].name },
            );
        }
    }

    fn declare_type_variable(&mut self, binder: IdentId) {
        self.meanings[index(binder)] = Meaning::Local(binder);
        self.locals.declare(Sort::TypeVariable, self.body[binder].name, binder, None);
    }

    /// Visits parts in the order in which inference reads them: a variable's first mention binds it.
    fn type_ref(&mut self, id: TypeId, new: NewVariables) {
        let body = self.body;
        with_stack(|| match &body[id] {
            TypeRef::Missing | TypeRef::Inferred => {}
            TypeRef::Variable { name, .. } => self.type_variable(*name, new),
            TypeRef::Builtin { arguments, .. } => {
                arguments.iter().for_each(|&part| self.type_ref(part, new))
            }
            TypeRef::Named { name, arguments } => {
                self.use_name(*name);
                self.check_arity(id, *name, arguments.len());
                arguments.iter().for_each(|&part| self.type_ref(part, new));
            }
            TypeRef::Record { fields, rest } => {
                self.refuse_repeats(fields.iter().map(|field| field.0), NameList::Fields);
                rest.iter()
                    .chain(fields.iter().map(|field| &field.1))
                    .for_each(|&part| self.type_ref(part, new));
            }
        });
    }

    fn type_variable(&mut self, id: IdentId, new: NewVariables) {
        self.visit_probe(id);
        let name = self.body[id].name;
        match self.locals.find(Sort::TypeVariable, name) {
            Some(local) => self.meanings[index(id)] = Meaning::Local(self.locals.binder(local)),
            None if new == NewVariables::AreBound => self.declare_type_variable(id),
            None => self.report(
                id,
                ProblemKind::UnboundTypeVariable { variable: name, declaration: self.id.name },
            ),
        }
    }

    fn check_arity(&mut self, id: TypeId, name: IdentId, given: usize) {
        let Meaning::Global(Definition::Type(item)) = self.meanings[index(name)] else { return };
        let info = type_info(self.scope.db, item);
        if info.parameters != given && !info.is_broken {
            let (name, parameters) = (self.body[name], info.parameters);
            let kind = ProblemKind::TypeArity { name, parameters, arguments: given };
            self.problems.push(Problem::at(Site::Type(id), kind));
        }
    }
}
