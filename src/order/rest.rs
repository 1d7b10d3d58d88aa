//! The copies that a job did not place, as the files of an order.
//!
//! A drawing is copied as it came, with its answers and its order's settings, so that it is read as it was. The list says
//! which of its parts are wanted. Orders that are read in different ways get a subfolder each.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::files::fold;
use super::groups::OrderedPart;
use super::line::OrderLine;
use super::lists::{LIST_STEM, ListedRow, Piece, RestColumn, written_grain, written_priority, written_rotations};
use super::material::Material;
use crate::decision::Answers;
use crate::finding::Finding;
use crate::geometry::Unit;
use crate::settings::PartSettings;
use crate::words::printable;

/// The line that ordered a part, and which of its drawing's parts that is.
#[derive(Clone, Debug)]
pub struct PartOrigin {
    pub(super) line: Arc<OrderLine>,
    pub(super) piece: Piece,
}

/// The copies of one part that were not placed.
pub struct Missing<'a> {
    pub part: &'a OrderedPart,
    pub material: &'a Material,
    pub count: usize,
}

pub struct RestFile {
    /// Its path within `rest/`.
    pub name: String,
    pub content: RestContent,
}

pub enum RestContent {
    Text(String),
    /// A list, with its header. The writer must keep a spreadsheet from changing its cells.
    Rows(Vec<Vec<RestCell>>),
    CopyOf(PathBuf),
}

pub enum RestCell {
    /// A count, a date or a file's name, which is written as it is.
    Plain(String),
    Length(f64),
    Text(String),
}

/// Parts that belong to no order come back as the order `job`.
pub fn rest_files(missing: &[Missing], job: &str, unit: Unit) -> Result<Vec<RestFile>, Finding> {
    let mut alike = IndexMap::<_, Vec<_>>::new();
    let mut carried = IndexMap::new();
    let by_line =
        missing.iter().filter_map(|missing| Some((Arc::as_ptr(&missing.part.origin.as_ref()?.line), missing)));
    let mut whole = by_line.into_group_map();
    whole.retain(|_, pieces| are_whole_garments(pieces));
    for missing in missing {
        let Some(origin) = &missing.part.origin else { continue };
        let is_whole_garment = whole.contains_key(&Arc::as_ptr(&origin.line));
        if is_whole_garment && origin.piece.index > 0 {
            continue;
        }
        let folder = &origin.line.folder;
        let settings = carried.entry(Arc::as_ptr(&folder.stack)).or_insert_with(|| folder.stack.carried(&[], unit));
        alike.entry((settings.clone(), folder.answers.answered_within())).or_default().push(Wanted {
            missing,
            origin,
            is_whole_garment,
        });
    }
    let mut files = Vec::new();
    for (wanted, number) in alike.values().zip(1..) {
        let folder = if alike.len() > 1 { format!("{number}/") } else { String::new() };
        let own = order_files(wanted, job, unit)?;
        files.extend(own.into_iter().map(|file| RestFile { name: format!("{folder}{}", file.name), ..file }));
    }
    Ok(files)
}

struct Wanted<'a> {
    missing: &'a Missing<'a>,
    origin: &'a PartOrigin,
    /// It stands for all pieces of its garment.
    is_whole_garment: bool,
}

/// Whether these parts of one line are all pieces of its garment, of one fabric, and missing for as many garments. One
/// row then orders them again, so that markers keep them together.
fn are_whole_garments(pieces: &[&Missing]) -> bool {
    let Some(PartOrigin { line, piece }) = pieces[0].part.origin.as_ref() else { return false };
    let garments = |missing: &&Missing| {
        let OrderedPart { part, garment, .. } = missing.part;
        (garment.is_some() && missing.count.is_multiple_of(part.quantity)).then(|| missing.count / part.quantity)
    };
    line.entry.piece.is_none()
        && pieces.len() == piece.among
        && pieces.iter().map(|missing| missing.material.key()).all_equal()
        && pieces.iter().map(garments).all_equal_value().is_ok_and(|garments| garments.is_some())
}

fn order_files(wanted: &[Wanted], job: &str, unit: Unit) -> Result<Vec<RestFile>, Finding> {
    let mut drawings = Drawings::default();
    let mut list = List { job, unit, headings: IndexSet::new(), rows: Vec::new() };
    for wanted in wanted {
        let line = &wanted.origin.line;
        let file = if line.rectangle.is_none() { drawings.add(line)? } else { String::new() };
        list.add(wanted, &file);
    }
    let Drawings { mut files, tables, answers, .. } = drawings;
    let text = |name: &str, text| RestFile { name: name.into(), content: RestContent::Text(text) };
    files.push(RestFile { name: format!("{LIST_STEM}.csv"), content: RestContent::Rows(list.into_rows()) });
    files.push(text("job.toml", wanted[0].origin.line.folder.stack.carried(&tables, unit)));
    if !answers.is_empty() {
        files.push(text("answers.toml", answers.to_toml()));
    }
    Ok(files)
}

#[derive(Default)]
struct Drawings {
    /// The name of each copy, by its original and by what its `[[part]]` table says that no column can.
    names: IndexMap<(PathBuf, String), String>,
    taken: HashSet<String>,
    files: Vec<RestFile>,
    tables: Vec<PartSettings>,
    answers: Answers,
}

