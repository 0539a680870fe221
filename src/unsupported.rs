//! Reports the items that the frontend left out of a program.

use crate::{
    problem::Problem,
    report::{Item, Status},
};
use vantage_frontend::{
    core::{Demand, Program},
    diagnostic::Severity,
};

/// An item is an error if the demand for it is at least `fatal`, and otherwise a warning.
pub fn report(
    program: &Program,
    fatal: Demand,
    items: &mut Vec<Item>,
    problems: &mut Vec<Problem>,
) {
    let mut last = None;
    for each in &program.unsupported {
        let is_fatal = each.demand >= fatal;
        let item = Item::new(each.name.as_deref(), each.span, Status::Unsupported);
        // The names that one definition binds share their reason.
        if last.replace((&each.reason, is_fatal)) != Some((&each.reason, is_fatal)) {
            let severity = if is_fatal { Severity::Error } else { Severity::Warning };
            problems.push(Problem {
                severity,
                ..Problem::from(each.reason.clone()).in_item(&item.name)
            });
        }
        items.push(Item { excused: !is_fatal, ..item });
    }
}
