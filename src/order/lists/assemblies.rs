//! The tree of an indented bill of materials, in which an assembly's quantity multiplies its parts'.

use std::collections::{HashMap, HashSet};

use super::cells;
use super::headings::Heading;
use super::naming::Naming;
use super::section::Section;
use crate::finding::Code;
use crate::order::inquiry::{Asker, offer};

const ASSEMBLY_DRAWN: Code = Code::doubt("assembly-has-drawing");

/// A name that is set in by less was only typed carelessly.
const LEAST_INDENT: usize = 2;
/// Deeper item numbers are cut off here, which keeps the work for each row small.
const MOST_DEPTH: usize = 50;

/// As English and German spreadsheets shorten them.
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar Mrz Mär", "Apr", "May Mai", "Jun", "Jul", "Aug", "Sep", "Oct Okt", "Nov", "Dec Dez"];

pub struct Assemblies {
    /// For each row, the row of the assembly that it is part of.
    pub parents: Vec<Option<usize>>,
    /// The column of levels or item numbers that shows the tree. Without one, only the spaces before the names do.
    pub column: Option<usize>,
    /// The rows whose item number puts them in an assembly that the list does not have.
    pub orphans: HashSet<usize>,
}

impl Assemblies {
    /// Goes by a Level column, or else by item numbers such as 2.1, or else by indented names.
    pub fn find(section: &Section) -> Self {
        let columns = &section.columns;
        let numbered = [columns.all(Heading::Level), columns.all(Heading::Item)].concat();
        let named = [Heading::Name, Heading::File, Heading::Item].into_iter().flat_map(|heading| columns.all(heading));
        let tree = |parents, column| Self { parents, column, orphans: HashSet::new() };
        (numbered.iter().map(|&column| by_number(section, column)))
            .chain(columns.first(Heading::Level).map(|column| tree(by_level(section, column), Some(column))))
            .chain(named.map(|column| tree(by_indent(section, column), None)))
            .find(|tree| tree.parents.iter().any(Option::is_some))
            .unwrap_or_else(|| tree(vec![None; section.rows.len()], None))
    }

    /// Doubts the rows that have parts below them and are parts themselves. Spaces before a name are weak evidence:
    /// below a part that has a drawing, or in a cut list, they make no assembly.
    pub fn doubt_drawn(&mut self, section: &Section, namings: &[Naming], asker: &mut Asker) {
        let has_drawings = namings.iter().any(|naming| !naming.drawings.is_empty());
        let is_by_indent = self.column.is_none();
        let mut decide = |parent: usize| {
            let row = section.rows[parent];
            let quantity = row.under(section.columns.first(Heading::Quantity));
            if is_by_indent && cells::quantity(quantity) == Ok(1) {
                return false;
            }
            let reading =
                if is_by_indent { "is nested, and multiplies nothing" } else { "multiplies them, and is nested too" };
            let message = format!("row {} is a part with other parts below it; it {reading}", row.number);
            let doubt =
                section.finding(ASSEMBLY_DRAWN, message).with_cure("if it is an assembly, remove its drawing or size");
            let name = namings[parent].name;
            let multiplies = offer(true, "multiplies", format!("Cut {name}, and the rows below it once for each"));
            let alone = offer(false, "alone", format!("Cut {name}, and the rows below it as they stand"));
            let [taken, other] = if is_by_indent { [alone, multiplies] } else { [multiplies, alone] };
            asker.choose(doubt, name, taken, [other])
        };
        let mut decided = HashMap::new();
        for (row, link) in self.parents.iter_mut().enumerate() {
            let Some(parent) = *link else { continue };
            let has_size = !has_drawings
                && section.columns.sides().is_some_and(|[length, _]| !section.rows[parent].cell(length).is_empty());
            if has_size || !(namings[parent].drawings.is_empty() || namings[row].drawings.is_empty()) {
                *link = link.filter(|_| *decided.entry(parent).or_insert_with(|| decide(parent)));
            }
        }
    }

    /// For each row, whether other rows are part of it.
    pub fn have_parts(&self) -> Vec<bool> {
        let mut have_parts = vec![false; self.parents.len()];
        self.parents.iter().flatten().for_each(|&parent| have_parts[parent] = true);
        have_parts
    }

