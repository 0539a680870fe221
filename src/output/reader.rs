//! Notices that nobody will read the report.

use nix::poll::{PollFd, PollFlags, poll};
use std::{
    io,
    os::fd::AsFd,
    time::{Duration, Instant},
};

/// A run that is this close to its end still gets its own exit code.
const PATIENCE: Duration = Duration::from_secs(1);

/// Whoever reads standard output.
#[derive(Default)]
pub struct Reader {
    left: Option<Instant>,
}

impl Reader {
    pub fn is_long_gone(&mut self) -> bool {
        let out = io::stdout();
        let mut watched = [PollFd::new(out.as_fd(), PollFlags::empty())];
        poll(&mut watched, 0_u8).is_ok_and(|count| count > 0)
            && self.left.get_or_insert_with(Instant::now).elapsed() > PATIENCE
    }
}
