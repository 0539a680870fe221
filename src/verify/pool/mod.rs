//! Proves in other processes, so that a solver that hangs, crashes or eats memory costs one item.

mod worker;

use super::{
    Settings,
    cache::Cache,
    task::{Job, Message, Outcome},
};
use crate::output::Reader;
use nix::poll::{PollFd, PollFlags, poll};
use std::time::{Duration, Instant};
use vantage_frontend::diagnostic::Code;
use worker::Worker;

const TICK_MILLISECONDS: u16 = 25;

/// After the wall-clock limit, this long is left for the solver to stop and say where it was.
const GRACE: Duration = Duration::from_millis(250);

pub enum Event {
    /// With the index of its job.
    Item(usize, Outcome),
    Waiting {
        finished: usize,
        oldest: usize,
    },
}

/// A worker with the job that it has.
struct Busy {
    worker: Worker,
    job: usize,
    /// How many items of the job it has reported.
    reported: usize,
    since: Instant,
}

struct Pool<'a> {
    jobs: &'a [Job<'a>],
    settings: &'a Settings,
    cache: Option<&'a Cache>,
    listen: &'a mut dyn FnMut(Event),
    /// In reverse order.
    pending: Vec<usize>,
    busy: Vec<Busy>,
}

pub fn run(
    jobs: &[Job],
    settings: &Settings,
    cache: Option<&Cache>,
    listen: &mut dyn FnMut(Event),
) {
    let mut pending = Vec::new();
    for (index, job) in jobs.iter().enumerate().rev() {
        match job.proofs.without_proof(job.task) {
            Some(report) => listen(Event::Item(index, Outcome { report, cached: false })),
            None => pending.push(index),
        }
    }
    let mut pool = Pool { jobs, settings, cache, listen, pending, busy: Vec::new() };
    let mut reader = Reader::default();
    loop {
        pool.hire();
        let Some(oldest) = pool.busy.iter().min_by_key(|busy| busy.since) else { return };
        let finished = jobs.len() - pool.pending.len() - pool.busy.len();
        (pool.listen)(Event::Waiting { finished, oldest: oldest.job });
        if reader.is_long_gone() {
            return pool.give_up("the output was closed", "nobody would read the report");
        }
        pool.wait();
    }
}

impl Pool<'_> {
    /// If the system refuses a process, the workers that there are do its share.
    fn hire(&mut self) {
        while self.busy.len() < self.settings.jobs.count().get() && !self.pending.is_empty() {
            let (jobs, cache) = (self.jobs, self.cache);
            match Worker::start(|index, say| jobs[index].run(cache, say)) {
                Ok(worker) => self.assign(worker),
                Err(_) if !self.busy.is_empty() => return,
                Err(error) => self.give_up("no process could be started", &error.to_string()),
            }
        }
    }

    /// With no job left, the worker ends.
    fn assign(&mut self, mut worker: Worker) {
        if let Some(job) = self.pending.pop() {
            worker.assign(job);
            self.busy.push(Busy { worker, job, reported: 0, since: Instant::now() });
        }
    }

    fn wait(&mut self) {
        let watched =
            self.busy.iter().map(|busy| PollFd::new(busy.worker.output(), PollFlags::POLLIN));
        let mut watched: Vec<_> = watched.collect();
        // A signal only cuts the wait short.
        let _ = poll(&mut watched, TICK_MILLISECONDS);
        let ready: Vec<_> = watched.iter().map(|pipe| pipe.any().unwrap_or(true)).collect();
        for (busy, is_ready) in std::mem::take(&mut self.busy).into_iter().zip(ready) {
            if is_ready { self.hear(busy) } else { self.supervise(busy) }
        }
    }

    fn hear(&mut self, mut busy: Busy) {
        let Some(messages) = busy.worker.receive() else {
            let note = busy.worker.cause_of_death();
            return self.abandon(busy.job, busy.reported, "the solver crashed", &note);
        };
        for message in messages {
            busy.since = Instant::now();
            match message {
                Message::Item(outcome) => {
                    busy.reported += 1;
                    (self.listen)(Event::Item(busy.job, *outcome));
                }
                Message::Done => return self.assign(busy.worker),
            }
        }
        self.busy.push(busy);
    }

    fn supervise(&mut self, busy: Busy) {
        let Settings { timeout, memory, .. } = *self.settings;
        let (reason, note) = if busy.since.elapsed() > timeout + GRACE {
            let note = format!("`--timeout` raises the limit of {} s", timeout.as_secs_f64());
            ("the solver ran out of time", note)
        } else if busy.worker.resident_bytes() >> 20 > memory {
            ("the solver ran out of memory", format!("`--memory` raises the limit of {memory} MB"))
        } else {
            return self.busy.push(busy);
        };
        self.abandon(busy.job, busy.reported, reason, &note);
    }

    fn abandon(&mut self, job: usize, reported: usize, reason: &str, note: &str) {
        for outcome in self.jobs[job].abandon(reported, Code::Undecided, reason, note) {
            (self.listen)(Event::Item(job, outcome));
        }
    }

    fn give_up(&mut self, reason: &str, note: &str) {
        let begun = self.busy.drain(..).map(|busy| (busy.job, busy.reported));
        let all: Vec<_> = begun.chain(self.pending.drain(..).map(|job| (job, 0))).collect();
        all.into_iter().for_each(|(job, reported)| self.abandon(job, reported, reason, note));
    }
}
