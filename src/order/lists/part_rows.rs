//! Makes an entry of each row that orders a part.

use std::collections::HashSet;

use super::assemblies::Assemblies;
use super::bought::Sign;
use super::catalogue::Catalogue;
use super::counts::Counts;
use super::entry::{EntryReader, ListEntry, ListedRow};
use super::garments::GarmentColumns;
use super::headings::Heading;
use super::kinds::RowKind;
use super::meanings::RowReading;
use super::naming::{Fit, Naming};
use super::ordered::{Ordered, Reach};
use super::remarks::Remarks;
use super::row_asker::RowAsker;
use super::section::{Section, taken};
use super::sizes::{ListedRectangle, Sizes};
use super::table::ListRow;
use super::terms::TermsReader;
use crate::finding::{Code, Finding};
use crate::order::inquiry::{Asker, offer};
use crate::review::ListTable;
use crate::words::Decimal;

pub const LOOSE_MATCH: Code = Code::doubt("name-loosely-matched");
const REPEATED: Code = Code::doubt("row-repeated");

pub struct PartRows<'a> {
    pub section: &'a Section<'a>,
    pub catalogue: &'a Catalogue<'a>,
    pub namings: &'a [Naming<'a>],
    pub keys: &'a [String],
    pub assemblies: &'a Assemblies,
    pub sizes: &'a Sizes<'a>,
    pub counts: Counts<'a>,
    pub entries: EntryReader<'a>,
    pub terms: TermsReader,
    pub remarks: Remarks,
    pub garments: GarmentColumns,
    /// The columns that only count the rows.
    pub counters: Vec<usize>,
}

