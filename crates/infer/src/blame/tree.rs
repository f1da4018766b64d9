//! A group as one tree of the parts that can be left out: expressions, patterns and annotations.

use hir::{
    BindingId, Body, Definition, Expr, ExprId, Form, IdentId, ItemId, Meaning, Pat, PatId,
    Resolved, Role, Site, TypeId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Environment;
use crate::check::Place;
use crate::types::Pipe;

/// An index into [`Tree::parts`].
pub(super) type PartId = usize;

pub(super) struct Tree<'m> {
    pub env: &'m dyn Environment,
    pub members: &'m [&'m Resolved],
    pub roots: Vec<PartId>,
    /// In the order written, each before its own parts.
    pub parts: Vec<Part>,
    index_of: FxHashMap<Place, PartId>,
    member_of: FxHashMap<ItemId, usize>,
    /// How often each local is used.
    uses: FxHashMap<Local, usize>,
    let_bound: FxHashSet<Local>,
    parameters: FxHashSet<Local>,
}

/// A variable, by the identifier that binds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub member: usize,
    pub binder: IdentId,
}

pub(super) struct Part {
    pub place: Place,
    pub slot: Slot,
    /// The binding that it is the value, pattern or annotation of.
    pub binding: Option<BindingId>,
    pub parent: Option<PartId>,
    pub children: Vec<PartId>,
    /// It and all inside it: those are the next `size` parts.
    pub size: usize,
}

/// What a part is to the one around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Annotation,
    Pattern,
    /// Of a definition, at the top level or in a `let`.
    Value,
    LetBody,
    FunctionBody,
    Callee,
    Argument,
    Operator,
    Left,
    Right,
    Operand,
    /// `input |> step`, or `step <| input`.
    Input,
    Step,
    Condition,
    Scrutinee,
    Branch,
    Element,
    Component,
    FieldValue,
    /// What a field is read from, or what is updated.
    Record,
    Annotated,
}

/// A part that is yet to be added to the tree.
struct Child {
    site: Site,
    slot: Slot,
    binding: Option<BindingId>,
}

/// One operator of a pipeline, with its two sides.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub whole: PartId,
    pub input: PartId,
    pub step: PartId,
    pub operator: ExprId,
    pub direction: Pipe,
}

