//! The order-based search of Verkhoturova and Lukjanov (2014): a genetic algorithm, then threshold accepting.

mod evolution;
mod operators;
mod population;
mod threshold;

pub use evolution::Genetic;
pub use threshold::Threshold;
