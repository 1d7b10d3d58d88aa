//! What nestd writes, from layouts that are laid out by hand.

mod cut_files;
mod folder;
mod order;
mod read_back;
mod report;
