//! `--shard K/N`: the part of a project that one job of a CI matrix proves.

use std::str::FromStr;

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// From 0.
    index: usize,
    count: usize,
}

impl Shard {
    /// Deals the tasks out like cards, so that the heavy ones of one file go to different shards.
    /// Their order depends only on the paths and the texts of the run.
    pub fn select<T>(self, tasks: Vec<T>) -> Vec<T> {
        tasks.into_iter().skip(self.index).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(part, count)| (part.parse(), count.parse())) {
            Some((Ok(part), Ok(count))) if (1..=count).contains(&part) => {
                Ok(Shard { index: part - 1, count })
            }
            _ => Err("expected K/N, where K is from 1 to N"),
        }
    }
}