    /// From the row's own assembly upwards.
    pub fn above(&self, row: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[row], |&parent| self.parents[parent])
    }
}

/// Item 2.1 is part of item 2, wherever that stands: a list may be sorted by anything.
fn by_number(section: &Section, column: usize) -> Assemblies {
    let mut paths = Vec::new();
    let mut last = Vec::new();
    for row in &section.rows {
        let path = restored(row.cell(column), &last).or_else(|| path(row.cell(column))).unwrap_or_default();
        if !path.is_empty() {
            last.clone_from(&path);
        }
        paths.push(path);
    }
    // Where a number is used twice, the nearest row above is meant.
    let mut rows: HashMap<_, _> = paths.iter().enumerate().rev().map(|(row, path)| (&path[..], row)).collect();
    let mut tree = Assemblies { parents: Vec::new(), column: Some(column), orphans: HashSet::new() };
    for (row, path) in paths.iter().enumerate() {
        rows.insert(path, row);
        let parent = (1..path.len()).rev().find_map(|end| rows.get(&path[..end]).copied());
        tree.orphans.extend(parent.filter(|&parent| paths[parent].len() + 1 < path.len()).map(|_| row));
        tree.parents.push(parent);
    }
    tree
}

fn path(cell: &str) -> Option<Vec<u32>> {
    if cell.contains("E+") {
        return path(&cell.replace(',', ".").parse::<f64>().ok()?.to_string());
    }
    let steps = cell.trim_end_matches('.').split(['.', ',', '-', ':', '/']).take(MOST_DEPTH);
    let mut steps: Vec<u32> = steps.map(|step| step.trim().parse().ok()).collect::<Option<_>>()?;
    // 2.0 is item 2.
    while steps.len() > 1 && steps.pop_if(|step| *step == 0).is_some() {}
    Some(steps)
}

/// The item number that a spreadsheet spoilt, if it is one that may follow `last`. The number 1.10 becomes 1.1, and
/// where dates have points, 1.2 becomes the first of February and 1.2.3 that day of 2003.
fn restored(cell: &str, last: &[u32]) -> Option<Vec<u32>> {
    let month = |name: &str| MONTHS.iter().zip(1..).find(|(names, _)| names.split(' ').any(|known| known == name));
    let named = cell.split_once(['.', '-']).and_then(|(day, name)| Some([day.parse().ok()?, month(name.trim())?.1]));
    let candidates = match (named, path(cell).as_deref()) {
        (Some([day, month]), _) => vec![vec![day, month], vec![month, day]],
        (_, Some(&[year @ 1900..=2100, month, day] | &[day, month, year @ 1900..=2100])) => {
            vec![vec![day, month, year % 100], vec![month, day, year % 100], vec![day, month], vec![month, day]]
        }
        (_, Some(&[assembly, item])) => [10, 100].map(|zeros| vec![assembly, item.saturating_mul(zeros)]).into(),
        _ => return None,
    };
    let follows = |path: &Vec<u32>| {
        let (own, assembly) = path.split_last().unwrap_or((&0, &[]));
        last.starts_with(assembly) && last.get(assembly.len()).unwrap_or(&0).checked_add(1) == Some(*own)
    };
    candidates.into_iter().find(follows)
}

/// Takes `2`, and `..2` as ERP systems write it.
fn by_level(section: &Section, column: usize) -> Vec<Option<usize>> {
    by_depth(
        section.rows.iter().map(|row| row.cell(column).trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()),
        1,
    )
}

fn by_indent(section: &Section, column: usize) -> Vec<Option<usize>> {
    let depths = section.rows.iter().map(|row| (!row.cell(column).is_empty()).then(|| row.indents[column].into()));
    by_depth(depths, LEAST_INDENT)
}

/// A row is part of the nearest one above it that is less deep by `step` or more.
fn by_depth(depths: impl Iterator<Item = Option<usize>>, step: usize) -> Vec<Option<usize>> {
    let mut open: Vec<(usize, usize)> = Vec::new();
    let parent = |(row, depth): (usize, Option<usize>)| {
        let depth = depth?;
        while open.pop_if(|(_, above)| above.saturating_add(step) > depth).is_some() {}
        open.truncate(MOST_DEPTH);
        let parent = open.last().map(|(row, _)| *row);
        open.push((row, depth));
        parent
    };
    depths.enumerate().map(parent).collect()
}
