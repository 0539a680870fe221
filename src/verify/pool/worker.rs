//! A fork of this process, which already has the programs. It is sent the index of each job, and
//! answers with lines of JSON.

use crate::verify::task::Message;
use nix::{
    sys::{
        signal::{Signal, kill},
        wait::{WaitStatus, waitpid},
    },
    unistd::{self, ForkResult, Pid, SysconfVar},
};
use std::{
    fs,
    io::{self, PipeReader, PipeWriter, Read, Write},
    os::fd::{AsFd, BorrowedFd},
};

pub struct Worker {
    /// Absent once the process has been waited for.
    process: Option<Pid>,
    orders: PipeWriter,
    answers: PipeReader,
    /// The start of a line.
    partial: Vec<u8>,
}

type Say<'a> = dyn FnMut(Message) + Send + Sync + 'a;

impl Worker {
    pub fn start(work: impl Fn(usize, &mut Say)) -> io::Result<Self> {
        let ((their_orders, orders), (answers, their_answers)) = (io::pipe()?, io::pipe()?);
        let parent = Pid::this();
        // SAFETY: no other thread is at work, so none holds a lock that the child would wait for.
        match unsafe { unistd::fork() }? {
            ForkResult::Parent { child } => {
                Ok(Worker { process: Some(child), orders, answers, partial: Vec::new() })
            }
            ForkResult::Child => {
                drop((orders, answers));
                // It must never unwind or return into the parent's code.
                crate::panics::catch(|| serve(parent, their_orders, their_answers, work));
                // SAFETY: `_exit` runs no handler, and flushes none of the parent's buffers.
                unsafe { nix::libc::_exit(0) }
            }
        }
    }

    /// If the worker has died, its output says so.
    pub fn assign(&mut self, job: usize) {
        let _ = self.orders.write_all(&job.to_ne_bytes());
    }

    pub fn output(&self) -> BorrowedFd<'_> {
        self.answers.as_fd()
    }

    /// The messages that are complete by now, unless it has died or talks nonsense.
    pub fn receive(&mut self) -> Option<Vec<Message>> {
        let mut buffer = [0; 1 << 16];
        let count = self.answers.read(&mut buffer).ok().filter(|count| *count > 0)?;
        self.partial.extend_from_slice(&buffer[..count]);
        let unfinished = buffer[..count].iter().rev().position(|byte| *byte == b'\n');
        let whole = unfinished.map_or(0, |length| self.partial.len() - length);
        let lines: Vec<_> = self.partial.drain(..whole).collect();
        serde_json::Deserializer::from_slice(&lines).into_iter().collect::<Result<_, _>>().ok()
    }

    pub fn cause_of_death(&mut self) -> String {
        match self.end() {
            Some(WaitStatus::Signaled(_, Signal::SIGKILL, _)) => {
                "its process was killed, as the system does when memory runs out".to_owned()
            }
            Some(WaitStatus::Signaled(_, signal, _)) => format!("its process ended with {signal}"),
            _ => "its process ended".to_owned(),
        }
    }

    /// It is 0 where the system does not tell.
    pub fn resident_bytes(&self) -> u64 {
        let resident = || {
            let pages = fs::read_to_string(format!("/proc/{}/statm", self.process?)).ok()?;
            let page = u64::try_from(unistd::sysconf(SysconfVar::PAGE_SIZE).ok()??).ok()?;
            pages.split(' ').nth(1)?.parse::<u64>().ok()?.checked_mul(page)
        };
        resident().unwrap_or(0)
    }

    fn end(&mut self) -> Option<WaitStatus> {
        let process = self.process.take()?;
        let _ = kill(process, Signal::SIGKILL);
        waitpid(process, None).ok()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.end();
    }
}

fn serve(
    parent: Pid,
    mut orders: PipeReader,
    mut answers: PipeWriter,
    work: impl Fn(usize, &mut Say),
) {
    // Elsewhere, a worker notices that its parent is gone when it has finished its job.
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_pdeathsig(Signal::SIGTERM);
    let mut index = [0; size_of::<usize>()];
    while Pid::parent() == parent && orders.read_exact(&mut index).is_ok() {
        work(usize::from_ne_bytes(index), &mut |message| {
            let mut line = serde_json::to_vec(&message).unwrap_or_default();
            line.push(b'\n');
            let _ = answers.write_all(&line);
        });
    }
}
