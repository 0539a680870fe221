//! The functions that have no source.

use super::builder::Builder;
use super::*;
use vantage_frontend::core::{Definition, Expr, ExprKind, Node, Prim, Type, TypeId};

impl Builder<'_> {
    pub(super) fn make_runtime(&mut self) {
        self.code.runtime.main = self.domain_body(Op::Uncaught);
        self.code.runtime.child = self.domain_body(Op::FinishRaising);
        self.code.runtime.compare = self.compare();
        self.code.runtime.apply_in_steps =
            (0..=self.widest_call).map(|count| self.apply_in_steps(count.max(2))).collect();
        let (program, runtime) = (self.code.program, &mut self.code.runtime);
        for root in program.definitions.iter().flat_map(Definition::nodes) {
            root.walk(&mut |node| match node {
                Node::Expr(Expr {
                    kind: ExprKind::Prim(Prim::PhysicalEqual | Prim::AtomicCompareAndSet, args),
                    span,
                    ..
                }) => {
                    let is_immediate =
                        matches!(args[1].ty, Type::Named(TypeId::INT | TypeId::BOOL, _));
                    runtime.compares_addresses |= !program.is_in_library(*span) && !is_immediate;
                }
                Node::Expr(Expr { kind: ExprKind::Var(id, _), .. }) => {
                    let name = program[*id].name.as_str();
                    runtime.tries_locks |= name == "Mutex.try_lock";
                    runtime.numbers_domains |= matches!(name, "Domain.self" | "Domain.get_id");
                }
                _ => {}
            });
        }
    }

    fn builtin(&mut self, arity: usize, emit: impl FnOnce(&mut Self)) -> FunctionId {
        let id = self.reserve();
        self.function(id, arity, true, emit);
        id
    }

    fn domain_body(&mut self, on_exception: Op) -> FunctionId {
        self.builtin(1, |this| {
            let result = this.constant(Value::UNIT);
            let handler = this.handling(false, |this| this.emit(Op::Call, result, &[1, result]));
            this.emit(Op::Finish, DISCARD, &[result]);
            this.place(handler.target);
            this.emit(on_exception, DISCARD, &[handler.register, handler.register + 1]);
        })
    }

    fn apply_in_steps(&mut self, count: usize) -> FunctionId {
        self.builtin(count + 1, |this| {
            let rest = this.compute(Op::Call, &[1, 2]);
            let args: Vec<_> = [rest].into_iter().chain(3..count as Register + 2).collect();
            this.emit(Op::TailCall, DISCARD, &args);
        })
    }

    /// Structural comparison reads mutable fields like any other code, so it can race.
    fn compare(&mut self) -> FunctionId {
        self.builtin(2, |this| {
            let (next, done) = (this.label(), this.label());
            let [order, index, one] = [0, 0, 1].map(|value| this.constant(Value::int(value)));
            let length = this.compute(Op::Length, &[1]);
            this.place(next);
            let left = this.compute(Op::Compare, &[index, length]);
            this.emit(Op::HasSign([true, false, false]), left, &[left]);
            this.jump_unless(left, done);
            let fields = [1, 2].map(|block| {
                this.compute(Op::Access(Access::Load, Index::Operand), &[block, index])
            });
            this.emit(Op::Compare, order, &fields);
            let same = this.compute(Op::HasSign([false, true, false]), &[order]);
            this.jump_unless(same, done);
            this.emit(Op::Arithmetic(Arithmetic::Add), index, &[index, one]);
            this.jump(next);
            this.place(done);
            this.emit(Op::Return, DISCARD, &[order]);
        })
    }
}
