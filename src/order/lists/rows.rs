//! Reads one section: its columns, what each row is, and what it orders.

use std::collections::HashSet;
use std::sync::Arc;

use super::assemblies::Assemblies;
use super::bought::Sign;
use super::catalogue::Catalogue;
use super::counts::Counts;
use super::entry::{EntryReader, ListName};
use super::garments::GarmentColumns;
use super::headings::Heading;
use super::kinds::{RowKind, is_hidden, kinds};
use super::leftovers::{Leftovers, UNCLEAR};
use super::meanings::{self, ROW, RowReading};
use super::names::name_rows;
use super::naming::{Fit, Naming, is_counter};
use super::ordered::Ordered;
use super::part_rows::PartRows;
use super::purpose::Company;
use super::remarks::Remarks;
use super::row_asker::{answered_mark, row_keys};
use super::section::{Purpose, Section};
use super::sizes::{Sizes, WrittenSize, height_as_thickness};
use super::terms::{self, TermsReader};
use super::units::Units;
use super::unused::UnusedColumns;
use super::{layout, purpose, view};
use crate::decision::Subject;
use crate::finding::Code;
use crate::order::folders::Place;
use crate::order::inquiry::{Asker, offer};
use crate::review::ListTable;
use crate::settings::Settings;

const HIDDEN: Code = Code::doubt("rows-hidden");

/// What is the same for every section of a table.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub catalogue: &'a Catalogue<'a>,
    pub settings: &'a Settings,
    /// The file's name without its ending, and the worksheet's.
    pub stem: &'a str,
    pub sheet: &'a str,
    pub company: Company,
    pub place: &'a Place,
}

/// A section's reading follows from its cells and from the answers in the asker, and from nothing else.
pub enum SectionReading {
    Parts(Ordered, ListTable),
    /// A summary or stock. A finding says so.
    NoParts,
    /// Nobody has said what its columns are.
    Unknown(ListTable),
}

pub fn read(section: &Section, setting: &Setting, asker: &mut Asker) -> SectionReading {
    let Setting { catalogue, settings, .. } = setting;
    let mut section = section.clone();
    let width = section.width();
    meanings::follow_answers(&mut section.columns, width, &mut asker.ledger);
    if section.purpose == Purpose::Unknown {
        let is_answered = (0..width).any(|column| section.columns.is_answered(column));
        let has_parts = section.columns.has_names() || section.columns.has_sizes();
        if !((is_answered && has_parts) || layout::is_opencutlist(&section)) {
            return SectionReading::Unknown(view::table(&section, &Vec::from_iter(0..width), catalogue));
        }
        section.purpose = Purpose::Parts;
    }
    let hidden_columns = layout::settle(&mut section);
    terms::settle_columns(&mut section, catalogue);
    let mark = answered_mark(&mut asker.ledger);
    let units = Units::read(&section, settings, &mut asker.ledger);
    if !purpose::orders_parts(&section, &Sizes::new(&section, units, mark), catalogue, setting.company, asker) {
        return SectionReading::NoParts;
    }
    let mut assemblies = Assemblies::find(&section);
    let mut namings = name_rows(&mut section, catalogue, &assemblies.have_parts(), asker);
    let has_drawings = namings.iter().any(|naming| !naming.drawings.is_empty());
    if let Some(column) = height_as_thickness(&section).filter(|_| !has_drawings) {
        section.columns.set(column, Heading::Thickness);
    }
    let garments = GarmentColumns::settle(&mut section, &namings, catalogue);
    let section = &section;
    let sizes = Sizes::new(section, Units::read(section, settings, &mut asker.ledger), mark);
    assemblies.doubt_drawn(section, &namings, asker);
    let keys = row_keys(section, &namings, catalogue);
    let mut kinds = kinds(section, &namings, &assemblies, &sizes, &Counts::new(section, &assemblies, &namings, mark));
    let answered = follow_row_answers(section, catalogue, &keys, &mut namings, &mut kinds, asker);
    hide_rows(section, &namings, &keys, &mut kinds, asker);
    doubt_parts(section, &namings, &sizes, &answered, &mut kinds, asker);

    let remarks: Vec<_> = (0..kinds.len()).filter(|&row| kinds[row] == RowKind::Remark).collect();
    let parts: Vec<_> = (0..kinds.len()).filter(|&row| kinds[row].is_part()).collect();
    let rows = PartRows {
        section,
        catalogue,
        namings: &namings,
        keys: &keys,
        assemblies: &assemblies,
        sizes: &sizes,
        counts: Counts::new(section, &assemblies, &namings, mark),
        entries: EntryReader::new(section, &sizes, &parts, Arc::new(list_name(section, setting))),
        counters: (0..width).filter(|&column| is_counter(section, column)).collect(),
        terms: TermsReader::read(section, &parts, &assemblies, settings, asker),
        garments,
        remarks: Remarks::read(section, &remarks, settings.nest.units, asker),
    };
    let used = rows.used_columns(&parts);
    let mut view = view::table(section, &used, catalogue);
    let ordered = rows.order(&kinds, &used, &mut view, asker);

    let leftovers = Leftovers { section, catalogue, namings: &namings, kinds: &kinds, keys: &keys };
    leftovers.account(asker);
    let is_odd = |row: &usize| {
        kinds[*row] == RowKind::Rectangle && !answered.contains(row) && (has_drawings || rows.names_a_shape(*row))
    };
    leftovers.doubt_rectangles(&Vec::from_iter(parts.iter().copied().filter(is_odd)), asker);
    sizes.units.ask(section, !ordered.rectangles.is_empty(), asker);
    rows.counts.doubt_columns(&parts, catalogue, asker);
    UnusedColumns::new(section, &ordered, &used).account(&hidden_columns, asker);
    SectionReading::Parts(ordered, view)
}

