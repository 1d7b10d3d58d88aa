//! Bills of materials, cut lists, workbooks and drops, through the real binary.

#[path = "../common/mod.rs"]
#[expect(dead_code, reason = "other test programs use the rest")]
mod common;

mod answers;
mod bills;
mod cut_lists;
mod drops;
mod garments;
mod job_file;
mod markers;
mod materials;
mod names;
mod pooling;
mod products;
mod rest;
mod spreadsheets;
mod support;
mod tables;
mod terms;
mod workbooks;
