//! How many of which drawing, from which material. `[[part]]` wins over a parts list, and a list over a file's name.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use itertools::Itertools;

use super::files::{InputFile, Inputs, Origin, fold};
use super::folders::{Folders, OrderFolder, Share, Wanted, share_out};
use super::inquiry::{Inquiry, offer};
use super::line::{MAYBE_QUANTITY, NAME_DIFFERS, OrderLine, QuantitySource};
use super::lists::{self, ListEntry, Reach};
use super::part_tables::{merge_readings, names_its_parts, part_tables};
use super::{duplicates, file_name, revised, stock_of_lines};
use crate::finding::{Code, Finding};
use crate::review::Review;
use crate::settings::{PartSettings, Settings};

const ORDERED_TWO_WAYS: Code = Code::error("ordered-two-ways");
const NOT_LISTED: Code = Code::doubt("drawing-not-listed");
const TWO_QUANTITIES: Code = Code::error("name-has-two-quantities");
const ROWS_ADDED: Code = Code::note("rows-added");
const OVERRIDDEN: Code = Code::note("quantity-overridden");
const QUANTITY_ZERO: Code = Code::note("quantity-zero");

/// Of more rows that add up, the printout names the first few.
const MOST_ROWS_NAMED: usize = 6;

/// Whatever is not among the lines is named in a finding. `settings` are those of the job as a whole.
pub fn lines(
    inputs: &Inputs,
    folders: &Folders,
    [mut drawings, lists]: [Vec<InputFile>; 2],
    settings: &Settings,
    review: &Review,
    findings: &mut Vec<Finding>,
) -> Result<Vec<OrderLine>, Finding> {
    let unit = settings.nest.units;
    let tables = part_tables(inputs, folders, &mut drawings, unit, findings)?;
    let mut lists = lists::read(&lists, &mut drawings, folders, unit, findings);
    lists.sections.drain(..).for_each(|section| review.add(section));
    revised::settle(&drawings, &mut lists.listings, folders, findings);
    let shares = share_out(folders, &drawings, tables, &mut lists, findings);
    let mut lines = Vec::new();
    for (folder, share) in folders.all.iter().zip(shares) {
        lines.extend(drawn_lines(folder, share, &mut Inquiry::new(&folder.answers, findings)));
    }
    lines.extend(lists.rectangles.into_iter().map(|(file, rectangle, entry)| OrderLine {
        folder: Arc::clone(folders.of(&file.name)),
        file,
        rectangle: Some(rectangle),
        quantity: entry.quantity.unwrap_or(1),
        source: QuantitySource::PartsList,
        quantity_from: entry.quantity_from.clone(),
        entry,
        table: None,
    }));
    lines.retain(|line| line.rectangle.is_none() || line.quantity > 0);
    for line in lines.iter_mut().filter(|line| line.entry.terms.order.is_none()) {
        line.entry.terms.order.clone_from(&line.folder.name);
    }
    stock_of_lines::settle(&mut lines, settings, &mut Inquiry::new(&folders.all[0].answers, findings));
    Ok(lines)
}

/// The lines of one folder's drawings.
fn drawn_lines(folder: &Arc<OrderFolder>, share: Share, inquiry: &mut Inquiry) -> Vec<OrderLine> {
    let takes_all = !names_its_parts(&folder.settings);
    let line =
        |file, table: Option<&PartSettings>, entry, inquiry: &mut Inquiry| line(folder, file, table, entry, inquiry);
    let mut lines = Vec::new();
    let mut unlisted = HashSet::new();
    for Wanted { file, tables, listing } in share.drawings.values() {
        let tables = merge_readings(tables.clone());
        let is_counted = tables.len() > 1 || tables.iter().any(|table| table.quantity.is_some());
        let entries = if is_counted { &with_common_terms(&listing.entries) } else { &listing.entries };
        let mut rows = add_up(file, entries, inquiry.findings);
        if rows.is_empty() && listing.is_answered {
            continue;
        } else if is_counted {
            if rows.len() > 1 {
                let message = format!("has a quantity in the job file and several rows in {}", rows[0].list_name());
                inquiry.findings.push(file.finding(ORDERED_TWO_WAYS, message).with_cure("keep one"));
                continue;
            }
            let row = rows.pop().unwrap_or_default();
            lines.extend(tables.iter().filter_map(|table| line(file, Some(table), row.clone(), inquiry)));
        } else if !rows.is_empty() || !tables.is_empty() {
            unlisted.extend((rows.is_empty() && takes_all).then_some(&file.path));
            doubt_name(file, &mut rows, inquiry);
            rows.resize(rows.len().max(1), ListEntry::default());
            // The fillers are ordered once for each material, however many orders and dates its rows have.
            let without_fillers = tables.first().map(|table| PartSettings { filler: None, ..table.clone() });
            let mut filled = HashSet::new();
            for row in rows {
                let table = if filled.insert(row.material.key()) { tables.first() } else { without_fillers.as_ref() };
                lines.extend(line(file, table, row, inquiry));
            }
        } else if file.origin == Origin::BesideList {
            continue;
        } else if takes_all || file.origin == Origin::Named {
            lines.extend(line(file, None, ListEntry::default(), inquiry));
            unlisted.insert(&file.path);
        } else if is_wanted_without_table(file, inquiry) {
            lines.extend(line(file, None, ListEntry::default(), inquiry));
        }
    }
    duplicates::drop_copies(&mut lines, inquiry);
    duplicates::doubt_namesakes(&mut lines, inquiry);
    lines.retain(|line| {
        let reach = if line.source == QuantitySource::FileName { Reach::All } else { Reach::Uncounted };
        share.reach < reach || !unlisted.contains(&line.file.path) || is_wanted_without_row(line, inquiry)
    });
    lines
}

