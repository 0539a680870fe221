//! Which registers matter at each instruction. States that differ only in the others are one.

use super::{Instruction, Op};
use crate::bits::Bits;

pub(super) fn annotate(code: &mut [Instruction]) {
    let mut changed = true;
    while changed {
        changed = false;
        for at in (0..code.len()).rev() {
            let mut across = Bits::default();
            for next in successors(code[at].op, at).into_iter().flatten() {
                code.get(next).map(|next| across.extend(&next.live));
            }
            across.remove(code[at].to);
            if let Some(handler) = code[at].handler {
                let mut needed = code[handler.target as usize].live.clone();
                needed.remove(handler.register);
                needed.remove(handler.register + 1);
                across.extend(&needed);
            }
            let mut live = across.clone();
            code[at].args.iter().for_each(|&arg| live.insert(arg));
            changed |= code[at].live.extend(&live);
            code[at].live_across = across;
        }
    }
}

fn successors(op: Op, at: usize) -> [Option<usize>; 2] {
    match op {
        Op::Jump(target) => [Some(target as usize), None],
        Op::JumpUnless(target) => [Some(target as usize), Some(at + 1)],
        Op::TailCall | Op::Return | Op::Raise | Op::Finish | Op::FinishRaising | Op::Uncaught => {
            [None, None]
        }
        _ => [Some(at + 1), None],
    }
}
