//! Proving that a value meets the contract of a `val`.

use super::calls::Call;
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use vantage_frontend::core::*;
use vantage_frontend::diagnostic::Code;

impl<'a> Verifier<'a> {
    pub fn prove_export(&mut self, export: &'a Export) -> Step {
        self.prove_apart(Vec::new(), |this| this.prove_partial_application(export))?;
        let name = format!("`{}` in its signature", export.name);
        self.prove_function(&Env::default(), &export.wrapper, &export.ty, &name)
    }

    /// A client pays the precondition with the last argument, so the others must run no code.
    fn prove_partial_application(&mut self, export: &'a Export) -> Step {
        let (arity, span) = (export.wrapper.params.len(), export.span);
        let (ExprKind::Apply(whole), 2..) = (&export.wrapper.body.kind, arity) else {
            return Ok(());
        };
        let function = self.run(&Env::default(), &whole.function)?;
        let sort = self.terms.sort(function);
        let (mut args, mut rest) = (Vec::new(), sort);
        for _ in 1..arity {
            let sides = self.sort_args(rest);
            let param;
            (param, rest) = (sides[0], sides[1]);
            args.push(self.fresh("argument", param));
        }
        let outcome = self.with_closure(function, span, &mut |this, closure| {
            if closure.function.params.len() - closure.args.len() < arity {
                return Err(this.refuse(
                    Code::Unsupported,
                    span,
                    &format!(
                        "`{}` runs before it has the {arity} arguments of its `val`",
                        export.name
                    ),
                    "make it take them all at once, or name fewer in the header of the contract",
                ));
            }
            this.apply_closure(closure, Call { args: &args, with: &[], sort, span })
        });
        outcome.map(drop)
    }
}