impl<'m> Tree<'m> {
    pub fn of(env: &'m dyn Environment, members: &'m [&'m Resolved]) -> Self {
        let size = members.iter().map(|it| it.body().exprs.len() + it.body().pats.len()).sum();
        let mut tree = Tree {
            env,
            members,
            roots: Vec::new(),
            parts: Vec::with_capacity(size),
            index_of: FxHashMap::with_capacity_and_hasher(size, Default::default()),
            member_of: members.iter().map(|member| member.id).zip(0..).collect(),
            uses: FxHashMap::default(),
            let_bound: FxHashSet::default(),
            parameters: FxHashSet::default(),
        };
        for member in 0..members.len() {
            tree.add_parts(member);
            tree.note_locals(member);
        }
        for own in (0..tree.parts.len()).rev() {
            if let Part { parent: Some(parent), size, .. } = tree.parts[own] {
                tree.parts[parent].size += size;
            }
        }
        tree
    }

    fn add_parts(&mut self, member: usize) {
        let Some(value) = self.members[member].item.as_value() else { return };
        let roots = of_binding(self.members[member].body(), value.binding);
        let mut pending: Vec<(Child, Option<PartId>)> =
            roots.into_iter().rev().map(|root| (root, None)).collect();
        while let Some((Child { site, slot, binding }, parent)) = pending.pop() {
            let (own, place) = (self.parts.len(), Place { member, site });
            match parent {
                Some(parent) => self.parts[parent].children.push(own),
                None => self.roots.push(own),
            }
            self.parts.push(Part { place, slot, binding, parent, children: Vec::new(), size: 1 });
            self.index_of.insert(place, own);
            pending.extend(self.inside(place).into_iter().rev().map(|child| (child, Some(own))));
        }
    }

    fn note_locals(&mut self, member: usize) {
        let (resolved, body) = (self.members[member], self.members[member].body());
        for (id, _) in body.bindings.iter() {
            self.let_bound.extend(body.bound_name(id).map(|binder| Local { member, binder }));
        }
        for expr in body.exprs.values() {
            let Expr::Lambda { parameters, .. } = expr else { continue };
            for &parameter in parameters {
                body.each_binder(parameter, &mut |binder| {
                    self.parameters.insert(Local { member, binder });
                });
            }
        }
        for (id, ident) in body.idents.iter() {
            if let (Role::Value, Meaning::Local(binder)) = (ident.role, resolved.meaning(id)) {
                *self.uses.entry(Local { member, binder }).or_default() += 1;
            }
        }
    }

    fn inside(&self, place: Place) -> Vec<Child> {
        let body = self.members[place.member].body();
        let id = match place.site {
            Site::Expr(id) => id,
            Site::Pat(id) if let Pat::Annotated { pattern, annotation } = body[id] => {
                return patterns(body, [pattern]).chain([written(annotation)]).collect();
            }
            Site::Pat(id) => return patterns(body, body.subpatterns(id)).collect(),
            Site::Type(_) | Site::Ident(_) | Site::Head(_) => return Vec::new(),
        };
        let all = |slot| body.children(id).into_iter().map(|id| expr(id, slot)).collect();
        match &body[id] {
            Expr::Apply { function, arguments, form } => match (form, &**arguments) {
                (Form::Infix, &[left, right]) => match self.pipe(place.member, *function) {
                    Some(Pipe::Forward) => vec![expr(left, Slot::Input), expr(right, Slot::Step)],
                    Some(Pipe::Backward) => vec![expr(left, Slot::Step), expr(right, Slot::Input)],
                    None => vec![
                        expr(left, Slot::Left),
                        expr(*function, Slot::Operator),
                        expr(right, Slot::Right),
                    ],
                },
                (Form::Prefix, &[operand]) => {
                    vec![expr(*function, Slot::Operator), expr(operand, Slot::Operand)]
                }
                _ => {
                    let arguments = arguments.iter().map(|&id| expr(id, Slot::Argument));
                    [expr(*function, Slot::Callee)].into_iter().chain(arguments).collect()
                }
            },
            Expr::Lambda { parameters, body: result } => patterns(body, parameters.to_vec())
                .chain([expr(*result, Slot::FunctionBody)])
                .collect(),
            Expr::Let { statements, body: rest } => {
                let bindings = statements.iter().flat_map(|statement| statement.bindings());
                let parts = bindings.flat_map(|&binding| of_binding(body, binding));
                parts.chain([expr(*rest, Slot::LetBody)]).collect()
            }
            Expr::If { condition, then, otherwise } => {
                let mut parts = vec![expr(*condition, Slot::Condition), expr(*then, Slot::Branch)];
                parts.extend(otherwise.map(|id| expr(id, Slot::Branch)));
                parts
            }
            Expr::Match { subject, arms } => {
                let mut parts = vec![expr(*subject, Slot::Scrutinee)];
                for arm in arms {
                    parts.extend(patterns(body, [arm.pattern]));
                    parts.extend(arm.guard.map(|id| expr(id, Slot::Condition)));
                    parts.push(expr(arm.body, Slot::Branch));
                }
                parts
            }
            Expr::Update { record, fields } => {
                let values = fields.iter().map(|&(_, id)| expr(id, Slot::FieldValue));
                [expr(*record, Slot::Record)].into_iter().chain(values).collect()
            }
            Expr::Annotated { expr: inner, annotation } => {
                vec![written(*annotation), expr(*inner, Slot::Annotated)]
            }
            Expr::Field { .. } => all(Slot::Record),
            Expr::Record(_) => all(Slot::FieldValue),
            Expr::List(_) => all(Slot::Element),
            _ => all(Slot::Component),
        }
    }

    /// A pipe is known by its type, whatever it is called.
    fn pipe(&self, member: usize, operator: ExprId) -> Option<Pipe> {
        let Expr::Name(name) = self.members[member].body()[operator] else { return None };
        let definition = self.members[member].global(name)?;
        if self.is_member(definition) { None } else { self.env.scheme(definition)?.as_pipe() }
    }

    // Places.

    pub fn part_at(&self, place: Place) -> Option<PartId> {
        self.index_of.get(&place).copied()
    }

    pub fn contains(&self, outer: PartId, inner: PartId) -> bool {
        self.descendants(outer).contains(&inner)
    }

    /// The part itself, and all inside it.
    pub fn descendants(&self, part: PartId) -> std::ops::Range<PartId> {
        part..part + self[part].size
    }

    /// The part itself, and then those around it.
    pub fn ancestors(&self, part: PartId) -> impl Iterator<Item = PartId> {
        std::iter::successors(Some(part), |&part| self[part].parent)
    }

    /// The part and those beside it, in order.
    pub fn siblings(&self, part: PartId) -> &[PartId] {
        self[part].parent.map_or(&self.roots, |parent| &self[parent].children)
    }

    pub fn children_in(&self, part: PartId, slot: Slot) -> impl Iterator<Item = PartId> {
        self[part].children.iter().copied().filter(move |&child| self[child].slot == slot)
    }

    /// The largest operation that has `part` as an operand, directly or through other operators.
    pub fn formula_around(&self, part: PartId) -> PartId {
        let is_operand =
            |&inner: &PartId| matches!(self[inner].slot, Slot::Left | Slot::Right | Slot::Operand);
        self.ancestors(part).find(|inner| !is_operand(inner)).unwrap_or(part)
    }

    /// How many steps up and down lead from one part to the other.
    pub fn distance(&self, a: PartId, b: PartId) -> usize {
        let climb =
            |from, to| self.ancestors(from).take_while(|&up| !self.contains(up, to)).count();
        climb(a, b) + climb(b, a)
    }

    // What stands there.

    pub fn member(&self, part: PartId) -> &'m Resolved {
        self.members[self[part].place.member]
    }

