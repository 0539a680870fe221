//! A line on the terminal that shows a long search going on. It is gone when the search ends.

use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};
use std::time::Duration;

/// A search that is over sooner shows nothing.
const QUIET: Duration = Duration::from_millis(300);

pub struct Progress<'a> {
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
    file: &'a str,
}

impl<'a> Progress<'a> {
    pub fn new(file: &'a str) -> Self {
        let style = ProgressStyle::with_template("{wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        Progress {
            bar: ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear),
            file,
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }

    pub fn show(&self, states: usize) {
        let elapsed = self.bar.elapsed();
        if elapsed > QUIET {
            let states = HumanCount(states as u64);
            self.bar.set_message(format!(
                "exploring {}: {states} states, {} s",
                self.file,
                elapsed.as_secs()
            ));
        }
    }
}
