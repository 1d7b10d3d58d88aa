//! The values that a job may have, for the settings and the library alike.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// Up to ten kilometres in millimetres: longer than any roll, and still exact to a nanometre.
pub const SIZES: RangeInclusive<f64> = 1e-3..=1e7;
/// For the spacing and the margin.
pub const GAPS: RangeInclusive<f64> = 0.0..=1e5;
pub const PRICES: RangeInclusive<f64> = 0.0..=1e12;
/// A week.
pub const MOST_SECONDS: f64 = 604_800.0;
pub const MOST_THREADS: usize = 1024;

/// A number of threads, where 0 stands for one on each core.
pub fn threads_or_cores(threads: usize) -> usize {
    static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    if threads == 0 { *CORES } else { threads }
}
