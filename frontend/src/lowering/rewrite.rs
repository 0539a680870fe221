//! A walk over the core that may change it. A variable's binder comes before its uses.

use crate::core::*;

/// Each method has a function of the same name here, which visits the node's children.
pub trait Rewrite: Sized {
    fn expr(&mut self, node: &mut Expr) {
        expr(self, node);
    }

    fn assertion(&mut self, node: &mut Assertion) {
        assertion(self, node);
    }

    fn statement(&mut self, node: &mut Statement) {
        statement(self, node);
    }

    fn pattern(&mut self, node: &mut Pattern) {
        pattern(self, node);
    }

    fn arm<Body>(&mut self, arm: &mut Arm<Body>, body: impl Fn(&mut Self, &mut Body)) {
        self.pattern(&mut arm.pattern);
        exprs(self, &mut arm.guard);
        body(self, &mut arm.body);
    }

    fn function(&mut self, node: &mut Function) {
        function(self, node);
    }

    fn ty(&mut self, _: &mut Type) {}

    /// Sees the variables that terms and assertions bind.
    fn binder(&mut self, _: VarId) {}
}

pub fn program(pass: &mut impl Rewrite, program: &mut Program) {
    for predicate in &mut program.predicates {
        definition(pass, &mut predicate.kind);
    }
    for function in &mut program.logic_functions {
        exprs(pass, &mut function.body);
        exprs(pass, function.ensures.iter_mut().map(|(_, fact)| fact));
        exprs(pass, function.recursion.iter_mut().flat_map(|found| &mut found.decreases));
    }
    for lemma in &mut program.lemmas {
        contract(pass, &mut lemma.contract);
        statements(pass, &mut lemma.proof);
        exprs(pass, lemma.recursion.iter_mut().flat_map(|found| &mut found.decreases));
    }
    for definition in &mut program.definitions {
        match definition {
            Definition::Functions(group, _) => functions(pass, group),
            Definition::Values { bindings: all, .. } => bindings(pass, all),
            Definition::Ghost { statements: all, .. } => statements(pass, all),
        }
    }
    program.exports.iter_mut().for_each(|export| {
        pass.ty(&mut export.ty);
        pass.function(&mut export.wrapper);
    });
}

/// What a predicate stands for.
pub fn definition(pass: &mut impl Rewrite, kind: &mut PredicateKind) {
    match kind {
        PredicateKind::Defined { body, .. } | PredicateKind::Invariant(body) => {
            pass.assertion(body)
        }
        PredicateKind::Calls(calls) => {
            pass.expr(&mut calls.function);
            calls.contract.given.iter().for_each(|id| pass.binder(*id));
            exprs(pass, &mut calls.args);
            contract(pass, &mut calls.contract);
        }
        PredicateKind::Abstract { .. } => {}
    }
}

pub fn exprs<'e>(pass: &mut impl Rewrite, all: impl IntoIterator<Item = &'e mut Expr>) {
    all.into_iter().for_each(|each| pass.expr(each));
}

fn types(pass: &mut impl Rewrite, all: &mut [Type]) {
    all.iter_mut().for_each(|each| pass.ty(each));
}

fn statements(pass: &mut impl Rewrite, all: &mut [Statement]) {
    all.iter_mut().for_each(|each| pass.statement(each));
}

fn bindings(pass: &mut impl Rewrite, all: &mut [(Pattern, Expr)]) {
    for (pattern, value) in all {
        pass.expr(value);
        pass.pattern(pattern);
    }
}

fn arms<R: Rewrite, Body>(pass: &mut R, all: &mut [Arm<Body>], body: impl Fn(&mut R, &mut Body)) {
    all.iter_mut().for_each(|arm| pass.arm(arm, &body));
}

fn functions(pass: &mut impl Rewrite, group: &mut Functions) {
    group.members.iter_mut().for_each(|(_, member)| pass.function(member));
}

pub fn function(pass: &mut impl Rewrite, function: &mut Function) {
    function.params.iter_mut().for_each(|param| pass.pattern(param));
    function.contract.iter_mut().for_each(|found| contract(pass, found));
    pass.expr(&mut function.body);
}

fn contract(pass: &mut impl Rewrite, contract: &mut Contract) {
    pass.assertion(&mut contract.requires);
    contract.without.iter_mut().for_each(|held| pass.assertion(held));
    pass.binder(contract.result);
    if let Some(atomic) = &mut contract.atomic {
        pass.assertion(&mut atomic.requires);
        pass.assertion(&mut atomic.ensures);
    }
    pass.assertion(&mut contract.ensures);
    arms(pass, &mut contract.raises, Rewrite::assertion);
}

