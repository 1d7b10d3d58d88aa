//! What a row is called.

use super::bought::Sign;
use super::headings::Heading;
use super::section::Section;

/// A row is counted with fewer digits than an article number has.
pub const MOST_COUNTER_DIGITS: usize = 3;

/// What a row is called, and the drawings that this may mean.
#[derive(Clone, Debug, Default)]
pub struct Naming<'a> {
    pub name: &'a str,
    pub column: Option<usize>,
    /// More than one means that the name does not tell them apart.
    pub drawings: Vec<usize>,
    pub fit: Fit,
    /// Of being bought, printed or turned.
    pub sign: Option<Sign>,
    /// It has the name of a drawing, which it gave up for that sign.
    pub has_let_go: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Fit {
    #[default]
    Sure,
    /// The drawing's name holds this one, but also words that may make it another part.
    Loose,
    /// A row with another part number has the same claim to the drawing.
    Contested,
}

/// Whether the column only counts the rows: 1, 2, 2.1, 10, or A, B, C.
pub fn is_counter(section: &Section, column: usize) -> bool {
    let is_step = |step: &str| step.len() <= MOST_COUNTER_DIGITS && step.bytes().all(|byte| byte.is_ascii_digit());
    let counts = |cell: &&str| {
        cell.split(['.', ',']).all(is_step) || (cell.len() <= 2 && cell.bytes().all(|byte| byte.is_ascii_uppercase()))
    };
    section.columns.heading(column) == Some(Heading::Item)
        && 2 * section.cells(column).filter(counts).count() > section.cells(column).count()
}
