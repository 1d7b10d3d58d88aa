//! Finds the column that names the drawings, and the drawing of each row.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::bought::{self, Sign};
use super::catalogue::{Catalogue, without_extension};
use super::headings::Heading;
use super::identity;
use super::naming::{Fit, MOST_COUNTER_DIGITS, Naming, is_counter};
use super::section::Section;
use super::table::ListRow;
use crate::finding::Code;
use crate::order::clues::Clues;
use crate::order::file_name::plain;
use crate::order::files::{fold, folders_of, own_name};
use crate::order::inquiry::{Asker, offer};

const NAMES_UNCLEAR: Code = Code::doubt("name-column-unclear");

/// Of a larger list, only the first assemblies are looked for in the drawings' names.
const MOST_ASSEMBLY_NAMES: usize = 50;

/// One for each row. Rows for which `is_assembly` holds are only matched by their exact names, since an assembly's name
/// is often part of its drawings' names.
pub fn name_rows<'a>(
    section: &mut Section<'a>,
    catalogue: &Catalogue,
    is_assembly: &[bool],
    asker: &mut Asker,
) -> Vec<Naming<'a>> {
    let matcher = Matcher { section, catalogue, is_assembly, skipped: vec![false; is_assembly.len()] };
    let mut columns = matcher.choose_columns(asker);
    if columns.iter().all(|&column| is_counter(section, column)) {
        columns.extend(likely_names(section));
    }
    let mut namings = matcher.match_all(&columns);
    // Where each order has a folder of drawings, a row means the one in that of its own order.
    for (naming, row) in namings.iter_mut().zip(&section.rows).filter(|(naming, _)| naming.drawings.len() > 1) {
        let order = fold(row.under(section.columns.first(Heading::Order)));
        let is_own =
            |drawing: &usize| folders_of(catalogue.name(*drawing)).any(|folder| fold(own_name(folder)) == order);
        if !order.is_empty() && naming.drawings.iter().any(is_own) {
            naming.drawings.retain(is_own);
        }
    }
    // A row without a drawing goes by its first name that says anything.
    for (naming, row) in namings.iter_mut().zip(&section.rows).filter(|(naming, _)| naming.drawings.is_empty()) {
        let filled = columns.iter().copied().filter(|&column| !row.cell(column).is_empty());
        naming.column = filled.min_by_key(|&column| is_short_number(row.cell(column)));
        naming.name = row.under(naming.column);
    }
    if let Some(&column) = columns.first().filter(|&&column| section.columns.heading(column) != Some(Heading::File)) {
        section.columns.set(column, Heading::Name);
    }
    namings
}

/// Where no heading is that of a name, the unknown column with the most different words holds the names.
fn likely_names(section: &Section) -> Option<usize> {
    let is_name = |cell: &&str| cell.starts_with(char::is_alphabetic) && Clues::with_grades(cell) == Clues::default();
    let names = |column: usize| HashSet::<_>::from_iter(section.cells(column).filter(is_name)).len();
    let unknown = (0..section.width()).filter(|&column| section.columns.heading(column).is_none());
    unknown.filter(|&column| 2 * names(column) > section.rows.len()).min_by_key(|&column| Reverse(names(column)))
}

pub fn is_short_number(cell: &str) -> bool {
    cell.len() <= MOST_COUNTER_DIGITS && cell.parse::<f64>().is_ok()
}

struct Matcher<'m, 'a> {
    section: &'m Section<'a>,
    catalogue: &'m Catalogue<'m>,
    is_assembly: &'m [bool],
    /// The rows that may take no drawing.
    skipped: Vec<bool>,
}

