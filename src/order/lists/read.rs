//! Reads the parts lists of a job.

use std::collections::HashSet;

use super::catalogue::Catalogue;
use super::columns::Columns;
use super::guesses::missing_columns;
use super::listings::Lists;
use super::ordered::Ordered;
use super::purpose::{Company, SKIPPED, names_a_drawing};
use super::rows::{self, SectionReading, Setting};
use super::section::{Purpose, Section};
use super::sections::sections;
use super::table::Table;
use super::view::Views;
use super::{open, titles, trial};
use crate::finding::{Code, Finding};
use crate::formats::FileKind;
use crate::order::file_name::plain;
use crate::order::files::{CodePage, InputFile, Origin, fold, unused};
use crate::order::inquiry::{Asker, Inquiry};
use crate::settings::Settings;

const NO_HEADER: Code = Code::error("list-without-header");
const SHEET_UNREAD: Code = Code::doubt("worksheet-unread");
const HEAD_THE_COLUMNS: &str = "head one column File and another Quantity, or say in review.html what the columns are";

/// Corrects the names of `drawings` that a list shows to be in another code page.
pub fn read(files: &[InputFile], drawings: &mut [InputFile], settings: &Settings, inquiry: &mut Inquiry) -> Lists {
    let mut lists = Lists::new(drawings.len());
    if files.is_empty() {
        return lists;
    }
    let words = drawings.iter().flat_map(|drawing| foreign_words(&drawing.stem())).collect();
    let opened: Vec<_> = files.iter().map(|file| open::tables(file, &words)).collect();
    choose_code_page(drawings, opened.iter().flatten().flatten());
    let catalogue = Catalogue::new(drawings);
    let is_whole_job = files.len() == 1 && drawings.is_empty();
    for (file, tables) in files.iter().zip(opened) {
        match tables {
            Ok(tables) => ListFile { file, drawings, catalogue: &catalogue, settings, is_whole_job }
                .read(&tables, &mut lists, inquiry),
            Err(_) if may_be_notes(file) => inquiry.findings.push(unused(file)),
            Err(refusal) => inquiry.findings.push(refusal),
        }
    }
    lists
}

/// Excel saves "Unicode text" as plain text, but most such files are notes.
fn may_be_notes(file: &InputFile) -> bool {
    file.kind() == FileKind::PlainText && file.origin != Origin::Named
}

struct ListFile<'a> {
    file: &'a InputFile,
    drawings: &'a [InputFile],
    catalogue: &'a Catalogue<'a>,
    settings: &'a Settings,
    is_whole_job: bool,
}

impl ListFile<'_> {
    fn read(&self, tables: &[Table], lists: &mut Lists, inquiry: &mut Inquiry) {
        let file = self.file;
        let stem = file.stem();
        let name = |table: &Table| {
            table.sheet.as_ref().map_or(file.name.clone(), |sheet| format!("{} (sheet {sheet})", file.name))
        };
        let names: Vec<_> = tables.iter().map(name).collect();
        let mut unknown = Vec::new();
        let mut views = Views::default();
        let mut is_list = false;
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
            let setting = Setting { catalogue: self.catalogue, settings: self.settings, stem: &stem, sheet, company };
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
            lists.add(ordered, file, self.drawings, inquiry);
        }
        if !is_list && may_be_notes(file) {
            return inquiry.findings.push(unused(file));
        } else if !is_list && unknown.is_empty() {
            return inquiry.findings.push(file.finding(NO_HEADER, "has no rows").with_cure("save the list again"));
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
        lists.sections.extend(views.into_sections());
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
