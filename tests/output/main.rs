//! What nestd writes, mostly from layouts that are given and not searched for.

mod cut_files;
mod folder;
mod order;
mod read_back;
mod report;
mod samples;