impl<'a> Matcher<'_, 'a> {
    /// Every sure match is made before any loose one, so that a loose one cannot take another row's drawing.
    fn match_all(mut self, columns: &[usize]) -> Vec<Naming<'a>> {
        let mut namings = self.match_surely(columns);
        let is_shopping_list = self.is_shopping_list(&namings);
        let is_drawn: Vec<_> = namings.iter().map(|naming| naming.drawings.len() == 1 && !is_shopping_list).collect();
        let signs = bought::signs(self.section, &is_drawn);
        let unsigned = namings.iter().zip(&signs).filter(|(_, sign)| sign.is_none());
        let claimed: HashSet<_> = unsigned.flat_map(|(naming, _)| &naming.drawings).collect();
        // A part that is cut may have a vendor too, so a weak sign gives way to a drawing that no other row wants.
        let lets_go = |(naming, sign): (&Naming, &Option<Sign>)| match (&naming.drawings[..], sign) {
            ([], _) | (_, None) => false,
            ([_], Some(Sign::Priced)) if !is_shopping_list => false,
            ([only], Some(Sign::Suggested | Sign::Implied)) if !is_shopping_list => claimed.contains(only),
            _ => true,
        };
        let have_let_go: Vec<_> = namings.iter().zip(&signs).map(lets_go).collect();
        if have_let_go.contains(&true) {
            self.skipped.clone_from(&have_let_go);
            namings = self.match_surely(columns);
        }
        self.skipped = signs.iter().map(Option::is_some).collect();
        identity::pick_revisions(self.section, self.catalogue, &mut namings);
        identity::separate(self.section, self.catalogue, &mut namings)
            .into_iter()
            .for_each(|row| self.skipped[row] = true);
        identity::match_documents(self.section, self.catalogue, &mut namings, &self.skipped);
        for &column in columns.iter().filter(|_| !self.section.columns.has_sizes()) {
            self.fill(column, Fit::Loose, &mut namings);
        }
        for ((naming, sign), has_let_go) in namings.iter_mut().zip(signs).zip(have_let_go) {
            naming.sign = sign.filter(|sign| naming.drawings.is_empty() || *sign == Sign::Implied);
            naming.has_let_go = has_let_go;
        }
        namings
    }

    fn match_surely(&self, columns: &[usize]) -> Vec<Naming<'a>> {
        let mut namings = vec![Naming::default(); self.section.rows.len()];
        columns.iter().for_each(|&column| self.fill(column, Fit::Sure, &mut namings));
        columns.iter().for_each(|&column| self.fill_by_first_words(column, &mut namings));
        namings
    }

    /// Every row has a vendor or a price, and the few names that fit a drawing do so by chance.
    fn is_shopping_list(&self, namings: &[Naming]) -> bool {
        let columns = [Heading::Vendor, Heading::Price].map(|heading| self.section.columns.all(heading)).concat();
        let is_for_sale =
            |row: &&ListRow| row.filled().count() == 1 || columns.iter().any(|&column| !row.cell(column).is_empty());
        let matched = namings.iter().filter(|naming| !naming.drawings.is_empty()).count();
        2 * matched < namings.len().min(self.catalogue.len()) && self.section.rows.iter().all(is_for_sale)
    }

    /// Matches `Lamp strap, green` and `Lid (clear)`. Where two such names have one start, the rest tells them apart.
    fn fill_by_first_words(&self, column: usize, namings: &mut [Naming<'a>]) {
        let taken: HashSet<_> = namings.iter().flat_map(|naming| naming.drawings.clone()).collect();
        let mut claims = HashMap::<_, Vec<_>>::new();
        for (index, row) in self.section.rows.iter().enumerate() {
            let name = row.cell(column);
            let is_open = namings[index].drawings.is_empty() && !self.skipped[index] && !self.is_assembly[index];
            let ends = [", ", "; ", " - ", " – ", " (", "\n"].iter().flat_map(|mark| name.match_indices(mark));
            let found = ends.filter(|_| is_open).filter_map(|(end, _)| match self.catalogue.find(&name[..end]) {
                [only] if !taken.contains(only) && !is_short_number(&name[..end]) => Some((end, *only)),
                _ => None,
            });
            if let Some((_, drawing)) = found.max() {
                claims.entry(drawing).or_default().push((index, name));
            }
        }
        for (drawing, rows) in claims {
            let fit = if rows.iter().all(|(_, name)| *name == rows[0].1) { Fit::Sure } else { Fit::Loose };
            for (index, name) in rows {
                namings[index] =
                    Naming { name, column: Some(column), drawings: vec![drawing], fit, ..Naming::default() };
            }
        }
    }

    /// The columns that may name a drawing, the likeliest first.
    fn choose_columns(&self, asker: &mut Asker) -> Vec<usize> {
        let (section, columns) = (self.section, &self.section.columns);
        let (counters, items): (Vec<_>, _) =
            columns.all(Heading::Item).into_iter().partition(|&column| is_counter(section, column));
        let named = [columns.all(Heading::File), columns.all(Heading::Name), items].concat();
        let mut ranked: Vec<_> = named.iter().map(|&column| (column, self.matches(column))).collect();
        let hits = |found: &[Vec<usize>]| found.iter().filter(|drawings| !drawings.is_empty()).count();
        ranked.sort_by_cached_key(|(column, found)| {
            let is_file = columns.heading(*column) == Some(Heading::File);
            (!columns.is_answered(*column), hits(found) == 0 || !is_file, Reverse(hits(found)))
        });
        let mut chosen: Vec<_> = ranked.iter().map(|(column, _)| *column).collect();
        if let [(first, found), (second, other), ..] = &ranked[..]
            && columns.heading(*first) != Some(Heading::File)
            && !columns.is_answered(*first)
            && hits(found) == hits(other)
            && found.iter().zip(other).any(|(one, other)| one.len() == 1 && other.len() == 1 && one != other)
        {
            let [one, other] = [first, second].map(|column| section.column_name(*column));
            let message = format!("{one} and {other} name different drawings, and the first was used");
            let doubt = section.finding(NAMES_UNCLEAR, message).with_cure("head the right one File");
            let by = |place, name| offer(place, chosen[place] + 1, format!("Find the drawings by {name}"));
            let place = asker.choose(doubt, "two columns", by(0, one), [by(1, other)]);
            chosen.swap(0, place);
        }
        if ranked.first().is_some_and(|(column, found)| hits(found) > 0 || columns.is_answered(*column)) {
            return chosen;
        }
        // The heading is not known, or is that of an ERP system, which calls a part number "Material".
        let others = (0..section.width())
            .filter(|&column| matches!(columns.heading(column), None | Some(Heading::Material | Heading::Remark)))
            .filter(|&column| !columns.is_answered(column));
        let fits = |&column: &usize| 2 * hits(&self.matches(column)) > section.cells(column).count();
        let mut other = others.filter(|_| !self.catalogue.is_empty()).chain(counters.iter().copied()).find(fits);
        if let Some(column) = other.filter(|&column| !chosen.is_empty() && section.cells(column).all(is_short_number)) {
            let message =
                format!("no part's name is that of a drawing, so they were found by {}", section.column_name(column));
            let doubt = section.finding(NAMES_UNCLEAR, message).with_cure("if that is right, head it File");
            let name = section.column_name(column);
            let used = offer(other, "drawings", format!("The numbers in {name} are those of the drawings"));
            other = asker.choose(
                doubt,
                &name,
                used,
                [offer(None, "rows", format!("The numbers in {name} only count the rows"))],
            );
        }
        chosen.splice(..0, other);
        if chosen.is_empty() { counters } else { chosen }
    }

    /// The drawings of each row, were this the only column.
    fn matches(&self, column: usize) -> Vec<Vec<usize>> {
        let mut namings = vec![Naming::default(); self.section.rows.len()];
        self.fill(column, Fit::Sure, &mut namings);
        namings.into_iter().map(|naming| naming.drawings).collect()
    }

    /// Gives the rows that have no drawing yet those that `column` names, and that no other name has taken.
    fn fill(&self, column: usize, fit: Fit, namings: &mut [Naming<'a>]) {
        let mut taken: HashSet<_> = namings.iter().flat_map(|naming| naming.drawings.clone()).collect();
        let mut open: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, row) in self
            .section
            .rows
            .iter()
            .enumerate()
            .filter(|(index, _)| namings[*index].drawings.is_empty() && !self.skipped[*index])
        {
            open.entry(row.cell(column)).or_default().push(index);
        }
        open.remove("");
        // The longest first: "Long rib" has the better claim to its drawing than "Rib" has.
        let mut open: Vec<_> = open.into_iter().collect();
        open.sort_by_key(|(name, _)| (Reverse(name.len()), *name));
        let mut give = |name, rows: &[usize], drawings: &[usize]| {
            for &row in rows {
                namings[row] =
                    Naming { name, column: Some(column), drawings: drawings.to_vec(), fit, ..Naming::default() };
            }
        };

        let taken_before = taken.clone();
        open.retain(|(name, rows)| {
            let found = self.catalogue.find(name);
            // A row whose first name is empty may well repeat a drawing. One whose first name is unknown is another part.
            let is_free =
                |row: &usize| self.has_one_name(*row) || !found.iter().any(|drawing| taken_before.contains(drawing));
            give(*name, &Vec::from_iter(rows.iter().copied().filter(is_free)), found);
            taken.extend(found);
            found.is_empty()
        });
        let assemblies = self.section.rows.iter().zip(self.is_assembly).filter(|(_, is_assembly)| **is_assembly);
        let shared: Vec<_> = assemblies.map(|(row, _)| row.cell(column)).take(MOST_ASSEMBLY_NAMES).collect();
        for (name, mut rows) in open.into_iter().filter(|_| !self.catalogue.is_empty()) {
            rows.retain(|row| !self.is_assembly[*row]);
            let Some(&first) = rows.first() else { continue };
            let quantities = self.section.columns.all(Heading::Quantity);
            let cells = self.section.rows[first]
                .cells
                .iter()
                .enumerate()
                .filter(|(other, cell)| !quantities.contains(other) && !is_short_number(cell));
            let context = plain(&fold(
                &Vec::from_iter(cells.map(|(_, cell)| cell.as_str()).chain(shared.iter().copied())).join(" "),
            ));
            let context = context.split(' ').map(String::from).collect();
            let find = |name: &str| self.catalogue.decorated().find(without_extension(&fold(name)), &context);
            let mut found = find(name);
            if found.is_empty() && name.contains('\n') {
                found = find(&name.replace(['\n', '\r'], ""));
            }
            let is_distinct = !is_short_number(name);
            let found = found.iter().filter(|found| {
                (found.is_sure || (fit == Fit::Loose && is_distinct)) && !taken.contains(&found.drawing)
            });
            let found: Vec<_> = found.map(|found| found.drawing).collect();
            give(name, &rows, &found);
            taken.extend(found);
        }
    }

    fn has_one_name(&self, row: usize) -> bool {
        let columns = [Heading::File, Heading::Name].into_iter().flat_map(|heading| self.section.columns.all(heading));
        columns.filter(|&column| !self.section.rows[row].cell(column).is_empty()).count() <= 1
    }
}
