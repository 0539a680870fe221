//! Threads with stacks deep enough for the frontend and the verifier, which recurse on programs.

use std::{
    io,
    num::NonZeroUsize,
    panic,
    sync::atomic::{AtomicUsize, Ordering},
    thread::{self, Scope, ScopedJoinHandle},
};

const STACK_BYTES: usize = 256 << 20;

pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| spawn(scope, work).map(join))
}

/// Applies `work` to each input, `jobs` at a time, and keeps the order of the inputs.
///
/// The caller is one of the workers, so it must be running [`on_deep_stack`].
pub fn map<I: Sync, O: Send>(
    jobs: NonZeroUsize,
    inputs: &[I],
    work: impl Fn(&I) -> O + Sync,
) -> Vec<O> {
    let next = AtomicUsize::new(0);
    let worker = || -> Vec<(usize, O)> {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .map_while(|index| Some((index, work(inputs.get(index)?))))
            .collect()
    };
    let mut outputs = thread::scope(|scope| {
        // If the system refuses a thread, the workers that there are do its share.
        let others: Vec<_> =
            (1..jobs.get().min(inputs.len())).map_while(|_| spawn(scope, worker).ok()).collect();
        let mut outputs = worker();
        outputs.extend(others.into_iter().flat_map(join));
        outputs
    });
    outputs.sort_by_key(|&(index, _)| index);
    outputs.into_iter().map(|(_, output)| output).collect()
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)
}

fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outputs_keep_the_order_of_inputs() {
        let inputs: Vec<usize> = (0..1000).collect();
        let outputs = map(NonZeroUsize::new(4).unwrap(), &inputs, |&input| {
            thread::yield_now();
            input
        });
        assert_eq!(outputs, inputs);
    }
}