pub fn list_name(section: &Section, setting: &Setting) -> ListName {
    const TITLE_ROWS: usize = 8;
    ListName {
        name: section.list.into(),
        content: section.content(),
        stem: setting.stem.into(),
        sheet: setting.sheet.into(),
        title: Vec::from_iter(section.outside.iter().take(TITLE_ROWS).chain(section.title).map(|row| row.text()))
            .join(" "),
        place: setting.place.clone(),
        is_rest: false,
    }
}

/// Gives the rows that were answered. An answer that names a drawing which this job lacks is passed over.
fn follow_row_answers(
    section: &Section,
    catalogue: &Catalogue,
    keys: &[String],
    namings: &mut [Naming],
    kinds: &mut [RowKind],
    asker: &mut Asker,
) -> HashSet<usize> {
    let mut answered = HashSet::new();
    for (row, naming) in namings.iter_mut().enumerate() {
        let reading = asker.ledger.answer(ROW, &Subject::named(&keys[row])).and_then(|name| RowReading::parse(&name));
        kinds[row] = match reading {
            Some(RowReading::Drawing(name)) if catalogue.find(&name).len() == 1 => {
                naming.drawings = catalogue.find(&name).to_vec();
                RowKind::Drawing
            }
            Some(RowReading::Rectangle) if WrittenSize::of(section, section.rows[row]).is_some() => {
                naming.drawings.clear();
                RowKind::Rectangle
            }
            Some(RowReading::NotCut) => {
                // A drawing that the row may not mean is no longer spoken for.
                naming.drawings.truncate(usize::from(naming.fit == Fit::Sure && naming.drawings.len() == 1));
                RowKind::NotCut
            }
            _ => continue,
        };
        naming.fit = Fit::Sure;
        answered.insert(row);
    }
    answered
}

/// Asks about the rows that would be cut although a cell speaks against it, or against the size that was read.
fn doubt_parts(
    section: &Section,
    namings: &[Naming],
    sizes: &Sizes,
    answered: &HashSet<usize>,
    kinds: &mut [RowKind],
    asker: &mut Asker,
) {
    for (index, kind) in kinds.iter_mut().enumerate().filter(|(_, kind)| kind.is_part()) {
        let row = section.rows[index];
        let is_implied = namings[index].sign == Some(Sign::Implied) && !answered.contains(&index);
        let by_sign = is_implied.then(|| "its material or a remark may say that it is not cut from sheet".to_owned());
        let by_size = (*kind == RowKind::Rectangle).then(|| sizes.doubt(row)).flatten();
        let Some(reason) = by_size.or(by_sign) else { continue };
        let place = format!("row {} (\"{}\")", row.number, row.text());
        let doubt = section.finding(UNCLEAR, format!("{place} was cut, but {reason}")).with_cure("correct the row");
        let cut = offer(*kind, "cut", format!("Cut {place}"));
        let left = offer(RowKind::NotCut, "not cut", format!("Do not cut {place}"));
        *kind = asker.choose(doubt, &row.whole_text(), cut, [left]);
    }
}

fn hide_rows(section: &Section, namings: &[Naming], keys: &[String], kinds: &mut [RowKind], asker: &mut Asker) {
    let matters = |row: &usize| !matches!(kinds[*row], RowKind::Nothing | RowKind::Remark);
    let hidden: Vec<_> =
        (0..kinds.len()).filter(matters).filter(|&row| is_hidden(section, section.rows[row], &namings[row])).collect();
    if hidden.is_empty() {
        return;
    }
    let rows = section.row_numbers(hidden.iter().copied());
    let doubt = section.finding(HIDDEN, format!("what is hidden or struck through was not nested: {rows}"));
    let doubt = doubt.with_cure("show the rows that are wanted, and delete the others");
    let subject = Vec::from_iter(hidden.iter().map(|&row| keys[row].as_str())).join("; ");
    let left_out = offer(true, "left out", format!("Leave out the hidden {rows}"));
    if asker.choose(doubt, &subject, left_out, [offer(false, "cut", format!("Cut the hidden {rows} too"))]) {
        hidden.into_iter().for_each(|row| kinds[row] = RowKind::Hidden);
    }
}