pub fn expr(pass: &mut impl Rewrite, node: &mut Expr) {
    use ExprKind as E;
    pass.ty(&mut node.ty);
    match &mut node.kind {
        E::Var(_, args) => types(pass, args),
        E::Literal(_) => {}
        E::Tuple(all) | E::Construct(_, all) | E::Record(all) | E::Array(all) | E::Prim(_, all) => {
            exprs(pass, all);
        }
        E::Logic(_, args, all) | E::Prop(_, args, all) => {
            types(pass, args);
            exprs(pass, all);
        }
        E::Field(record, _) => pass.expr(record),
        E::Apply(call) => {
            pass.expr(&mut call.function);
            exprs(pass, call.args.iter_mut().chain(call.with.iter_mut().map(|(_, value)| value)));
        }
        E::Function(closure) => pass.function(closure),
        E::Let(all, body) => {
            bindings(pass, all);
            pass.expr(body);
        }
        E::Functions(group, body) => {
            functions(pass, group);
            pass.expr(body);
        }
        E::If(condition, yes, no) => exprs(pass, [&mut **condition, yes, no]),
        E::And(left, right) | E::Or(left, right) => exprs(pass, [&mut **left, right]),
        E::Match(subject, all) => {
            pass.expr(subject);
            arms(pass, all, Rewrite::expr);
        }
        E::Try { body, returns, handlers } => {
            pass.expr(body);
            arms(pass, returns.as_deref_mut().unwrap_or_default(), Rewrite::expr);
            arms(pass, handlers, Rewrite::expr);
        }
        E::While { condition, invariant, body } => {
            pass.expr(condition);
            pass.assertion(&mut invariant.assertion);
            pass.expr(body);
        }
        E::For(each) => {
            exprs(pass, [&mut each.first, &mut each.last]);
            pass.assertion(&mut each.invariant.assertion);
            pass.expr(&mut each.body);
        }
        E::Ghost(all, body) => {
            statements(pass, all);
            pass.expr(body);
        }
        E::Quantifier(_, bound, body) => {
            bound.iter().for_each(|id| pass.binder(*id));
            pass.expr(body);
        }
    }
}

pub fn assertion(pass: &mut impl Rewrite, node: &mut Assertion) {
    use AssertionKind as A;
    match &mut node.kind {
        A::Pure(term) | A::Seen(term) | A::Holds(term) => pass.expr(term),
        A::Star(all) => all.iter_mut().for_each(|each| pass.assertion(each)),
        A::Or(left, right) => [left, right].into_iter().for_each(|side| pass.assertion(side)),
        A::If(condition, yes, no) => {
            pass.expr(condition);
            [yes, no].into_iter().for_each(|branch| pass.assertion(branch));
        }
        A::Match(subject, all) => {
            pass.expr(subject);
            arms(pass, all, Rewrite::assertion);
        }
        A::PointsTo(cell) => {
            exprs(pass, &mut cell.address);
            if let Share::Fraction(fraction) = &mut cell.share {
                pass.expr(fraction);
            }
            exprs(pass, [&mut cell.value].into_iter().chain(&mut cell.carries));
            cell.order.iter_mut().for_each(|(_, args)| types(pass, args));
        }
        A::At(inner, view) => {
            pass.assertion(inner);
            pass.expr(view);
        }
        A::Exists(bound, body) => {
            bound.iter().for_each(|id| pass.binder(*id));
            pass.assertion(body);
        }
        A::Forall(id, body) => {
            pass.binder(*id);
            pass.assertion(body);
        }
        A::Joinable { domain, gives } => exprs(pass, [domain, gives]),
    }
}

pub fn statement(pass: &mut impl Rewrite, node: &mut Statement) {
    use StatementKind as S;
    match &mut node.kind {
        S::Let(bound, value) => {
            pass.expr(value);
            pass.pattern(bound);
        }
        S::Assert(_, body) | S::Assume(_, body) => pass.assertion(body),
        S::Apply(_, _, target) => pass.expr(target),
        S::If(condition, yes, no) => {
            pass.expr(condition);
            statements(pass, yes);
            statements(pass, no);
        }
        S::Match(subject, all) => {
            pass.expr(subject);
            arms(pass, all, |pass, body| statements(pass, body));
        }
        S::Commit(result) => exprs(pass, result),
        S::Look => {}
        S::Lemma { types: args, args: all, .. } => {
            types(pass, args);
            exprs(pass, all);
        }
    }
}

pub fn pattern(pass: &mut impl Rewrite, node: &mut Pattern) {
    match &mut node.kind {
        PatternKind::Any | PatternKind::Literal(_) => {}
        PatternKind::Bind(id, inner) => {
            pass.binder(*id);
            pass.pattern(inner);
        }
        PatternKind::Cast(ty, inner) => {
            pass.ty(ty);
            pass.pattern(inner);
        }
        PatternKind::Among(_, inner) => pass.pattern(inner),
        PatternKind::Tuple(all) | PatternKind::Construct(_, all) => {
            all.iter_mut().for_each(|each| pass.pattern(each));
        }
        PatternKind::Record(all) => all.iter_mut().for_each(|(_, each)| pass.pattern(each)),
        PatternKind::Or(left, right) => {
            [left, right].into_iter().for_each(|side| pass.pattern(side))
        }
    }
}
