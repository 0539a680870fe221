//! A walk over the core, for analyses that look at a few kinds of node.

use super::*;

#[derive(Clone, Copy)]
pub enum Node<'p> {
    Expr(&'p Expr),
    Assertion(&'p Assertion),
    Statement(&'p Statement),
    Function(&'p Function),
    Contract(&'p Contract),
}

impl<'p> Node<'p> {
    /// Calls `visit` on this node and on everything below it, parents first.
    pub fn walk(self, visit: &mut impl FnMut(Node<'p>)) {
        let mut stack = vec![self];
        while let Some(node) = stack.pop() {
            visit(node);
            stack.extend(node.children().into_iter().rev());
        }
    }

    /// The nodes directly below this one, in source order.
    pub fn children(self) -> Vec<Node<'p>> {
        let mut found = Children(Vec::new());
        match self {
            Node::Expr(expr) => found.of_expr(expr),
            Node::Assertion(assertion) => found.of_assertion(assertion),
            Node::Statement(statement) => found.of_statement(statement),
            Node::Function(function) => {
                found.0.extend(function.contract.iter().map(Node::Contract));
                found.exprs([&function.body]);
            }
            Node::Contract(contract) => {
                found.assertions([&contract.requires]).assertions(&contract.without);
                found.assertions(contract.atomic.iter().flat_map(|a| [&a.requires, &a.ensures]));
                found.assertions([&contract.ensures]);
                found.assertions(contract.raises.iter().map(|arm| &arm.body));
            }
        }
        found.0
    }
}

impl Definition {
    pub fn nodes(&self) -> Vec<Node<'_>> {
        match self {
            Definition::Functions(group, _) => {
                group.members.iter().map(|m| Node::Function(&m.1)).collect()
            }
            Definition::Values { bindings, .. } => {
                bindings.iter().map(|b| Node::Expr(&b.1)).collect()
            }
            Definition::Ghost { statements, .. } => {
                statements.iter().map(Node::Statement).collect()
            }
        }
    }
}

impl PredicateKind {
    pub fn nodes(&self) -> Vec<Node<'_>> {
        match self {
            PredicateKind::Defined { body, .. } | PredicateKind::Invariant(body) => {
                vec![Node::Assertion(body)]
            }
            PredicateKind::Calls(calls) => {
                let terms = [&calls.function].into_iter().chain(&calls.args).map(Node::Expr);
                terms.chain([Node::Contract(&calls.contract)]).collect()
            }
            PredicateKind::Abstract { .. } => Vec::new(),
        }
    }
}

struct Children<'p>(Vec<Node<'p>>);

impl<'p> Children<'p> {
    fn exprs(&mut self, all: impl IntoIterator<Item = &'p Expr>) -> &mut Self {
        self.0.extend(all.into_iter().map(Node::Expr));
        self
    }

    fn assertions(&mut self, all: impl IntoIterator<Item = &'p Assertion>) -> &mut Self {
        self.0.extend(all.into_iter().map(Node::Assertion));
        self
    }

    fn statements(&mut self, all: &'p [Statement]) -> &mut Self {
        self.0.extend(all.iter().map(Node::Statement));
        self
    }

    fn arms(&mut self, arms: &'p [Arm<Expr>]) -> &mut Self {
        self.exprs(arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])))
    }

    fn of_expr(&mut self, expr: &'p Expr) {
        use ExprKind as E;
        match &expr.kind {
            E::Var(..) | E::Literal(_) => self,
            E::Tuple(all) | E::Construct(_, all) | E::Record(all) | E::Array(all) => {
                self.exprs(all)
            }
            E::Prim(_, all) | E::Logic(_, _, all) | E::Prop(_, _, all) => self.exprs(all),
            E::Field(inner, _) | E::Quantifier(_, _, inner) => self.exprs([&**inner]),
            E::Apply(call) => {
                self.exprs(call.with.iter().map(|(_, value)| value));
                self.exprs([&call.function]).exprs(&call.args)
            }
            E::Function(function) => {
                self.0.push(Node::Function(function));
                self
            }
            E::Let(bindings, body) => {
                self.exprs(bindings.iter().map(|(_, value)| value)).exprs([&**body])
            }
            E::Functions(group, body) => {
                self.0.extend(group.members.iter().map(|(_, member)| Node::Function(member)));
                self.exprs([&**body])
            }
            E::If(condition, yes, no) => self.exprs([&**condition, yes, no]),
            E::And(left, right) | E::Or(left, right) => self.exprs([&**left, right]),
            E::Match(subject, arms) => self.exprs([&**subject]).arms(arms),
            E::Try { body, returns, handlers } => {
                self.exprs([&**body]).arms(returns.as_deref().unwrap_or_default()).arms(handlers)
            }
            E::While { condition, invariant, body } => {
                self.exprs([&**condition]).assertions([&invariant.assertion]).exprs([&**body])
            }
            E::For(each) => {
                self.exprs([&each.first, &each.last]);
                self.assertions([&each.invariant.assertion]).exprs([&each.body])
            }
            E::Ghost(statements, body) => self.statements(statements).exprs([&**body]),
        };
    }

    fn of_assertion(&mut self, assertion: &'p Assertion) {
        use AssertionKind as A;
        match &assertion.kind {
            A::Pure(term) | A::Seen(term) | A::Holds(term) => self.exprs([term]),
            A::Star(all) => self.assertions(all),
            A::Or(left, right) => self.assertions([&**left, right]),
            A::If(condition, yes, no) => self.exprs([condition]).assertions([&**yes, no]),
            A::Match(subject, arms) => arms.iter().fold(self.exprs([subject]), |found, arm| {
                found.exprs(&arm.guard).assertions([&arm.body])
            }),
            A::PointsTo(cell) => {
                self.exprs(&cell.address);
                if let Share::Fraction(fraction) = &cell.share {
                    self.exprs([fraction]);
                }
                self.exprs([&cell.value]).exprs(&cell.carries)
            }
            A::At(inner, view) => self.assertions([&**inner]).exprs([view]),
            A::Exists(_, inner) | A::Forall(_, inner) => self.assertions([&**inner]),
            A::Joinable { domain, gives } => self.exprs([domain, gives]),
        };
    }

    fn of_statement(&mut self, statement: &'p Statement) {
        use StatementKind as S;
        match &statement.kind {
            S::Let(_, value) | S::Apply(_, _, value) => self.exprs([value]),
            S::Assert(_, assertion) | S::Assume(_, assertion) => self.assertions([assertion]),
            S::If(condition, yes, no) => self.exprs([condition]).statements(yes).statements(no),
            S::Match(subject, arms) => arms.iter().fold(self.exprs([subject]), |found, arm| {
                found.exprs(&arm.guard).statements(&arm.body)
            }),
            S::Commit(result) => self.exprs(result),
            S::Look => self,
            S::Lemma { args, .. } => self.exprs(args),
        };
    }
}

/// The variables of the pattern, from left to right.
pub fn bound_by(pattern: &Pattern) -> Vec<VarId> {
    let (mut stack, mut found) = (vec![pattern], Vec::new());
    while let Some(pattern) = stack.pop() {
        match &pattern.kind {
            PatternKind::Any | PatternKind::Literal(_) => {}
            PatternKind::Bind(id, inner) => {
                found.push(*id);
                stack.push(inner);
            }
            PatternKind::Tuple(all) | PatternKind::Construct(_, all) => {
                stack.extend(all.iter().rev())
            }
            PatternKind::Record(all) => stack.extend(all.iter().rev().map(|(_, each)| each)),
            PatternKind::Or(inner, _)
            | PatternKind::Cast(_, inner)
            | PatternKind::Among(_, inner) => stack.push(inner),
        }
    }
    found
}
