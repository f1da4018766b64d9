//! The rule for `let`, which top-level definitions follow too.
//!
//! Let: infer the value one level deeper, generalise its type, and give that scheme to the name.
//! Bindings that need each other are inferred together, and see each other at one type until all
//! are done. An annotation gives its name a scheme from the start, and the value is then checked
//! against it with rigid variables.

use hir::{BindingId, IdentId, Problem, ProblemKind, Site, Statement, TypeId, index};
use smallvec::SmallVec;

use super::{Cause, Checker, Event, Expected};
use crate::Ty;
use crate::declarations::Purpose;

/// A binding in one of the group's members.
#[derive(Clone, Copy)]
pub(super) struct MemberBinding {
    pub member: usize,
    pub id: BindingId,
}

/// A binding whose type is known before its value is read.
struct Annotated {
    binding: MemberBinding,
    name: IdentId,
    annotation: TypeId,
}

impl Checker<'_, '_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Bindings { members, recursive } => {
                let group: SmallVec<[_; 2]> =
                    members.iter().map(|&id| MemberBinding { member: self.current, id }).collect();
                self.bindings(&group, *recursive);
            }
            Statement::Alias { name, definition } => {
                let ty = self.read(*definition, Purpose::Assume);
                self.types().type_variables.insert(*name, ty);
            }
            Statement::Import(_) => {}
        }
    }

    pub(super) fn bindings(&mut self, group: &[MemberBinding], is_recursive: bool) {
        let mut annotated = SmallVec::<[Annotated; 2]>::new();
        let mut inferred = SmallVec::<[MemberBinding; 2]>::new();
        for &binding in group {
            match self.annotation_of(binding) {
                Some(found) => annotated.push(found),
                None => inferred.push(binding),
            }
        }
        if is_recursive {
            annotated.iter().for_each(|binding| self.assume_annotation(binding));
        }

        self.table.enter_let();
        if is_recursive {
            inferred.iter().for_each(|&binding| self.assume_monomorphic(binding));
        }
        inferred.iter().for_each(|&binding| self.infer_binding(binding, is_recursive));
        self.table.leave_let();
        inferred.iter().for_each(|&binding| self.generalise_binding(binding));

        annotated.iter().for_each(|binding| self.check_binding(binding, is_recursive));
    }

    /// Turns to the member that `binding` is in.
    fn visit(&mut self, binding: MemberBinding) -> hir::Binding {
        self.current = binding.member;
        self.body()[binding.id]
    }

    fn annotation_of(&mut self, binding: MemberBinding) -> Option<Annotated> {
        let annotation = self.visit(binding).annotation?;
        if self.is_left_out(annotation) {
            return None;
        }
        Some(Annotated { binding, name: self.body().bound_name(binding.id)?, annotation })
    }

    // Without an annotation.

    fn assume_monomorphic(&mut self, binding: MemberBinding) {
        let name = self.visit(binding).pattern;
        let ty = self.table.fresh();
        self.notify(Event::FreshRecursion { ty, name });
        self.pattern(name, ty);
    }

    fn infer_binding(&mut self, binding: MemberBinding, is_recursive: bool) {
        let hir::Binding { pattern, value, .. } = self.visit(binding);
        let ty = self.infer(value);
        if is_recursive {
            let assumed = self.types().pats[index(pattern)];
            let expected = Expected { ty: assumed, cause: Cause::Recursion(binding.id) };
            let (_, result) = self.body().parameters_and_result(binding.id);
            if !self.unify(expected, ty, Site::Expr(result)) {
                // Later uses go by the definition, and not by its recursive calls.
                self.pattern(pattern, ty);
            }
        } else {
            self.pattern(pattern, ty);
        }
    }

    fn generalise_binding(&mut self, binding: MemberBinding) {
        let pattern = self.visit(binding).pattern;
        self.body().each_binder(pattern, &mut |name| self.generalise(name));
    }

    fn generalise(&mut self, name: IdentId) {
        let ty = self.types().idents[index(name)];
        if self.table.generalise(ty).is_err() {
            self.types().idents[index(name)] = Ty::ERROR;
            return self.report_too_large(Site::Ident(name));
        }
        let quantified = self.table.generic_variables(ty);
        self.notify(Event::Generalised { name, ty, quantified: &quantified });
        if !quantified.is_empty() {
            self.types().quantified.insert(name, quantified);
        }
    }

    // With one.

    fn assume_annotation(&mut self, annotated: &Annotated) {
        self.visit(annotated.binding);
        self.table.enter_let();
        let ty = self.read(annotated.annotation, Purpose::Assume);
        self.table.leave_let();
        // A written type is only as large as its text, so the limit on size does not apply.
        _ = self.table.generalise(ty);
        self.types().idents[index(annotated.name)] = ty;
        self.notify(Event::Assumed { name: annotated.name, ty });
    }

    fn check_binding(&mut self, annotated: &Annotated, is_recursive: bool) {
        let Annotated { binding, name, annotation } = *annotated;
        let hir::Binding { pattern, value, .. } = self.visit(binding);
        self.table.enter_let();
        let ty = self.read(annotation, Purpose::Check);
        self.types().pats[index(pattern)] = ty;
        if !self.rules.polymorphic_recursion {
            self.types().idents[index(name)] = ty;
        }
        if is_recursive {
            let ty = self.types().idents[index(name)];
            self.notify(Event::Assumed { name, ty });
        }
        if self.annotation_covers_parameters(binding.id, ty) {
            self.check(value, ty, Cause::Annotation(annotation));
        } else {
            self.infer(value);
        }
        self.table.leave_let();
        self.types().idents[index(name)] = ty;
        self.generalise(name);
    }

    fn annotation_covers_parameters(&mut self, id: BindingId, annotated: Ty) -> bool {
        if !self.rules.annotation_bounds_parameters {
            return true;
        }
        let (parameters, _) = self.body().parameters_and_result(id);
        let (arrows, rest) = self.table.split_function(annotated, parameters.len());
        let Some(&extra) = parameters.get(arrows.len()) else { return true };
        if self.table.head(rest) != Ty::ERROR {
            let kind = ProblemKind::AnnotationTooShort {
                arrows: arrows.len(),
                parameters: parameters.len(),
            };
            self.report(Problem::at(Site::Pat(extra), kind));
        }
        false
    }
}
