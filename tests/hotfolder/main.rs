//! `nestd watch`, driven as a shop would: the real program, real folders, real signals.

mod answer_crashes;
mod answers;
mod arriving;
mod book;
mod codes;
mod compatibility;
mod crashes;
mod housekeeping;
mod jobs;
mod materials;
mod noticing;
mod pooling;
mod queue;
mod quotes;
mod rack;
mod rack_crashes;
mod returning;
mod service;
mod shop;
mod status;
mod suiting;
mod to_cut;
mod untrusted;
