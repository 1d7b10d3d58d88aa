//! Reads the parts lists of a job.

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashSet};

use super::borrow::Borrower;
use super::catalogue::Catalogue;
use super::columns::Columns;
use super::garments::one_row_for_each_size;
use super::guesses::missing_columns;
use super::listings::Lists;
use super::ordered::Ordered;
use super::purpose::{Company, SKIPPED, names_a_drawing};
use super::rest::{self, LIST_STEM, is_rest_table};
use super::rows::{self, SectionReading, Setting};
use super::section::{Purpose, Section};
use super::sections::sections;
use super::table::Table;
use super::view::Views;
use super::{open, titles, trial};
use crate::finding::{Code, Finding};
use crate::formats::FileKind;
use crate::geometry::Unit;
use crate::order::file_name::plain;
use crate::order::files::{CodePage, InputFile, Origin, fold, unused};
use crate::order::folders::{Folders, OrderFolder};
use crate::order::inquiry::{Asker, Inquiry};
use crate::review;

const NO_HEADER: Code = Code::error("list-without-header");
const SHEET_UNREAD: Code = Code::doubt("worksheet-unread");
const HEAD_THE_COLUMNS: &str = "head one column File and another Quantity, or say in review.html what the columns are";

/// Lengths are in `unit`. Corrects the names of `drawings` that a list shows to be in another code page.
pub fn read(
    files: &[InputFile],
    drawings: &mut [InputFile],
    folders: &Folders,
    unit: Unit,
    findings: &mut Vec<Finding>,
) -> Lists {
    let mut lists = Lists::new(drawings.len(), folders.all.len());
    if files.is_empty() {
        return lists;
    }
    let words = drawings.iter().flat_map(|drawing| foreign_words(&drawing.stem())).collect();
    let opened: Vec<_> = files.iter().map(|file| open::tables(file, &words)).collect();
    choose_code_page(drawings, opened.iter().flatten().flatten());
    let all = LazyCell::new(|| Catalogue::new(drawings));
    let shares = folders.all.iter().zip(folders.sort(files)).zip(folders.sort(drawings));
    for (index, ((folder, own_lists), mut known)) in shares.enumerate().filter(|(_, ((_, own), _))| !own.is_empty()) {
        let files_at = |indices: &[usize]| Vec::from_iter(indices.iter().map(|&index| drawings[index].clone()));
        if known.len() < drawings.len() {
            let own = files_at(&known);
            let borrower = Borrower { place: &folder.place, own: &Catalogue::new(&own), all: &all, folders };
            let tables = own_lists.iter().flat_map(|&list| opened[list].iter().flatten());
            known.extend(BTreeSet::from_iter(tables.flat_map(|table| borrower.drawings(table))));
        }
        let known_files = files_at(&known);
        let catalogue = Catalogue::new(&known_files).within(&folder.place.prefix);
        let is_whole_job = own_lists.len() == 1 && known.is_empty();
        let mut inquiry = Inquiry::new(&folder.answers, findings);
        for list in own_lists {
            let file = &files[list];
            let reader = ListFile { file, catalogue: &catalogue, folder, is_whole_job };
            match &opened[list] {
                Ok(tables) => {
                    for ordered in reader.read(tables, &mut lists.sections, &mut inquiry) {
                        lists.reach[index] = lists.reach[index].max(ordered.reach);
                        lists.add(
                            ordered.into_job(&known, folder.settings.nest.units, unit),
                            file,
                            drawings,
                            &mut inquiry,
                        );
                    }
                }
                Err(_) if may_be_notes(file) => inquiry.findings.push(unused(file)),
                Err(refusal) => inquiry.findings.push(refusal.clone()),
            }
        }
    }
    lists
}

/// Whether the file makes its folder an order. A list that cannot be read does, since it was meant to.
pub fn may_order(file: &InputFile) -> bool {
    let has_header = |table: &Table| table.rows.iter().filter_map(Columns::read).any(|columns| columns.are_whole());
    let is_list = match file.kind() {
        FileKind::TextList | FileKind::Workbook => true,
        FileKind::PlainText => open::tables(file, &HashSet::new()).is_ok_and(|tables| tables.iter().any(has_header)),
        _ => false,
    };
    is_list && titles::purpose(&file.stem()) != Some(Purpose::Stock)
}

