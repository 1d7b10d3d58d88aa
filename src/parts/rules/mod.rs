//! The questions that a drawing raises, one to a file.
//!
//! Each file has a [`Rule`](crate::decision::Rule), and a function from the evidence to a verdict. That function reads
//! no settings and makes no findings. `meaning` applies the rules in their order, through the ledger.

pub mod across;
pub mod allowance;
pub mod crossing;
pub mod depth;
pub mod doubled;
pub mod evidence;
pub mod fill;
pub mod frame;
pub mod gap;
pub mod inner_contour;
pub mod island;
pub mod lettering;
pub mod nearly_closed;
pub mod open_line;
pub mod outline_in_part;
pub mod pen;
pub mod pen_survey;
pub mod repeated_sheet;
pub mod self_crossing;
pub mod sheet;
pub mod side_view;
pub mod sizes;
pub mod stray_shape;
pub mod thin_part;
