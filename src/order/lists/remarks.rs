//! Lines of text above, among and below the rows, which may give a number of sets or a material.

use super::cells;
use super::headings::{self, Heading};
use super::purpose::SKIPPED;
use super::section::Section;
use super::table::ListRow;
use crate::geometry::Unit;
use crate::order::clues::Clues;
use crate::order::file_name::plain;
use crate::order::files::IGNORED_TEXT;
use crate::order::inquiry::{Asker, offer};
use crate::order::material::Material;
use crate::order::named_stock::NamedStock;

/// Words of a title block that multiply the whole list.
const MULTIPLIERS: [&str; 10] =
    ["sets", "units", "kits", "assemblies", "times", "lot", "satz", "sätze", "losgröße", "x"];

/// What a person has said that a list's remarks mean. Unasked, they change nothing.
pub struct Remarks {
    pub sets: usize,
    /// Each line that names a material, by its index, and the material of the rows below it.
    materials: Vec<(usize, Material)>,
}

impl Remarks {
    /// `among_rows` are the indices of the remarks. They may give a material only where no column does.
    pub fn read(section: &Section, among_rows: &[usize], job: Unit, asker: &mut Asker) -> Self {
        let mut remarks = Self { sets: 1, materials: Vec::new() };
        if let Some((row, sets)) = section.outside.iter().find_map(|row| Some((row, sets(row)?))) {
            remarks.ask_sets(section, row, sets, asker);
        }
        let columns =
            [Heading::Material, Heading::Thickness, Heading::Gauge].map(|heading| section.columns.all(heading));
        let has_materials = columns.concat().into_iter().any(|column| section.cells(column).next().is_some());
        let mut skipped = Vec::new();
        for &index in among_rows {
            let row = section.rows[index];
            let text = row.text();
            if let Some(sets) = sets(row) {
                remarks.ask_sets(section, row, sets, asker);
            } else if !has_materials && Clues::with_grades(&text) != Clues::default() {
                let named = Some(NamedStock::of_file(&text).to_material(job)).filter(Material::is_stated);
                let named = named.unwrap_or_else(|| Material::new(&text, None));
                let message = format!("row {} (\"{text}\") may give a material, and was not used", row.number);
                let doubt = section.finding(IGNORED_TEXT, message).with_cure("say it in a column");
                let ignored = offer(Material::default(), "remark", format!("\"{text}\" is only a remark"));
                let label = format!("Cut the rows below \"{text}\" from {}", named.label(job));
                remarks.materials.push((index, asker.choose(doubt, &text, ignored, [offer(named, "material", label)])));
            } else {
                skipped.push(index);
            }
        }
        if let Some(&first) = skipped.first() {
            let message = format!(
                "text such as \"{}\" orders nothing: {}",
                section.rows[first].text(),
                section.row_numbers(skipped)
            );
            asker.findings.push(section.finding(SKIPPED, message));
        }
        remarks
    }

    pub fn material_of(&self, row: usize) -> Option<&Material> {
        self.materials[..self.materials.partition_point(|(index, _)| *index < row)].last().map(|(_, material)| material)
    }

    fn ask_sets(&mut self, section: &Section, row: &ListRow, sets: usize, asker: &mut Asker) {
        let text = row.text();
        let message = format!("row {} (\"{text}\") may multiply the quantities, and was not used", row.number);
        let doubt =
            section.finding(IGNORED_TEXT, message).with_cure("give each row its full quantity, and remove that line");
        let once = offer(1, "remark", "Cut the quantities as they stand");
        let factor =
            asker.choose(doubt, &text, once, [offer(sets, "sets", format!("Cut {sets} times every quantity"))]);
        self.sets = self.sets.saturating_mul(factor);
    }
}

/// The number of a line such as "Make 4 sets".
fn sets(row: &ListRow) -> Option<usize> {
    let words = plain(&row.text().replace('×', " x "));
    let words: Vec<_> = words.split(' ').collect();
    let count = |at: Option<usize>| words.get(at?)?.parse::<usize>().ok().filter(|count| *count > 1);
    let beside = |(at, word): (usize, &&str)| {
        let before = count(at.checked_sub(1));
        let after = count(Some(at + 1));
        let is_quantity = word.len() > 2 && headings::exact(word) == Some(Heading::Quantity);
        // 2500 x 1250 is a size.
        let found = if *word == "x" { before.xor(after) } else { after.or(before) };
        found.filter(|_| is_quantity || MULTIPLIERS.contains(word))
    };
    words.iter().enumerate().find_map(beside).filter(|_| !words.iter().any(|word| cells::is_total(word)))
}
