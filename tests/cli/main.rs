//! Jobs, orders and settings, through the real binary.

#[path = "../common/mod.rs"]
mod common;

mod clamps;
mod codes;
mod commands;
mod compatibility;
mod confinement;
mod documents;
mod doubts;
mod dropped;
mod flags;
mod full_sheets;
mod inputs;
mod links;
mod orders;
mod pockets;
mod saw;
mod settings;
mod stock;
mod trades;
