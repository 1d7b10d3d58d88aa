//! Tells what each row of a list is.

use std::collections::HashSet;

use super::assemblies::Assemblies;
use super::bought::Sign;
use super::catalogue::has_extension;
use super::cells;
use super::counts::Counts;
use super::headings::Heading;
use super::naming::{Fit, Naming};
use super::section::Section;
use super::sizes::Sizes;
use super::table::ListRow;
use crate::order::file_name::plain;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowKind {
    Drawing,
    Rectangle,
    /// Its name fits several drawings, or its drawing several parts.
    Ambiguous,
    /// It is hidden or struck through.
    Hidden,
    /// An assembly, a part that is bought, printed or turned, or a row that is switched off.
    NotCut,
    /// A line of text with no quantity.
    Remark,
    /// A total, or the lower half of a merged row.
    Nothing,
    /// It lacks a name or a quantity, and has no drawing.
    Unclear,
    /// It orders a drawing that the job does not have.
    Unmatched,
}

impl RowKind {
    pub fn is_part(self) -> bool {
        matches!(self, Self::Drawing | Self::Rectangle)
    }
}

/// What each row would be if it showed.
pub fn kinds(
    section: &Section,
    namings: &[Naming],
    assemblies: &Assemblies,
    sizes: &Sizes,
    counts: &Counts,
) -> Vec<RowKind> {
    let columns = &section.columns;
    let have_parts = assemblies.have_parts();
    let quantity = columns.first(Heading::Quantity);
    let is_off = |row: &ListRow| cells::yes_or_no(row.under(columns.first(Heading::Enabled))) == Some(false);
    let is_drawn = |row: usize| !namings[row].drawings.is_empty();
    let has_drawings = (0..namings.len()).any(is_drawn);
    let with_drawn_parts: HashSet<_> =
        (0..have_parts.len()).filter(|&row| is_drawn(row)).flat_map(|row| assemblies.above(row)).collect();
    let kind = |(index, row): (usize, &&ListRow)| {
        let naming = &namings[index];
        let size = sizes.rectangle(row);
        let has_size = matches!(size, Some(Ok(_)));
        // A cut list's vendor sells the board, and its "Hinge side" is a panel.
        let least_sign = if has_size && !has_drawings { Sign::Stated } else { Sign::Priced };
        let is_bought = naming.sign >= Some(least_sign)
            || assemblies.above(index).any(|above| namings[above].sign >= Some(Sign::Implied) && !is_drawn(above));
        // SolidWorks lists the sheet that a part is made of below that part.
        let is_blank = assemblies.parents[index]
            .is_some_and(|parent| is_drawn(parent) && !with_drawn_parts.contains(&parent))
            && (naming.name.is_empty() || row.filled().any(is_sheet_body));
        let is_file = has_extension(naming.name)
            || naming.column.is_some_and(|column| columns.heading(column) == Some(Heading::File));
        let is_uncounted = quantity.is_some() && row.under(quantity).is_empty() && !has_extension(naming.name);
        let is_lone = row.filled().count() == 1;
        let is_merged = |column: &Option<usize>| column.is_some_and(|column| row.merged.contains(&column));
        match naming.drawings[..] {
            _ if own_columns(section, naming).iter().all(is_merged) => RowKind::Nothing,
            _ if is_off(row) || assemblies.above(index).any(|above| is_off(section.rows[above])) => RowKind::NotCut,
            [_] if naming.fit != Fit::Contested => RowKind::Drawing,
            [_, ..] => RowKind::Ambiguous,
            [] if is_lone && (is_uncounted || (naming.name.is_empty() && row.under(quantity).is_empty())) => {
                RowKind::Remark
            }
            [] if is_bought || is_blank => RowKind::NotCut,
            [] if have_parts[index] && (size.is_none() || with_drawn_parts.contains(&index)) => RowKind::NotCut,
            [] if cells::quantity(row.under(quantity)) == Ok(0) => RowKind::Nothing,
            [] if (cells::is_total(naming.name) || (naming.name.is_empty() && !has_size)) && counts.is_sum(index) => {
                RowKind::Nothing
            }
            [] if row.filled().any(cells::starts_as_total) && !has_size => RowKind::Nothing,
            [] if cells::is_total(naming.name) => RowKind::Unmatched,
            [] if (has_size || (size.is_some() && !has_drawings)) && !is_file && !is_lone => RowKind::Rectangle,
            [] if naming.name.is_empty() || is_uncounted => RowKind::Unclear,
            [] => RowKind::Unmatched,
        }
    };
    let mut kinds: Vec<_> = section.rows.iter().enumerate().map(kind).collect();
    // In a cut list, the lines with no size below the last total go on with the summary.
    let summary = kinds.iter().rposition(|kind| kind.is_part()).map_or(0, |last| last + 1);
    let total = (summary..kinds.len()).find(|&row| section.rows[row].filled().any(cells::starts_as_total));
    if let Some(total) = total.filter(|_| !has_drawings && summary > 0) {
        let open = kinds[total..].iter_mut().filter(|kind| matches!(kind, RowKind::Unmatched | RowKind::Unclear));
        open.for_each(|kind| *kind = RowKind::Remark);
    }
    kinds
}

pub fn is_hidden(section: &Section, row: &ListRow, naming: &Naming) -> bool {
    row.is_hidden || own_columns(section, naming).iter().flatten().any(|column| row.struck.contains(column))
}

/// The columns that make a row a row of its own: its name or its length, and its quantity.
fn own_columns(section: &Section, naming: &Naming) -> [Option<usize>; 2] {
    [naming.column.or(section.columns.sides().map(|[length, _]| length)), section.columns.first(Heading::Quantity)]
}

/// `Sheet<1>`, `Blech<1>` or `Cut-List-Item1`.
fn is_sheet_body(cell: &str) -> bool {
    ["sheet", "blech", "tôle", "cut list item"]
        .contains(&plain(cell).trim_end_matches(|c: char| c == ' ' || c.is_ascii_digit()))
}
