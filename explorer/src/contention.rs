//! Which accesses are points at which another domain may run.
//!
//! If every two conflicting accesses to a cell are ordered by happens-before, the moment of each does
//! not matter, and a read sees the latest write. So the search supposes the best of each cell, checks
//! that as it goes, and starts again with a worse class for the cells of that allocation site when
//! it was wrong. The last search has checked all that it supposed.

use crate::code::SiteId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Class {
    /// Not written while another domain could reach it. Accesses leave no trace in the state.
    #[default]
    ReadOnly,
    /// Conflicting accesses are ordered. Each is recorded, to check that.
    Ordered,
    /// Every access is a scheduling point. A plain cell has a history.
    Contended,
}

/// One field of the blocks of an allocation site, or all the elements of its arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells {
    pub site: SiteId,
    pub field: usize,
    pub atomic: bool,
}

#[derive(Default)]
pub struct Contention {
    classes: Vec<Vec<Class>>,
    /// Whether a plain cell is contended, so that a block can be published with no synchronisation.
    pub has_races: bool,
}

impl Contention {
    pub fn class(&self, cells: Cells) -> Class {
        let fields = self.classes.get(cells.site as usize);
        fields.and_then(|fields| fields.get(cells.field)).copied().unwrap_or_default()
    }

    pub fn worsen(&mut self, cells: Cells) {
        let site = cells.site as usize;
        self.classes.resize(self.classes.len().max(site + 1), Vec::new());
        let fields = &mut self.classes[site];
        fields.resize(fields.len().max(cells.field + 1), Class::ReadOnly);
        let class = &mut fields[cells.field];
        *class = if *class == Class::ReadOnly { Class::Ordered } else { Class::Contended };
        self.has_races |= *class == Class::Contended && !cells.atomic;
    }
}
