//! `share`, `open`, `close`, `fold` and `unfold`.
//!
//! Each pays first, until its witnesses are found and its goals proved, and only then gains
//! anything. Otherwise what it gains could prove what it pays.

use crate::assertions::{Demand, Instance, Source};
use crate::explain::Site;
use crate::values::Env;
use crate::verifier::{Step, Verifier};
use vantage_encoding::Term;
use vantage_frontend::core::{Action, Expr, VarId};
use vantage_frontend::{diagnostic::Code, span::Span};

impl<'a> Verifier<'a> {
    pub(super) fn run_action(
        &mut self,
        env: &Env<'a>,
        action: Action,
        binders: &[VarId],
        prop: &'a Expr,
        span: Span,
    ) -> Step<Env<'a>> {
        let (code, subject) = match action {
            Action::Share => (Code::Invariant, "the invariant to share"),
            Action::Open => (Code::Invariant, "the invariant to open"),
            Action::Close => (Code::Invariant, "the invariant to close"),
            Action::Fold => (Code::Assertion, "the predicate to fold"),
            Action::Unfold => (Code::Assertion, "the predicate to unfold"),
        };
        let view = if action == Action::Share { Term::BOTTOM } else { self.state.view };
        let demand = Demand::new(Site::new(code, span, subject, ""), view);
        let mut folded = None;
        let env = self.with_witnesses(env, binders, &demand, |this, env| {
            let instance = this.named_instance(env, prop)?;
            match (action, instance.body()) {
                (Action::Open, _) => {
                    this.consume_prop(instance.prop(this.terms), prop.span, &demand)
                }
                (Action::Close, _) => this.held_instance(&instance).map(drop),
                (Action::Unfold, _) if instance.is_recursive() => {
                    let wanted = this.held_instance(&instance)?;
                    let holding =
                        this.require_holding(&wanted, |why| demand.blame(prop.span, why))?;
                    folded = Some(this.take_copy(&wanted, &holding, view)?);
                    Ok(())
                }
                (_, Some(body)) => this.consume(&instance.env, body, &demand),
                (_, None) => Err(this.refuse(Code::Internal, span, "this has no body", "")),
            }
        })?;
        let instance = self.named_instance(&env, prop)?;
        match (action, folded) {
            (Action::Open, _) => self.open(&instance, span),
            (Action::Close, _) => self.close(&instance, span),
            (_, Some(chunk)) => self.produce_body(&chunk),
            (_, None) => self.produce_prop(instance.prop(self.terms), Source::at(view), prop.span),
        }?;
        Ok(env)
    }

    fn named_instance(&mut self, env: &Env<'a>, prop: &'a Expr) -> Step<Instance<'a>> {
        let value = self.evaluate(env, prop);
        self.instance(value)
            .ok_or_else(|| self.refuse(Code::Internal, prop.span, "this names no predicate", ""))
    }
}
