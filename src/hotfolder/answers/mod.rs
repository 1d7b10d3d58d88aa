//! What people answer in `review.html`: the files that they drop, and the share's memory of them.

pub mod dropped;
pub mod memory;
