//! Small random programs over two plain cells, two atomic ones and two mutexes.

use fastrand::Rng;

/// Each domain has one register, which it returns. Cells are numbered 0 and 1.
#[derive(Clone, Copy)]
pub enum Action {
    Read(usize),
    Write(usize, i64),
    Get(usize),
    Set(usize, i64),
    Cas(usize, i64, i64),
    Add(usize),
    /// Loops until the plain or the atomic cell is not 0.
    AwaitPlain(usize),
    AwaitAtomic(usize),
    Lock(usize),
    Unlock(usize),
    /// Fails if the register has this value.
    AssertNot(i64),
}

/// It runs only if the register has this value, if one is given.
pub type Statement = (Option<i64>, Action);

pub struct Program {
    pub domains: Vec<Vec<Statement>>,
}

const HEADER: &str = "let x0 = ref 0\nlet x1 = ref 0\nlet a0 = Atomic.make 0\nlet a1 = Atomic.make 0\n\
                      let m0 = Mutex.create ()\nlet m1 = Mutex.create ()\n";

impl Program {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (count, plain) = (rng.usize(2..=3), rng.u32(1..9));
        let mut domain = || {
            let mut body: Vec<_> =
                (0..rng.usize(2..=6 - count)).map(|_| statement(&mut rng, plain)).collect();
            let first = rng.usize(..2);
            for mutex in [first, 1 - first].into_iter().take([0, 0, 0, 1, 1, 2][rng.usize(..6)]) {
                let end = rng.usize(1..=body.len());
                body.insert(end, (None, Action::Unlock(mutex)));
                body.insert(rng.usize(..end), (None, Action::Lock(mutex)));
            }
            body
        };
        Program { domains: (0..count).map(|_| domain()).collect() }
    }

    /// The line of the source that has this statement.
    pub fn line(&self, domain: usize, statement: usize) -> usize {
        let before: usize = self.domains[..domain].iter().map(|body| body.len() + 2).sum();
        HEADER.lines().count() + before + statement + 2
    }

    /// The first domain spawns them all, joins them all, and prints the registers and the cells.
    pub fn source(&self) -> String {
        let mut source = HEADER.to_owned();
        for (index, body) in self.domains.iter().enumerate() {
            source += &format!("let d{index} = Domain.spawn (fun () -> let r = ref 0 in\n");
            for (guard, action) in body {
                let guard = guard.map(|value| format!("if !r = {value} then ")).unwrap_or_default();
                source += &format!("  {guard}{};\n", action.source());
            }
            source += "  !r)\n";
        }
        for index in 0..self.domains.len() {
            source += &format!("let () = Printf.printf \"%d \" (Domain.join d{index})\n");
        }
        source + "let () = Printf.printf \"%d %d %d %d\" !x0 !x1 (Atomic.get a0) (Atomic.get a1)\n"
    }
}

/// `plain` in 10 statements touch a plain cell.
fn statement(rng: &mut Rng, plain: u32) -> Statement {
    let (cell, value) = (rng.usize(..2), rng.i64(1..=2));
    let action = match (rng.u32(..10) < plain, rng.u32(..12)) {
        (_, 0) => Action::AssertNot(rng.i64(1..=4)),
        (true, 1) => Action::AwaitPlain(cell),
        (true, 2..7) => Action::Read(cell),
        (true, _) => Action::Write(cell, value),
        (false, 1) => Action::AwaitAtomic(cell),
        (false, 2..6) => Action::Get(cell),
        (false, 6..9) => Action::Set(cell, value),
        (false, 9..11) => Action::Cas(cell, rng.i64(0..2), value),
        (false, _) => Action::Add(cell),
    };
    ((rng.u32(..5) == 0).then(|| rng.i64(0..2)), action)
}

impl Action {
    fn source(self) -> String {
        match self {
            Action::Read(x) => format!("r := (let v = !x{x} in !r * 3 + v)"),
            Action::Write(x, value) => format!("x{x} := {value}"),
            Action::Get(a) => format!("r := (let v = Atomic.get a{a} in !r * 3 + v)"),
            Action::Set(a, value) => format!("Atomic.set a{a} {value}"),
            Action::Cas(a, old, new) => format!(
                "r := (let v = Atomic.compare_and_set a{a} {old} {new} in !r * 3 + if v then 1 else 0)"
            ),
            Action::Add(a) => format!("r := (let v = Atomic.fetch_and_add a{a} 1 in !r * 3 + v)"),
            Action::AwaitPlain(x) => format!("while !x{x} = 0 do () done"),
            Action::AwaitAtomic(a) => format!("while Atomic.get a{a} = 0 do () done"),
            Action::Lock(m) => format!("Mutex.lock m{m}"),
            Action::Unlock(m) => format!("Mutex.unlock m{m}"),
            Action::AssertNot(value) => format!("assert (!r <> {value})"),
        }
    }
}
