//! Chooses a few good patterns and repeats them, for orders of many copies of few parts.
//!
//! The pool starts from first fit's sheets and from lattices. Its linear program says which patterns to cut, and what
//! each part is worth. Exchanges make those patterns worth more, which feeds the pool. Then whole repeats are fixed,
//! and the same is done for the remainder.

mod choose;
mod pricing;
mod seeds;

pub use choose::{has_patterns_to_mix, lay_lattices, mix_patterns, pays_to_repeat, repeat_patterns};
pub use seeds::has_lattices;