impl Drawings {
    /// Gives the name of the line's drawing within the folder.
    fn add(&mut self, line: &OrderLine) -> Result<String, Finding> {
        let PartSettings { mirror, input, .. } = line.table.clone().unwrap_or_default();
        let key = (line.file.path.clone(), format!("{mirror:?} {input:?}"));
        if let Some(name) = self.names.get(&key) {
            return Ok(name.clone());
        }
        // A part is named after its file, so a second file of one name goes into a folder.
        let own = printable(line.file.name.rsplit('/').next().unwrap_or_default()).replace([';', '\\'], "_");
        let names = (1..).map(|number| if number == 1 { own.clone() } else { format!("{number}/{own}") });
        let name = names.into_iter().find(|name| self.taken.insert(fold(name))).unwrap_or_default();
        self.files.push(RestFile { name: name.clone(), content: RestContent::CopyOf(line.file.path.clone()) });
        if mirror.is_some() || input.is_some() {
            self.tables.push(PartSettings { file: name.clone().into(), mirror, input, ..PartSettings::default() });
        }
        let answers = line.folder.answers.drawing_ledger(&line.file.path, &line.file.name)?.answers();
        self.answers = std::mem::take(&mut self.answers).replaced_by(answers);
        self.names.insert(key, name.clone());
        Ok(name)
    }
}

struct List<'a> {
    job: &'a str,
    unit: Unit,
    /// Of the columns that nestd takes nothing from. A heading that stands twice in a list has a number each time.
    headings: IndexSet<(String, usize)>,
    rows: Vec<Vec<RestCell>>,
}

impl List<'_> {
    /// Where rows were added up, the last of them go short, each with its own cells.
    fn add(&mut self, wanted: &Wanted, file: &str) {
        let Missing { part, mut count, .. } = *wanted.missing;
        let mut shares = Vec::new();
        for row in part.rows.iter().skip(1).rev() {
            let share = count.min(row.quantity.unwrap_or(1).saturating_mul(part.part.quantity));
            shares.push((Some(row), share));
            count -= share;
        }
        shares.push((part.rows.first(), count));
        for (row, count) in shares.into_iter().rev().filter(|(_, count)| *count > 0) {
            let mut cells = RestColumn::ALL.iter().map(|(column, _)| self.cell(*column, wanted, file, count)).collect();
            self.carry(row, &mut cells);
            self.rows.push(cells);
        }
    }

    fn cell(&self, column: RestColumn, wanted: &Wanted, file: &str, count: usize) -> RestCell {
        let Missing { part, material, .. } = wanted.missing;
        let PartOrigin { line, piece } = wanted.origin;
        let table = line.table.as_ref();
        let angles = table.and_then(|table| Some(&table.rotations.as_ref()?.0));
        let plain = |text: Option<String>| RestCell::Plain(text.unwrap_or_default());
        let length = |length: Option<f64>| length.map_or(plain(None), RestCell::Length);
        match column {
            RestColumn::Order => RestCell::Text(part.order.as_deref().unwrap_or(self.job).into()),
            RestColumn::Due => plain(part.due.map(|due| due.to_string())),
            RestColumn::Priority => {
                plain(table.and_then(|table| table.priority).or(line.entry.terms.priority).map(written_priority))
            }
            RestColumn::File if file.starts_with(['=', '+', '-', '@', '\'', ' ']) => plain(Some(format!("./{file}"))),
            RestColumn::File => plain(Some(file.into())),
            RestColumn::Piece | RestColumn::Name if wanted.is_whole_garment => plain(None),
            RestColumn::Piece => plain(line.rectangle.is_none().then(|| piece.to_string())),
            RestColumn::Name => RestCell::Text(part.part.name.clone()),
            RestColumn::Size => RestCell::Text(line.entry.garment_size.clone().unwrap_or_default()),
            RestColumn::Quantity if wanted.is_whole_garment => plain(Some((count / part.part.quantity).to_string())),
            RestColumn::Quantity => plain(Some(count.to_string())),
            RestColumn::Nap => plain(line.entry.nap.map(|nap| nap.name().into())),
            RestColumn::Length => length(line.rectangle.as_ref().map(|rectangle| rectangle.size[0])),
            RestColumn::Width => length(line.rectangle.as_ref().map(|rectangle| rectangle.size[1])),
            // Parts that had their stock from the inbox that they were dropped into must find it again.
            RestColumn::Material => {
                RestCell::Text(material.name.clone().or_else(|| material.profile.clone()).unwrap_or_default())
            }
            RestColumn::Thickness => length(material.thickness),
            RestColumn::Grain => {
                plain(line.entry.grain.filter(|_| angles.is_none()).map(written_grain).map(Into::into))
            }
            RestColumn::Rotation => plain(angles.or(line.entry.rotations.as_ref()).map(written_rotations)),
        }
    }

    fn carry(&mut self, row: Option<&ListedRow>, cells: &mut Vec<RestCell>) {
        let mut filled = HashSet::new();
        for cell in row.iter().flat_map(|row| &row.cells) {
            let places = (0..).map(|repeat| self.headings.insert_full((cell.heading.clone(), repeat)).0);
            let place = RestColumn::ALL.len() + places.into_iter().find(|place| filled.insert(*place)).unwrap_or(0);
            cells.resize_with(cells.len().max(place + 1), || RestCell::Plain(String::new()));
            cells[place] = RestCell::Text(cell.text.clone());
        }
    }

    fn into_rows(self) -> Vec<Vec<RestCell>> {
        let own = RestColumn::ALL.map(|(column, heading)| match column.is_length() {
            true => RestCell::Plain(format!("{heading} ({})", self.unit.symbol())),
            false => RestCell::Plain(heading.into()),
        });
        let header = own.into_iter().chain(self.headings.into_iter().map(|(heading, _)| RestCell::Text(heading)));
        let mut rows = [header.collect_vec()].into_iter().chain(self.rows).collect_vec();
        let width = rows[0].len();
        rows.iter_mut().for_each(|row| row.resize_with(width, || RestCell::Plain(String::new())));
        rows
    }
}
