//! nestd nests flat parts into dense cut layouts.
//!
//! Describe the [`Part`]s and the [`Stock`], and run a [`Job`]. Its [`Layout`] has been checked on the parts' true
//! shapes.
//!
//! ```
//! use nestd::{Job, Part, Stock};
//!
//! let gusset = Part::new("gusset", [[0.0, 0.0], [100.0, 0.0], [0.0, 50.0]])?.with_quantity(4);
//! let layout = Job::new([gusset], [Stock::strip(50.0)]).with_work(0.1).nest()?;
//!
//! // Two gussets make a rectangle.
//! assert!((layout.sheets()[0].used_length - 200.0).abs() < 0.01);
//! for placement in &layout.sheets()[0].placements {
//!     println!("turn by {}°, then move by {:?}", placement.rotation, placement.offset);
//! }
//! # Ok::<(), nestd::Error>(())
//! ```
//!
//! # From a drawing to a cut file
//!
//! [`read_drawing`] mends small faults and tells what it did. Show each [`Finding`] of the level [`Level::Doubt`] to a
//! person before you cut.
//!
//! ```
//! use std::time::Duration;
//!
//! use nestd::{Job, Level, Stock, Unit};
//!
//! let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="80mm" height="80mm" viewBox="0 0 80 80">
//!     <g fill="none" stroke="black"><circle cx="40" cy="40" r="35"/><circle cx="40" cy="40" r="10"/></g>
//! </svg>"#;
//! let drawn = nestd::read_drawing("flange.svg", svg, Unit::Mm)?;
//! assert!(drawn.findings.iter().all(|finding| finding.level() == Level::Note));
//!
//! let parts = drawn.parts.into_iter().map(|part| part.with_quantity(6));
//! let job = Job::new(parts, [Stock::sheet(600.0, 300.0)]).with_spacing(2.0).with_margin(5.0);
//! let layout = job.with_time(Duration::from_millis(200)).nest()?;
//!
//! let mut dxf = Vec::new();
//! layout.write_dxf(0, &mut dxf)?;
//! assert_eq!(nestd::read_drawing("sheet.dxf", &dxf, Unit::Mm)?.parts[0].quantity(), 6);
//! # Ok::<(), nestd::Error>(())
//! ```
//!
//! # Settle a doubt
//!
//! A doubt has [`choices`](Finding::choices). Keep the answers that a person picks, and read the drawing with them.
//!
//! ```
//! use nestd::Unit;
//!
//! let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100">
//!     <rect width="200" height="100" fill="none" stroke="black"/>
//! </svg>"#;
//! let doubted = nestd::read_drawing("lid.svg", svg, Unit::Mm)?;
//! let choices = doubted.findings[0].choices();
//! let meant = choices.iter().find(|choice| choice.label.starts_with("200 x 100 mm")).unwrap();
//!
//! let drawn = nestd::read_drawing_with_answers("lid.svg", svg, Unit::Mm, &meant.answer)?;
//! assert_eq!(drawn.parts[0].size().map(f64::round), [200.0, 100.0]);
//! assert_eq!(drawn.parts[0].outline().len(), 4);
//! # Ok::<(), nestd::Error>(())
//! ```
//!
//! # Progress and cancellation
//!
//! ```
//! use std::sync::Arc;
//! use std::sync::atomic::{AtomicBool, Ordering};
//! use std::time::Duration;
//!
//! use nestd::{Job, Part, Stock};
//!
//! let wedge = Part::new("wedge", [[0.0, 0.0], [90.0, 0.0], [70.0, 30.0], [20.0, 50.0]])?.with_quantity(9);
//! let cancel = Arc::new(AtomicBool::new(false));
//! let job = Job::new([wedge], [Stock::strip(200.0)]).with_time(Duration::from_secs(3600));
//! let layout = job.with_cancellation(Arc::clone(&cancel)).nest_with_progress(|progress| {
//!     if progress.density > 0.5 {
//!         cancel.store(true, Ordering::Relaxed);
//!     }
//! })?;
//! assert!(layout.density() > 0.5 && layout.left_out().is_empty());
//! # Ok::<(), nestd::Error>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | The `nestd` command and `nestd::run`, with parts lists, result folders and the hot folder |
//! | `dwg` (part of `cli`) | Reading DWG drawings |
//! | `pdf` (part of `cli`) | Reading PDF and Illustrator files |
//!
//! With `default-features = false` you get the engine, and all other formats.
//!
//! The library opens no file, prints nothing, and leaves the panic hook alone. If a damaged drawing makes a parser panic,
//! your hook hears of it, and the drawing is refused. What is documented here keeps working in later releases.

#![warn(missing_docs)]

// The hidden modules are open to this package's tests and benchmarks, and carry no promise of stability.
#[doc(hidden)]
pub mod cutting;
#[doc(hidden)]
pub mod decision;
#[doc(hidden)]
pub mod finding;
#[doc(hidden)]
pub mod formats;
#[doc(hidden)]
pub mod geometry;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod job;
#[doc(hidden)]
pub mod nest;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod order;
#[doc(hidden)]
pub mod parts;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod pictures;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod review;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod settings;
#[doc(hidden)]
pub mod words;

mod api;
#[cfg(feature = "cli")]
mod cli;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod hotfolder;
#[cfg(feature = "cli")]
mod html;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only orders and flags have sizes"))]
mod lengths;
#[cfg_attr(not(feature = "cli"), expect(dead_code, unused_imports, reason = "only review.html shows each trial"))]
mod reading;

pub use api::{
    Corner, Cut, DrawnParts, Error, Job, Layout, LeftOut, Part, Placement, Saw, Sheet, Stock, read_drawing,
    read_drawing_with_answers,
};
#[cfg(feature = "cli")]
pub use cli::run;
#[doc(inline)]
pub use finding::{Choice, Finding, Level};
#[doc(inline)]
pub use geometry::Unit;
#[doc(inline)]
pub use nest::{FirstCut, Progress, Stages};