/// Whether it is the list of a `rest/`, under its own name.
pub fn is_rest(file: &InputFile) -> bool {
    let tables = || open::tables(file, &HashSet::new()).unwrap_or_default();
    fold(&file.stem()) == LIST_STEM && may_order(file) && tables().iter().any(is_rest_table)
}

/// Excel saves "Unicode text" as plain text, but most such files are notes.
fn may_be_notes(file: &InputFile) -> bool {
    file.kind() == FileKind::PlainText && file.origin != Origin::Named
}

struct ListFile<'a> {
    file: &'a InputFile,
    catalogue: &'a Catalogue<'a>,
    folder: &'a OrderFolder,
    is_whole_job: bool,
}

impl ListFile<'_> {
    /// What each table orders. `shown` gains what review.html shows of them.
    fn read(&self, tables: &[Table], shown: &mut Vec<review::Section>, inquiry: &mut Inquiry) -> Vec<Ordered> {
        let file = self.file;
        let stem = file.stem();
        let name = |table: &Table| {
            table.sheet.as_ref().map_or(file.name.clone(), |sheet| format!("{} (sheet {sheet})", file.name))
        };
        let names: Vec<_> = tables.iter().map(name).collect();
        let by_size =
            |(table, name): (_, &String)| one_row_for_each_size(table, name, self.catalogue, inquiry.findings);
        let by_size: Vec<_> = tables.iter().zip(&names).map(by_size).collect();
        let tables: Vec<_> =
            tables.iter().zip(&by_size).map(|(table, by_size)| by_size.as_ref().unwrap_or(table)).collect();
        let mut unknown = Vec::new();
        let mut views = Views::default();
        let mut is_list = false;
        let mut all = Vec::new();
        let sections: Vec<_> = tables.iter().zip(&names).map(|(table, name)| self.sections(name, table)).collect();
        let filled: Vec<_> = sections.iter().flatten().filter(|section| !section.rows.is_empty()).collect();
        let of_parts = filled.iter().filter(|section| section.purpose == Purpose::Parts);
        let of_parts: Vec<_> = of_parts.map(|section| (section.list, section.columns.clone())).collect();
        let company = match filled.len() {
            1 if self.is_whole_job => Company::Alone,
            _ if of_parts.is_empty() => Company::OtherFiles,
            _ => Company::PartsInFile,
        };
        for ((table, name), sections) in tables.iter().zip(&names).zip(sections) {
            let sheet = table.sheet.as_deref().unwrap_or_default();
            let setting = Setting {
                catalogue: self.catalogue,
                settings: &self.folder.settings,
                stem: &stem,
                sheet,
                company,
                place: &self.folder.place,
            };
            if is_rest_table(table) {
                is_list = true;
                all.push(rest::read(name, table, &setting, inquiry));
                continue;
            }
            inquiry
                .findings
                .extend(table.is_hidden.then(|| Finding::new(SKIPPED, "is hidden, so it was not used").in_file(name)));
            let mut ordered = Ordered::default();
            for section in sections {
                let mut asker = inquiry.open(section.content(), name);
                let reading = rows::read(&section, &setting, &mut asker);
                if matches!(reading, SectionReading::Unknown(_)) {
                    unknown.push((section, setting, reading, asker));
                    continue;
                }
                is_list = true;
                trial::drop_dead_proposals(&section, &setting, &reading, &mut asker);
                if let SectionReading::Parts(parts, view) = reading {
                    ordered.add(parts);
                    views.add(name, view, &asker);
                }
                inquiry.close(asker);
            }
            all.push(ordered);
        }
        if !is_list && may_be_notes(file) {
            inquiry.findings.push(unused(file));
            return all;
        } else if !is_list && unknown.is_empty() {
            inquiry.findings.push(file.finding(NO_HEADER, "has no rows").with_cure("save the list again"));
        }
        for (section, setting, reading, mut asker) in unknown {
            if is_list {
                let beside = of_parts.iter().find(|(list, _)| *list == section.list);
                self.doubt_unknown(&section, beside.map(|(_, columns)| columns), &mut asker)
            } else {
                self.refuse_unknown(&section, &mut asker)
            }
            trial::drop_dead_proposals(&section, &setting, &reading, &mut asker);
            if let SectionReading::Unknown(view) = reading {
                views.add(section.list, view, &asker);
            }
            inquiry.close(asker);
        }
        shown.extend(views.into_sections());
        all
    }

    fn sections<'t>(&self, name: &'t str, table: &'t Table) -> Vec<Section<'t>> {
        let stem = self.file.stem();
        let sheet = table.sheet.as_deref().unwrap_or_default();
        let mut sections = sections(name, table, |cell| !self.catalogue.find(cell).is_empty());
        let is_stock = [&stem, sheet].into_iter().any(|name| titles::purpose(name) == Some(Purpose::Stock));
        let is_sheets = [&stem, sheet].into_iter().any(titles::is_sheets);
        for section in &mut sections {
            let has_names = section.columns.has_names();
            let has_sizes = section.columns.has_sizes();
            section.purpose = match titles::purpose(sheet) {
                _ if may_be_notes(self.file) && !has_names && !has_sizes => Purpose::Unknown,
                _ if is_stock => Purpose::Stock,
                Some(Purpose::Summary) if !(has_names && has_sizes) => Purpose::Summary,
                _ if is_sheets && section.purpose == Purpose::Parts => Purpose::Sheets,
                _ => section.purpose,
            };
        }
        sections
    }

    fn refuse_unknown(&self, section: &Section, asker: &mut Asker) {
        let refusal = section.finding(NO_HEADER, "has no header row that nestd knows, so it was not used");
        let guesses = missing_columns(section, self.catalogue);
        let proposals = guesses.iter().map(|guess| section.propose_columns(&asker.ledger, guess)).collect();
        asker.ask(refusal.with_cure(HEAD_THE_COLUMNS), proposals);
    }

    /// For a table beside one that was read. It is a doubt if it names drawings, or may go on with a cut list.
    fn doubt_unknown(&self, section: &Section, beside: Option<&Columns>, asker: &mut Asker) {
        let Some(first) = section.rows.first() else { return };
        let rows = section.row_numbers(0..section.rows.len());
        let message = format!("a table with no header that nestd knows was not used: {rows}");
        let guesses = missing_columns(section, self.catalogue);
        let has_sizes = self.catalogue.is_empty() && guesses.iter().any(|guess| guess.len() > 3);
        let goes_on = beside.is_some_and(|columns| section.rows.iter().any(|row| columns.fit_a_rectangle(row)));
        if !has_sizes && !goes_on && !names_a_drawing(section, self.catalogue) {
            return asker.findings.push(section.finding(SKIPPED, message));
        }
        let proposals: Vec<_> = guesses.iter().map(|guess| section.propose_columns(&asker.ledger, guess)).collect();
        let doubt = section.finding(SHEET_UNREAD, message).with_cure(HEAD_THE_COLUMNS);
        asker.confirm_or(doubt, &first.text(), format!("The table in {rows} orders nothing"), proposals);
    }
}

