//! A line on the terminal that shows a long run going on. It is gone when the run ends.

use super::task::Job;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::time::Duration;

/// A run that is over sooner shows nothing.
const QUIET: Duration = Duration::from_millis(300);

pub struct Progress {
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
    total: usize,
}

impl Progress {
    pub fn new(total: usize) -> Self {
        let style = ProgressStyle::with_template("{wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::new_spinner().with_style(style);
        Progress { bar: bar.with_finish(ProgressFinish::AndClear), total }
    }

    pub fn show(&self, finished: usize, current: &Job) {
        let elapsed = self.bar.elapsed();
        if elapsed > QUIET {
            let (name, seconds) = (current.task.name(current.proofs.program()), elapsed.as_secs());
            self.bar.set_message(format!(
                "proving {name}: {finished} of {} done, {seconds} s",
                self.total
            ));
        }
    }
}
