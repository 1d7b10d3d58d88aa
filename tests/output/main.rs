//! What nestd writes, mostly from layouts that are given and not searched for.

mod artwork;
mod common_lines;
mod cut_files;
mod folder;
mod machine;
mod offcuts;
mod order;
mod packing;
mod played;
mod quotes;
mod read_back;
mod report;
mod samples;
