//! Closures. Top-level variables are captured like any other, so a domain reaches only what it can
//! still use. A function that captures nothing is a constant.

use super::builder::Builder;
use super::expressions::Target;
use super::*;
use vantage_frontend::core::{self, Expr, ExprKind, Functions, Node, VarId};

impl<'p> Builder<'p> {
    pub(super) fn anonymous_function(&mut self, function: &'p core::Function, target: Target) {
        let (id, captured) = (self.reserve(), self.captured(&[function]));
        self.function_body(id, function, &captured);
        if captured.is_empty() {
            let closure = self.make_static(Shape::Closure(id), &[]);
            return self.deliver(Op::Constant(closure), &[], target);
        }
        self.deliver(Op::Make(Shape::Closure(id)), &self.registers_of(&captured), target);
    }

    pub(super) fn function_group(&mut self, group: &'p Functions) {
        let members: Vec<_> =
            group.members.iter().map(|(name, _)| (*name, self.reserve())).collect();
        let mut captured =
            self.captured(&group.members.iter().map(|member| &member.1).collect::<Vec<_>>());
        if captured.is_empty() {
            for &(name, id) in &members {
                let closure = self.make_static(Shape::Closure(id), &[]);
                self.constants.insert(name, closure);
            }
        } else {
            let (mut fields, outer) = (self.registers_of(&captured), captured.len());
            let siblings = if group.recursive { &members[..] } else { &[] };
            fields.resize(outer + siblings.len(), fields[0]);
            for &(name, id) in &members {
                let closure = self.compute(Op::Make(Shape::Closure(id)), &fields);
                self.body.variables.insert(name, closure);
            }
            captured.extend(siblings.iter().map(|sibling| sibling.0));
            for (index, &sibling) in captured.iter().enumerate().skip(outer) {
                for &(name, _) in &members {
                    self.emit(Op::Patch(index), DISCARD, &self.registers_of(&[name, sibling]));
                }
            }
        }
        for (&(_, id), (_, function)) in members.iter().zip(&group.members) {
            self.function_body(id, function, &captured);
        }
    }

    fn registers_of(&self, variables: &[VarId]) -> Vec<Register> {
        variables.iter().map(|variable| self.body.variables[variable]).collect()
    }

    /// The variables in registers here that the functions mention.
    fn captured(&self, functions: &[&'p core::Function]) -> Vec<VarId> {
        let mut found = Vec::new();
        for function in functions {
            Node::Function(function).walk(&mut |node| {
                if let Node::Expr(Expr { kind: ExprKind::Var(variable, _), .. }) = node {
                    found.extend(self.body.variables.contains_key(variable).then_some(*variable));
                }
            });
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    fn function_body(&mut self, id: FunctionId, function: &'p core::Function, captured: &[VarId]) {
        let is_library = self.code.program.is_in_library(function.span);
        self.function(id, function.params.len(), is_library, |this| {
            for &variable in captured {
                let register = this.register();
                this.body.variables.insert(variable, register);
            }
            for (register, param) in (1..).zip(&function.params) {
                this.move_to_span(param.span);
                this.irrefutable(param, register);
            }
            this.expression(&function.body, Target::Return);
        });
    }
}
