//! A two-way table that threads fill on demand, and then read without a lock.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Three tables live at once, and together they stay well under a gigabyte.
const MOST_BYTES: usize = 220 << 20;

pub struct LazyTable<T> {
    rows: Vec<OnceLock<Box<[OnceLock<T>]>>>,
    columns: usize,
    bytes: AtomicUsize,
}

pub struct Row<'a, T> {
    cells: &'a [OnceLock<T>],
    bytes: &'a AtomicUsize,
}

impl<T> LazyTable<T> {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows: (0..rows).map(|_| OnceLock::new()).collect(), columns, bytes: AtomicUsize::new(0) }
    }

    #[inline]
    pub fn row(&self, row: usize) -> Row<'_, T> {
        let cells = self.rows[row].get_or_init(|| {
            self.bytes.fetch_add(self.columns * size_of::<OnceLock<T>>(), Relaxed);
            (0..self.columns).map(|_| OnceLock::new()).collect()
        });
        Row { cells, bytes: &self.bytes }
    }

    pub fn is_full(&self) -> bool {
        self.bytes.load(Relaxed) > MOST_BYTES
    }

    /// Empties a full table. Whatever is still needed gets built again.
    pub fn trim(&mut self) {
        if self.is_full() {
            *self = Self::new(self.rows.len(), self.columns);
        }
    }
}

impl<'a, T> Row<'a, T> {
    /// `build` returns the value, and the bytes that it holds on the heap.
    #[inline]
    pub fn get(&self, column: usize, build: impl FnOnce() -> (T, usize)) -> &'a T {
        self.cells[column].get_or_init(|| {
            let (value, bytes) = build();
            self.bytes.fetch_add(bytes, Relaxed);
            value
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_kept_until_the_table_overflows() {
        let mut table = LazyTable::new(2, 2);
        table.row(1).get(0, || ("first", 10));
        table.trim();
        assert_eq!(*table.row(1).get(0, || ("second", 10)), "first");
        table.row(0).get(0, || ("large", MOST_BYTES));
        table.trim();
        assert_eq!(*table.row(1).get(0, || ("second", 10)), "second");
    }
}
