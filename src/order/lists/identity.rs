//! Tells apart rows that have one name, by their part numbers or by the models that hold them.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::catalogue::{Catalogue, without_extension};
use super::headings::{self, Heading};
use super::naming::{Fit, Naming, is_counter};
use super::section::Section;
use crate::order::file_name::plain;
use crate::order::files::fold;
use crate::order::revision::{RevisedName, Revision};

/// A part number has at least this many digits.
const LEAST_DIGITS: usize = 3;

/// Gives the rows that lost their drawing to another row.
pub fn separate(section: &Section, catalogue: &Catalogue, namings: &mut [Naming]) -> Vec<usize> {
    let columns = &section.columns;
    let is_number =
        |column: &usize| headings::is_number(section.heading_text(*column)) && !is_counter(section, *column);
    let numbers = [columns.all(Heading::Name), columns.all(Heading::Item)].concat().into_iter().filter(is_number);
    let Some(column) =
        numbers.chain(columns.first(Heading::Document)).find(|&column| section.cells(column).next().is_some())
    else {
        return Vec::new();
    };
    let identity = |row: usize| words_of(section.rows[row].cell(column));
    let names_it = |drawing: usize, row: usize| {
        format!(" {} ", plain(catalogue.name(drawing))).contains(&format!(" {} ", identity(row)))
    };
    // Rows in two materials are never added up, and a File column may well give two parts one drawing.
    let stock = [columns.all(Heading::Material), columns.all(Heading::Thickness)].concat();
    let mut claims = BTreeMap::<_, Vec<_>>::new();
    for (row, naming) in namings.iter_mut().enumerate() {
        let is_by_name = naming.column.is_some_and(|own| own != column && columns.heading(own) != Some(Heading::File));
        if !is_by_name || identity(row).is_empty() {
            continue;
        }
        if let [only] = Vec::from_iter(naming.drawings.iter().copied().filter(|&drawing| names_it(drawing, row)))[..] {
            naming.drawings = vec![only];
        }
        if let [drawing] = naming.drawings[..] {
            claims.entry(drawing).or_default().push(row);
        }
    }
    let mut losers = Vec::new();
    for (drawing, rows) in claims {
        let (named, others): (Vec<_>, Vec<_>) = rows.into_iter().partition(|&row| names_it(drawing, row));
        let mut of_stock = HashMap::<_, HashSet<_>>::new();
        let stock_of = |row: usize| Vec::from_iter(stock.iter().map(|&column| plain(section.rows[row].cell(column))));
        for &row in &others {
            of_stock.entry(stock_of(row)).or_default().insert(identity(row));
        }
        for row in others {
            if !named.is_empty() {
                namings[row] = Naming::default();
                losers.push(row);
            } else if of_stock[&stock_of(row)].len() > 1 {
                namings[row].fit = Fit::Contested;
            } else if has_other_number(catalogue.name(drawing), &identity(row), namings[row].name) {
                namings[row].fit = Fit::Loose;
            }
        }
    }
    losers
}

/// Of several revisions of a row's drawing, takes the one that its Revision cell names.
pub fn pick_revisions(section: &Section, catalogue: &Catalogue, namings: &mut [Naming]) {
    let column = section.columns.first(Heading::Revision);
    for (naming, row) in namings.iter_mut().zip(&section.rows).filter(|(naming, _)| naming.drawings.len() > 1) {
        let wanted = Revision::parse(row.under(column));
        let is_wanted = |&drawing: &usize| {
            wanted.is_some() && RevisedName::of(&words_of(catalogue.name(drawing))).revision == wanted
        };
        if let [only] = Vec::from_iter(naming.drawings.iter().copied().filter(is_wanted))[..] {
            naming.drawings = vec![only];
        }
    }
}

/// A row whose name finds no drawing takes that of its model, if no other row is in that model.
pub fn match_documents<'a>(section: &Section<'a>, catalogue: &Catalogue, namings: &mut [Naming<'a>], skipped: &[bool]) {
    let Some(column) = section.columns.first(Heading::Document) else { return };
    let taken: HashSet<_> = namings.iter().flat_map(|naming| naming.drawings.clone()).collect();
    let mut counts = HashMap::<_, usize>::new();
    section.cells(column).for_each(|document| *counts.entry(document).or_default() += 1);
    for (index, row) in section.rows.iter().enumerate().filter(|(index, _)| !skipped[*index]) {
        let name = row.cell(column);
        let drawings = catalogue.find(name);
        if namings[index].drawings.is_empty()
            && counts.get(name) == Some(&1)
            && !drawings.iter().any(|found| taken.contains(found))
        {
            namings[index] = Naming { name, column: Some(column), drawings: drawings.to_vec(), ..Naming::default() };
        }
    }
}

/// Those of a part number, or of a model's name without its folders.
fn words_of(cell: &str) -> String {
    let name = fold(cell);
    let bare = without_extension(&name);
    plain(if bare == name { bare } else { bare.rsplit('/').next().unwrap_or(bare) })
}

/// Whether the drawing's name has a number as long as the row's part number, which the row does not explain.
fn has_other_number(drawing: &str, identity: &str, name: &str) -> bool {
    let is_number = |word: &&str| word.len() >= LEAST_DIGITS && word.bytes().all(|byte| byte.is_ascii_digit());
    let known = format!("{identity} {}", plain(name));
    let own = plain(drawing.rsplit('/').next().unwrap_or(drawing));
    let mut others = own.split(' ').filter(is_number).filter(|word| !known.split(' ').any(|known| known == *word));
    others.any(|other| identity.split(' ').filter(is_number).any(|number| number.len() == other.len()))
}
