//! `nestd watch`, driven as a shop would: the real program, real folders, real signals.

mod compatibility;
mod crashes;
mod jobs;
mod noticing;
mod service;
mod shop;
mod untrusted;
