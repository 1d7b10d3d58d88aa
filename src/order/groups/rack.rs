//! Remnants that are kept from job to job.

use super::stock::Supply;
use crate::finding::Finding;
use crate::geometry::{Shape, Unit};
use crate::nest::Direction;
use crate::order::material::Material;

pub struct RackRemnant {
    /// Where its file lies.
    pub name: String,
    /// The short name that is written on it.
    pub label: String,
    /// At the origin.
    pub shape: Shape,
}

pub trait Rack: std::fmt::Debug + Send + Sync {
    /// Hears of each stock that the order or the settings name. A finding says that it is gone, and must not be used.
    fn admit(&self, supply: &Supply) -> Result<(), Finding>;
    /// The free remnants of this material, in `unit`, with their grain along `direction`.
    fn offer(&self, material: &Material, unit: Unit, direction: Direction) -> Vec<RackRemnant>;
    /// Hears which stocks the best layout so far uses.
    fn foresee(&self, supplies: &[&Supply]);
    /// Hears of each sheet that the final layout cuts, from a remnant or from new stock. What it returns goes into the report.
    fn take(&self, supply: &Supply) -> Vec<Finding>;
    /// The short name for the job's offcut.
    fn offcut_label(&self) -> String;
}
