//! A two-way table that threads fill on demand, and then read without a lock.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Three tables live at once, and together they stay well under a gigabyte.
const MOST_BYTES: usize = 200 << 20;
/// Longer rows are mostly empty, so they are split into pages, at the price of one more step for each look-up.
const MOST_PLAIN_COLUMNS: usize = 2048;
const PAGE: usize = 16;
/// Freeing more than this takes milliseconds, which a deadline cannot spare.
const MOST_BYTES_FREED_IN_PLACE: usize = 8 << 20;

type Cells<T> = Box<[OnceLock<T>]>;

enum LazyRow<T> {
    Plain(Cells<T>),
    Paged(Cells<Cells<T>>),
}

pub struct LazyTable<T: Send + 'static> {
    rows: Cells<LazyRow<T>>,
    columns: usize,
    bytes: AtomicUsize,
}

impl<T: Send> LazyTable<T> {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows: (0..rows).map(|_| OnceLock::new()).collect(), columns, bytes: AtomicUsize::new(0) }
    }

    /// `build` returns the value, and the bytes that it holds on the heap.
    #[inline(always)]
    pub fn get(&self, row: usize, column: usize, build: impl FnOnce() -> (T, usize)) -> &T {
        let row = self.rows[row].get_or_init(|| match self.columns {
            ..=MOST_PLAIN_COLUMNS => LazyRow::Plain(self.cells(self.columns)),
            _ => LazyRow::Paged(self.cells(self.columns.div_ceil(PAGE))),
        });
        let cell = match row {
            LazyRow::Plain(cells) => &cells[column],
            LazyRow::Paged(pages) => &pages[column / PAGE].get_or_init(|| self.cells(PAGE))[column % PAGE],
        };
        cell.get_or_init(|| {
            let (value, bytes) = build();
            self.bytes.fetch_add(bytes, Relaxed);
            value
        })
    }

    fn cells<Cell>(&self, count: usize) -> Cells<Cell> {
        self.bytes.fetch_add(count * size_of::<OnceLock<Cell>>(), Relaxed);
        (0..count).map(|_| OnceLock::new()).collect()
    }

    pub fn is_full(&self) -> bool {
        self.bytes.load(Relaxed) > MOST_BYTES
    }

    /// Empties a full table. Whatever is still needed gets built again.
    pub fn trim(&mut self) {
        if self.is_full() {
            self.rows.iter_mut().for_each(|row| drop(row.take()));
            self.bytes = AtomicUsize::new(0);
        }
    }
}

impl<T: Send> Drop for LazyTable<T> {
    fn drop(&mut self) {
        if self.bytes.load(Relaxed) > MOST_BYTES_FREED_IN_PLACE {
            let rows = std::mem::take(&mut self.rows);
            // If no thread is to be had, the rows are freed here after all.
            drop(std::thread::Builder::new().spawn(move || drop(rows)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_kept_until_the_table_overflows() {
        for columns in [20, 5000] {
            let mut table = LazyTable::new(2, columns);
            table.get(1, columns - 1, || ("first", 10));
            table.trim();
            assert_eq!(*table.get(1, columns - 1, || ("second", 10)), "first");
            assert_eq!(*table.get(1, columns - 1 - PAGE, || ("large", MOST_BYTES)), "large");
            table.trim();
            assert_eq!(*table.get(1, columns - 1, || ("second", 10)), "second");
        }
    }
}
