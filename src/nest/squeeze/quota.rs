//! Which copies must lie on the first sheets.

/// For each of the first sheets and each part, the fewest copies that lie on that sheet or before it.
#[derive(Clone, Debug, Default)]
pub struct Quota(pub Vec<Vec<usize>>);

/// For each sheet of a [`Quota`] and each part, the copies beyond it. Less than zero means that some are lacking.
#[derive(Default)]
pub struct Surplus(Vec<Vec<isize>>);

/// A copy of a part, on the sheet with this index.
#[derive(Clone, Copy)]
pub struct OnSheet {
    pub part: usize,
    pub sheet: usize,
}

impl Surplus {
    pub fn new(quota: &Quota, copies: impl Iterator<Item = OnSheet>) -> Self {
        let mut surplus =
            Self(quota.0.iter().map(|row| row.iter().map(|&least| -(least as isize)).collect()).collect());
        copies.for_each(|copy| surplus.add(copy, 1));
        surplus
    }

    pub fn add(&mut self, OnSheet { part, sheet }: OnSheet, copies: isize) {
        self.0.iter_mut().skip(sheet).for_each(|row| row[part] += copies);
    }

    /// Whether the quota can spare this copy until the sheet `to`.
    #[inline]
    pub fn may_move(&self, OnSheet { part, sheet }: OnSheet, to: usize) -> bool {
        self.0.iter().take(to).skip(sheet).all(|row| row[part] > 0)
    }

    /// For each part, the copies that are lacking up to this sheet.
    pub fn lacking(&self, sheet: usize) -> Vec<usize> {
        self.0[sheet].iter().map(|&surplus| surplus.min(0).unsigned_abs()).collect()
    }
}