/// The words that another code page would spell otherwise.
fn foreign_words(text: &str) -> Vec<String> {
    plain(&fold(text)).split(' ').filter(|word| !word.is_ascii()).map(String::from).collect()
}

/// Names from an old zip were decoded by a guess. The code page in which the lists have more of their words is better.
fn choose_code_page<'a>(drawings: &mut [InputFile], tables: impl Iterator<Item = &'a Table>) {
    let mut legacy: Vec<_> = drawings.iter_mut().filter(|drawing| drawing.raw_name.is_some()).collect();
    let cells = tables.filter(|_| !legacy.is_empty()).flat_map(|table| &table.rows).flat_map(|row| row.filled());
    let listed: HashSet<_> = cells.filter(|cell| !cell.is_ascii()).flat_map(foreign_words).collect();
    let hits = |name: &str| foreign_words(name).iter().filter(|word| listed.contains(*word)).count();
    let mut best: usize = legacy.iter().map(|drawing| hits(&drawing.stem())).sum();
    for page in CodePage::all().filter(|_| !listed.is_empty()) {
        let names: Vec<_> = legacy.iter().map(|drawing| page.decode(drawing.raw_name.as_ref()?)).collect();
        let merit = names.iter().flatten().map(|name| hits(name)).sum();
        if merit > best {
            best = merit;
            legacy
                .iter_mut()
                .zip(names)
                .filter_map(|(drawing, name)| Some((drawing, name?)))
                .for_each(|(drawing, name)| drawing.rename(&name));
        }
    }
}