fn is_wanted_without_row(line: &OrderLine, inquiry: &mut Inquiry) -> bool {
    let OrderLine { file, quantity, .. } = line;
    let doubt =
        file.finding(NOT_LISTED, format!("has no row in the parts list, and was nested with quantity {quantity}"));
    let cut = offer(true, "cut", format!("Cut {quantity} of {}", file.name));
    let left = offer(false, "not cut", format!("Do not cut {}", file.name));
    inquiry
        .about(file, |asker| asker.choose(doubt.with_cure("add its row, or remove the drawing"), "no row", cut, [left]))
}

fn is_wanted_without_table(file: &InputFile, inquiry: &mut Inquiry) -> bool {
    let doubt = file.finding(NOT_LISTED, "has no [[part]] in the job file, so it was not nested");
    let left = offer(false, "not cut", format!("Do not cut {}", file.name));
    let cut = offer(true, "cut", format!("Cut {} too", file.name));
    inquiry
        .about(file, |asker| asker.choose(doubt.with_cure("add one, or remove the drawing"), "no table", left, [cut]))
}

/// A job file's quantity stands for all rows of a drawing. It has their order if they share one, and their earliest date.
fn with_common_terms(rows: &[ListEntry]) -> Vec<ListEntry> {
    let terms = || rows.iter().map(|row| &row.terms);
    let mut common = rows.to_vec();
    let order = terms().map(|terms| &terms.order).all_equal_value().ok().cloned().flatten();
    let due = terms().filter_map(|terms| terms.due).min();
    let priority = terms().filter_map(|terms| terms.priority).max();
    for row in &mut common {
        (row.terms.order, row.terms.due, row.terms.priority) = (order.clone(), due, priority);
    }
    common
}

/// Joins the rows that differ in nothing but their quantity, as a list by assembly has them.
fn add_up(file: &InputFile, rows: &[ListEntry], findings: &mut Vec<Finding>) -> Vec<ListEntry> {
    let (mut sums, mut of_material) = (Vec::<(ListEntry, usize)>::new(), HashMap::<_, usize>::new());
    let key = |row: &ListEntry| (row.material.key(), row.terms.clone(), row.piece, row.garment_key());
    for row in rows {
        match of_material.get(&key(row)).map(|&index| &mut sums[index]).filter(|(sum, _)| sum.is_like(row)) {
            Some((sum, count)) => {
                sum.quantity = Some(sum.quantity.unwrap_or(1).saturating_add(row.quantity.unwrap_or(1)));
                sum.rows.extend_from_slice(&row.rows);
                *count += 1;
                match (*count).cmp(&MOST_ROWS_NAMED) {
                    Ordering::Less => sum.quantity_from += &format!("; plus {}", row.quantity_from),
                    Ordering::Equal => sum.quantity_from += "; plus further rows",
                    Ordering::Greater => {}
                }
            }
            None => {
                of_material.insert(key(row), sums.len());
                sums.push((row.clone(), 1));
            }
        }
    }
    if sums.len() < rows.len() {
        let message = format!("has {} rows in {}, whose quantities were added", rows.len(), rows[0].list_name());
        findings.push(file.finding(ROWS_ADDED, message));
    }
    sums.into_iter().map(|(sum, _)| sum).collect()
}

