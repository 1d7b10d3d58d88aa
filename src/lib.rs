//! nestd turns drawings of flat parts into dense cut layouts.
//!
//! The product's interface is the `nestd` command and its files. The library's only stable entry is [`run`].
//!
//! Data flows one way, and each step has its own type:
//!
//! ```text
//! file -formats-> Drawing -parts-> Part -job-> Problem -nest-> Layout -check-> CheckedLayout -formats-> cut files
//! ```

// The hidden modules are open to this package's tests and benchmarks, and carry no promise of stability.
#[doc(hidden)]
pub mod formats;
#[doc(hidden)]
pub mod geometry;
#[doc(hidden)]
pub mod job;
#[doc(hidden)]
pub mod nest;
#[doc(hidden)]
pub mod parts;

mod cli;
mod hotfolder;

pub use cli::run;
