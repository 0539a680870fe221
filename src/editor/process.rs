//! A job's process, as the server sees it.

use super::job::{Job, Reply};
use super::server::Event;
use std::{
    io::{self, BufRead, BufReader, Write},
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::mpsc::SyncSender,
    thread,
};

pub const SUBCOMMAND: &str = "lsp-job";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct JobId(u64);

/// Dropping it kills it.
pub struct Process {
    pub id: JobId,
    child: Child,
}

pub struct Launcher {
    program: PathBuf,
    include: Vec<PathBuf>,
    events: SyncSender<Event>,
    started: u64,
}

impl Launcher {
    pub fn new(include: &[PathBuf], events: SyncSender<Event>) -> Self {
        // Asked for at once, since an upgrade takes the name from the running binary.
        let program = std::env::current_exe().unwrap_or_else(|_| "vantage".into());
        Launcher { program, include: include.to_vec(), events, started: 0 }
    }

    /// Each reply becomes an event, and so does the end of the process.
    pub fn start(&mut self, job: &Job) -> io::Result<Process> {
        let request = serde_json::to_vec(job)?;
        let mut command = Command::new(&self.program);
        command.arg(SUBCOMMAND).stdin(Stdio::piped()).stdout(Stdio::piped());
        for folder in &self.include {
            command.arg("-I").arg(std::path::absolute(folder)?);
        }
        self.started += 1;
        let (id, events) = (JobId(self.started), self.events.clone());
        let mut process = Process { id, child: command.spawn()? };
        let pipes = process.child.stdin.take().zip(process.child.stdout.take());
        let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        thread::Builder::new().spawn(move || {
            // Either end may be gone, and then nobody waits for the outcome.
            let _ = input.write_all(&request);
            drop(input);
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            for reply in lines.map_while(|line| serde_json::from_str::<Reply>(&line).ok()) {
                let _ = events.send(Event::Reply(id, Some(reply)));
            }
            let _ = events.send(Event::Reply(id, None));
        })?;
        Ok(process)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // These fail only if it has ended.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