impl PartRows<'_> {
    /// Those that a name, a count, a material or a size was taken from.
    pub fn used_columns(&self, parts: &[usize]) -> Vec<usize> {
        use Heading::*;
        let columns = &self.section.columns;
        let namings =
            self.namings.iter().enumerate().filter(|(row, _)| parts.is_empty() || parts.binary_search(row).is_ok());
        let named = |naming: &Naming| {
            naming.column.filter(|column| !naming.drawings.is_empty() || !self.counters.contains(column))
        };
        let names: HashSet<_> = namings.filter_map(|(_, naming)| named(naming)).collect();
        let size = columns
            .first(Size)
            .filter(|_| parts.iter().any(|&row| self.sizes.rectangle(self.section.rows[row]).is_some()));
        let sizes = columns.sides().map_or(Vec::from_iter(size), Vec::from);
        let unit = columns.first(Unit).filter(|_| !sizes.is_empty());
        let single = [Quantity, Multiplier, Addition, Rotation, Grain, Enabled, Order, Due, Priority]
            .map(|heading| columns.first(heading));
        let others = single.into_iter().chain([self.assemblies.column, unit]).flatten();
        names
            .into_iter()
            .chain(self.entries.material_columns())
            .chain(sizes)
            .chain(self.garments.used())
            .chain(others)
            .collect()
    }

    pub fn order(&self, kinds: &[RowKind], used: &[usize], view: &mut ListTable, asker: &mut Asker) -> Ordered {
        let mut ordered = Ordered::default();
        let mut seen = HashSet::new();
        for (index, (&row, &kind)) in self.section.rows.iter().zip(kinds).enumerate() {
            let drawings = &self.namings[index].drawings;
            let drawing = drawings.first().copied().filter(|_| kind == RowKind::Drawing);
            let mut reading = matches!(kind, RowKind::Hidden | RowKind::NotCut | RowKind::Remark | RowKind::Nothing)
                .then_some(RowReading::NotCut);
            let mut entry = None;
            if kind.is_part() {
                let mut asker = self.row_asker(index, drawing, asker);
                let is_repeat = drawing.is_some() && !seen.insert((&row.cells, self.assemblies.parents[index]));
                entry = self.entry(index, used, &mut asker).map_err(|refusal| asker.refuse(refusal)).ok();
                entry = entry.filter(|_| !is_repeat || counts_twice(row, &mut asker));
                reading =
                    Some(drawing.map_or(RowReading::Rectangle, |drawing| {
                        RowReading::Drawing(self.catalogue.name(drawing).into())
                    }));
            }
            if let Some(shown) = view.rows.get_mut(index) {
                shown.subject = Some(self.keys[index].clone());
                shown.reading = reading.as_ref().map(RowReading::name);
                shown.has_size = matches!(self.sizes.rectangle(row), Some(Ok(_)));
                shown.quantity = entry.as_ref().and_then(|entry| entry.quantity);
            }
            match entry {
                Some(entry) if drawing.is_none() => {
                    ordered.rectangles.push((self.rectangle(index, entry.sizes[0]), entry))
                }
                entry => ordered.drawings.extend(drawings.iter().map(|&drawing| (drawing, entry.clone()))),
            }
        }
        let has_lengths = self.section.columns.has_sizes() || self.section.columns.first(Heading::Thickness).is_some();
        view.unit = has_lengths.then(|| self.sizes.units.name());
        let reach = |(naming, kind): (&Naming, &RowKind)| match kind {
            _ if !naming.drawings.is_empty() => Reach::All,
            _ if naming.has_let_go => Reach::Uncounted,
            RowKind::NotCut if naming.sign >= Some(Sign::Suggested) => Reach::Nothing,
            RowKind::Remark | RowKind::Nothing => Reach::Nothing,
            RowKind::Rectangle | RowKind::NotCut => Reach::Uncounted,
            _ => Reach::All,
        };
        ordered.reach = self.namings.iter().zip(kinds).map(reach).max().unwrap_or(Reach::All);
        ordered
    }

    fn row_asker<'r>(&'r self, index: usize, drawing: Option<usize>, asker: &'r mut Asker) -> RowAsker<'r> {
        let number = self.section.rows[index].number;
        let key = &self.keys[index];
        match drawing.map(|drawing| self.catalogue.name(drawing)) {
            Some(file) => RowAsker { asker, key, file, place: format!("{}, row {number}", self.section.list) },
            None => RowAsker { asker, key, file: self.section.list, place: format!("row {number}") },
        }
    }

    fn entry(&self, index: usize, used: &[usize], asker: &mut RowAsker) -> Result<ListEntry, Finding> {
        let row = self.section.rows[index];
        let naming = &self.namings[index];
        if naming.fit == Fit::Loose {
            let doubt = Finding::new(LOOSE_MATCH, format!("\"{}\" was taken to mean this drawing", naming.name));
            let same = asker
                .propose(&RowReading::Drawing(asker.file.into()), &format!("\"{}\" is {}", naming.name, asker.file));
            let other =
                asker.propose(&RowReading::NotCut, &format!("\"{}\" is another part, and is not cut", naming.name));
            asker.ask(doubt.with_cure("give the row and the drawing the same name"), vec![taken(same), other]);
        }
        let mut entry = self.counts.count(index, self.entries.read(row, asker)?, asker)?;
        entry.sizes = match self.sizes.rectangle(row).filter(|_| naming.drawings.is_empty()) {
            Some(size) => vec![size?],
            None => self.sizes.allowed(row),
        };
        self.garments.read(row, naming.drawings.first().copied(), self.catalogue, &mut entry)?;
        if self.remarks.sets != 1 {
            entry.quantity = Some(entry.quantity.unwrap_or(1).saturating_mul(self.remarks.sets));
            entry.quantity_from += &format!(" × {} sets", self.remarks.sets);
        }
        if let Some(material) = self.remarks.material_of(index).filter(|material| material.is_stated()) {
            entry.material = material.clone();
            entry.material_from = format!("{}, the line above row {}", self.section.list, row.number);
        }
        entry.terms = self.terms.of(index);
        entry.rows = vec![ListedRow::new(self.section, row, entry.quantity, used)];
        Ok(entry)
    }

    fn rectangle(&self, index: usize, size: [f64; 2]) -> ListedRectangle {
        let naming = &self.namings[index];
        // A number that only counts the rows makes a poorer name than the size does.
        let is_number = |column| self.counters.contains(&column);
        let sides = || size.map(|side| Decimal::rounded(side, 3).to_string()).join(" x ");
        ListedRectangle { name: if naming.column.is_none_or(is_number) { sides() } else { naming.name.into() }, size }
    }

    pub fn names_a_shape(&self, index: usize) -> bool {
        let outline = self.section.rows[index].under(self.section.columns.first(Heading::Outline)).to_lowercase();
        !(["", "-", "0"].contains(&outline.as_str()) || ["rec", "square"].iter().any(|word| outline.starts_with(word)))
    }
}

fn counts_twice(row: &ListRow, asker: &mut RowAsker) -> bool {
    let doubt = Finding::new(REPEATED, "repeats an earlier row, and both were counted").with_cure("join them");
    let once = offer(false, "once", format!("Count the repeated row of {} once", asker.file));
    asker.choose(
        doubt,
        &row.whole_text(),
        offer(true, "twice", format!("Count both rows of {}", asker.file)),
        vec![once],
    )
}