/// `lid_x3` with a row of 5 is five, three or fifteen.
fn doubt_name(file: &InputFile, rows: &mut [ListEntry], inquiry: &mut Inquiry) {
    let counted = rows.iter().filter(|row| !row.is_from_rest()).filter_map(|row| row.quantity);
    let Some(listed) = counted.reduce(usize::saturating_add) else { return };
    let found = file_name::quantity(&fold(&file.stem())).ok().flatten().filter(|found| !found.is_doubtful);
    let Some(named) = found.map(|found| found.count).filter(|named| ![0, *named].contains(&listed)) else { return };
    let message = format!("its name says {named}, but it was nested {listed} times, as {} says", rows[0].list_name());
    let doubt = file.finding(NAME_DIFFERS, message).with_cure("take the quantity out of its name, or correct the list");
    let cut = |count: usize, why: &str| offer(count, count, format!("Cut {count} of {}, {why}", file.name));
    let mut others = vec![cut(named, "as its name says"), cut(named.saturating_mul(listed), "the one times the other")];
    // With rows in several materials, it is unknown which of them a new count is for.
    others.truncate(if rows.len() > 1 { 0 } else { 1 + usize::from(named.min(listed) > 1) });
    let subject = format!("{named} named, {listed} listed");
    let count = inquiry.about(file, |asker| asker.choose(doubt, &subject, cut(listed, "as the list says"), others));
    if count != listed {
        rows[0].quantity = Some(count);
        rows[0].quantity_from = "an answer".into();
    }
}

fn line(
    folder: &Arc<OrderFolder>,
    file: &InputFile,
    table: Option<&PartSettings>,
    entry: ListEntry,
    inquiry: &mut Inquiry,
) -> Option<OrderLine> {
    let (quantity, source) = match (table.filter(|table| table.quantity.is_some()), entry.quantity) {
        (Some(table), listed) => {
            if let Some(listed) = listed.filter(|listed| Some(*listed) != table.count()) {
                inquiry
                    .findings
                    .push(file.finding(OVERRIDDEN, format!("the job file's quantity wins over the list's {listed}")));
            }
            (table.count().unwrap_or(1), QuantitySource::JobFile)
        }
        (None, Some(quantity)) => (quantity, QuantitySource::PartsList),
        (None, None) => quantity_from_name(file, inquiry)?,
    };
    let quantity_from = match source {
        QuantitySource::Drawing => "the drawing".into(),
        QuantitySource::FileName => "the file's name".into(),
        QuantitySource::PartsList => entry.quantity_from.clone(),
        QuantitySource::JobFile => "[[part]] in the job file".into(),
    };
    let line = OrderLine {
        folder: Arc::clone(folder),
        file: file.clone(),
        rectangle: None,
        quantity,
        source,
        quantity_from,
        entry,
        table: table.cloned(),
    };
    if quantity == 0 && line.filler() == 0 {
        inquiry.findings.push(file.finding(QUANTITY_ZERO, "has the quantity 0, so it was not nested"));
        return None;
    }
    Some(line)
}

fn quantity_from_name(file: &InputFile, inquiry: &mut Inquiry) -> Option<(usize, QuantitySource)> {
    let stem = file.stem();
    let once = (1, QuantitySource::Drawing);
    let named = |count| offer((count, QuantitySource::FileName), count, format!("Cut {count} of {}", file.name));
    match file_name::quantity(&fold(&stem)) {
        Ok(None) => Some(once),
        Ok(Some(found)) if found.is_doubtful && found.count > 1 => {
            let count = found.count;
            let doubt = file.finding(MAYBE_QUANTITY, format!("the {count} in its name was taken as its quantity"));
            let doubt = doubt
                .with_cure("if that is part of a size or a name, add \"qty\" and the true quantity to the file's name");
            let other = offer(once, "once", format!("The {count} is no quantity: cut {} once", file.name));
            Some(inquiry.about(file, |asker| asker.choose(doubt, &stem, named(count), [other])))
        }
        Ok(Some(found)) => Some((found.count, QuantitySource::FileName)),
        Err([one, other]) => {
            let refusal = file.finding(TWO_QUANTITIES, format!("its name gives two quantities, {one} and {other}"));
            let offers = vec![named(one), named(other)];
            inquiry
                .about(file, |asker| asker.refuse(refusal.with_cure("rename it, or add a parts list"), &stem, offers))
        }
    }
}