    pub fn body(&self, part: PartId) -> &'m Body {
        self.member(part).body()
    }

    pub fn expr_id(&self, part: PartId) -> Option<ExprId> {
        if let Site::Expr(id) = self[part].place.site { Some(id) } else { None }
    }

    pub fn expr(&self, part: PartId) -> Option<&'m Expr> {
        Some(&self.body(part)[self.expr_id(part)?])
    }

    pub fn stage(&self, part: PartId) -> Option<Stage> {
        let (&[left, right], Expr::Apply { function, .. }) =
            (&self[part].children[..], self.expr(part)?)
        else {
            return None;
        };
        let (input, step, direction) = match self[left].slot {
            Slot::Input => (left, right, Pipe::Forward),
            Slot::Step => (right, left, Pipe::Backward),
            _ => return None,
        };
        Some(Stage { whole: part, input, step, operator: *function, direction })
    }

    pub fn forward_stage(&self, part: PartId) -> Option<Stage> {
        self.stage(part).filter(|stage| stage.direction == Pipe::Forward)
    }

    /// The function that is applied last in `part`, if it is a call, an operation or a pipeline.
    pub fn callee(&self, part: PartId) -> Option<PartId> {
        match self.stage(part) {
            Some(stage) => {
                Some(self.children_in(stage.step, Slot::Callee).next().unwrap_or(stage.step))
            }
            None => {
                let mut children = self[part].children.iter().copied();
                children.find(|&child| matches!(self[child].slot, Slot::Callee | Slot::Operator))
            }
        }
    }

    // Names.

    /// What a part that is a name stands for.
    pub fn meaning(&self, part: PartId) -> Option<Meaning> {
        let Expr::Name(name) = self.expr(part)? else { return None };
        Some(self.member(part).meaning(*name))
    }

    pub fn global(&self, part: PartId) -> Option<Definition> {
        if let Meaning::Global(definition) = self.meaning(part)? { Some(definition) } else { None }
    }

    pub fn local(&self, part: PartId) -> Option<Local> {
        let Meaning::Local(binder) = self.meaning(part)? else { return None };
        Some(Local { member: self[part].place.member, binder })
    }

    /// The local or the member of the group that a part names. Their types are inferred in a run.
    pub fn variable(&self, part: PartId) -> Option<Local> {
        let Some(definition) = self.global(part) else { return self.local(part) };
        let member = *self.member_of.get(&definition.item())?;
        Some(Local { member, binder: self.members[member].item.name_of(definition)? })
    }

    pub fn is_member(&self, definition: Definition) -> bool {
        self.member_of.contains_key(&definition.item())
    }

    pub fn uses(&self, local: Local) -> usize {
        self.uses.get(&local).copied().unwrap_or(0)
    }

    pub fn is_let_bound(&self, local: Local) -> bool {
        self.let_bound.contains(&local)
    }

    pub fn is_parameter(&self, local: Local) -> bool {
        self.parameters.contains(&local)
    }

    /// The variables of the binding that `part` belongs to.
    pub fn defined_by(&self, part: PartId) -> Vec<Local> {
        let (member, body, mut names) = (self[part].place.member, self.body(part), Vec::new());
        if let Some(binding) = self[part].binding {
            body.each_binder(body[binding].pattern, &mut |binder| {
                names.push(Local { member, binder })
            });
        }
        names
    }

    /// The variables that `part` sees, the innermost first. Of a `let`, those above it.
    pub fn locals_at(&self, part: PartId) -> Vec<Local> {
        const MOST: usize = 60;
        let (member, body) = (self[part].place.member, self.body(part));
        let mut locals: Vec<Local> = Vec::new();
        for inner in self.ancestors(part) {
            let Some(outer) = self[inner].parent else { break };
            let patterns = match self.expr(outer) {
                Some(Expr::Lambda { parameters, .. }) => parameters.to_vec(),
                Some(Expr::Match { arms, .. }) => {
                    let own = arms.iter().find(|arm| Some(arm.body) == self.expr_id(inner));
                    own.map(|arm| arm.pattern).into_iter().collect()
                }
                Some(Expr::Let { .. }) => {
                    let above =
                        self.children_in(outer, Slot::Value).take_while(|&value| value < inner);
                    above.filter_map(|value| Some(body[self[value].binding?].pattern)).collect()
                }
                _ => continue,
            };
            for pattern in patterns.into_iter().rev() {
                body.each_binder(pattern, &mut |binder| {
                    let is_hidden = |inner: &Local| body[inner.binder].name == body[binder].name;
                    if locals.len() < MOST && !locals.iter().any(is_hidden) {
                        locals.push(Local { member, binder });
                    }
                });
            }
        }
        locals
    }
}

impl std::ops::Index<PartId> for Tree<'_> {
    type Output = Part;

    fn index(&self, part: PartId) -> &Part {
        &self.parts[part]
    }
}

fn expr(id: ExprId, slot: Slot) -> Child {
    Child { site: Site::Expr(id), slot, binding: None }
}

fn written(id: TypeId) -> Child {
    Child { site: Site::Type(id), slot: Slot::Annotation, binding: None }
}

/// A variable matches anything, so it has no part in a clash.
fn patterns(body: &Body, all: impl IntoIterator<Item = PatId>) -> impl Iterator<Item = Child> {
    let constrains = |&id: &PatId| !matches!(body[id], Pat::Bind(_) | Pat::Wildcard | Pat::Missing);
    let child = |id| Child { site: Site::Pat(id), slot: Slot::Pattern, binding: None };
    all.into_iter().filter(constrains).map(child)
}

fn of_binding(body: &Body, id: BindingId) -> Vec<Child> {
    let binding = body[id];
    let parts = binding.annotation.map(written).into_iter();
    let parts =
        parts.chain(patterns(body, [binding.pattern])).chain([expr(binding.value, Slot::Value)]);
    parts.map(|child| Child { binding: Some(id), ..child }).collect()
}
