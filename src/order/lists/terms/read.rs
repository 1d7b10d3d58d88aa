//! Reads the terms of a table's rows. A date and a priority are read with the other cells of their column.

use std::collections::HashMap;

use itertools::Itertools;
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::Terms;
use super::dates::{self, First, WrittenDate};
use super::priorities::{self, HIGH, LOW, NORMAL, URGENT, WrittenPriority};
use crate::finding::Code;
use crate::geometry::Unit;
use crate::order::file_name::plain;
use crate::order::inquiry::{Asker, offer};
use crate::order::lists::assemblies::Assemblies;
use crate::order::lists::headings::Heading;
use crate::order::lists::leftovers::UNCLEAR;
use crate::order::lists::section::Section;
use crate::settings::Settings;

const DUE_UNCLEAR: Code = Code::doubt("due-unclear");
const PRIORITY_UNCLEAR: Code = Code::doubt("priority-unclear");
const PRIORITY_READ: Code = Code::note("priority-read");

/// Numbers from 1 to this are places in a queue. Others may as well be weights.
const LAST_PLACE: i32 = 9;
/// A finding quotes so many cells.
const MOST_QUOTED: usize = 6;

/// The terms of each row of a table.
pub struct TermsReader {
    rows: Vec<Terms>,
}

impl TermsReader {
    /// `parts` are the rows that order something.
    pub fn read(
        section: &Section,
        parts: &[usize],
        assemblies: &Assemblies,
        settings: &Settings,
        asker: &mut Asker,
    ) -> Self {
        let counted = parts.iter().flat_map(|&row| assemblies.above(row).chain([row])).sorted().dedup().collect_vec();
        let column = |heading| Some(Column { section, index: section.columns.first(heading)?, rows: &counted });
        let [order, due, priority] = [Heading::Order, Heading::Due, Heading::Priority].map(column);
        let dates = due.map(|due| due.dates(settings, asker)).unwrap_or_default();
        let levels = priority.map(|priority| priority.priorities(asker)).unwrap_or_default();
        let cell =
            |column: Option<Column<'_>>, row: usize| column.and_then(|column| column.cell(row)).map(String::from);
        let own = |row: usize| {
            let due = cell(due, row).unwrap_or_default();
            let priority = cell(priority, row).and_then(|cell| levels.get(cell.as_str()).copied());
            Terms {
                order: cell(order, row).map(|name| name.split_whitespace().join(" ")),
                due: dates.get(due.as_str()).copied(),
                priority: priority.or((!due.is_empty() && priorities::is_at_once(&due)).then_some(URGENT)),
            }
        };
        let own = (0..section.rows.len()).map(own).collect_vec();
        let inherited = |row: usize| assemblies.above(row).fold(own[row].clone(), |terms, above| terms.or(&own[above]));
        let mut reader = Self { rows: (0..own.len()).map(inherited).collect() };
        reader.doubt_runs(section, parts, asker);
        reader
    }

    pub fn of(&self, row: usize) -> Terms {
        self.rows[row].clone()
    }

    /// People write an order's name once, in the first of its rows.
    fn doubt_runs(&mut self, section: &Section, parts: &[usize], asker: &mut Asker) {
        let (named, open): (Vec<usize>, Vec<usize>) = parts.iter().partition(|&&row| self.rows[row].order.is_some());
        let is_in_runs = named.first().is_some_and(|first| *first == parts[0])
            && open.len() >= named.len()
            && named.iter().map(|&row| &self.rows[row].order).all_unique();
        if !is_in_runs {
            return;
        }
        let rows = section.row_numbers(open);
        let doubt = section.finding(UNCLEAR, format!("the order is empty in {rows}, and was taken from the row above"));
        let above = offer(true, "above", "A row with no order belongs to the order above it");
        let none = offer(false, "none", "A row with no order belongs to none");
        if asker.choose(doubt.with_cure("write the order in every row"), "empty order", above, [none]) {
            for (&above, &row) in parts.iter().tuple_windows() {
                if self.rows[row].order.is_none() {
                    self.rows[row] = self.of(row).or(&self.rows[above]);
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Column<'a> {
    section: &'a Section<'a>,
    index: usize,
    /// The rows whose cells count.
    rows: &'a [usize],
}

impl<'a> Column<'a> {
    fn cell(self, row: usize) -> Option<&'a str> {
        let says_something = |cell: &&str| {
            cell.contains(|c: char| !"-–—/".contains(c)) && !["n a", "none"].contains(&plain(cell).as_str())
        };
        Some(self.section.rows[row].standing(Some(self.index))).filter(says_something)
    }

    fn distinct_cells(self) -> impl Iterator<Item = &'a str> {
        self.rows.iter().filter_map(move |&row| self.cell(row)).unique()
    }

    fn name(self) -> String {
        self.section.column_name(self.index)
    }

    /// The date of each cell that gives one.
    fn dates(self, settings: &Settings, asker: &mut Asker) -> HashMap<&'a str, Date> {
        let today = TimeZone::UTC.to_datetime(Timestamp::now()).date();
        let cells = self.distinct_cells().filter(|cell| !priorities::is_at_once(cell));
        let (written, unread): (Vec<_>, Vec<_>) =
            cells.map(|cell| dates::parse(cell, today).map(|date| (cell, date)).ok_or(cell)).partition_result();
        if !unread.is_empty() {
            let cells = quoted(&unread);
            let message = format!("{} has no date in {cells}, so those parts have no due date", self.name());
            let doubt = self.section.finding(DUE_UNCLEAR, message).with_cure("write a date as 2031-03-20");
            asker.confirm_or(doubt, &cells, format!("The parts with {cells} have no due date"), Vec::new());
        }
        let first = self.day_or_month(&written, settings, asker);
        let date = |written: WrittenDate| match written {
            WrittenDate::Sure { date, .. } => date,
            WrittenDate::TwoWays { day_first, .. } if first == First::Day => day_first,
            WrittenDate::TwoWays { month_first, .. } => month_first,
        };
        written.into_iter().map(|(cell, written)| (cell, date(written))).collect()
    }

    /// Goes by the other cells, or else by a heading such as "Due (dd/mm)", or else asks.
    fn day_or_month(self, written: &[(&str, WrittenDate)], settings: &Settings, asker: &mut Asker) -> First {
        let mut shown = Vec::new();
        let mut open = None;
        for &(cell, date) in written {
            match date {
                WrittenDate::Sure { first, .. } => shown.extend(first),
                WrittenDate::TwoWays { day_first, month_first } => {
                    _ = open.get_or_insert((cell, day_first, month_first))
                }
            }
        }
        let heading = self.section.heading_words(self.index);
        let headed = [("dd mm", First::Day), ("tt mm", First::Day), ("jj mm", First::Day), ("mm dd", First::Month)];
        shown.extend(headed.iter().filter(|(pattern, _)| heading.contains(pattern)).map(|(_, first)| *first));
        let settled = shown.into_iter().all_equal_value().ok();
        let Some((cell, day_first, month_first)) = open.filter(|_| settled.is_none()) else {
            return settled.unwrap_or(First::Day);
        };
        let [day_first, month_first] = [day_first, month_first].map(|date| date.strftime("%-d %B %Y").to_string());
        let by_day = offer(First::Day, "day", format!("The day comes first: {cell} is {day_first}"));
        let by_month = offer(First::Month, "month", format!("The month comes first: {cell} is {month_first}"));
        // Shops that work in inches mostly write the month first.
        let is_in_inches = settings.input.units.is_some_and(|unit| unit.millimetres() == Unit::Inch.millimetres())
            || settings.nest.units == Unit::Inch;
        let ([taken, other], [read, unread]) = match is_in_inches {
            true => ([by_month, by_day], [month_first, day_first]),
            false => ([by_day, by_month], [day_first, month_first]),
        };
        let message = format!("{cell} in {} was read as {read}, but may be {unread}", self.name());
        let doubt = self.section.finding(DUE_UNCLEAR, message).with_cure("write a date as 2031-03-20");
        asker.choose(doubt, "day or month", taken, [other])
    }

    /// The priority of each cell that gives one.
    fn priorities(self, asker: &mut Asker) -> HashMap<&'a str, i32> {
        let mut levels = HashMap::new();
        let mut numbers = Vec::new();
        for cell in self.distinct_cells() {
            match priorities::parse(cell) {
                Some(WrittenPriority::Level(level)) => _ = levels.insert(cell, level),
                Some(WrittenPriority::Number(number)) => numbers.push((cell, number)),
                None => _ = levels.insert(cell, self.doubt_word(cell, asker)),
            }
        }
        levels.extend(self.number_levels(&numbers, asker));
        let by_level = levels.iter().sorted_by_key(|(cell, level)| (std::cmp::Reverse(**level), **cell));
        let mut queue = by_level.dedup_by(|one, other| one.1 == other.1).map(|(cell, _)| *cell).collect_vec();
        if self.has_empty_cells() && !levels.is_empty() && !levels.values().contains(&NORMAL) {
            queue.insert(queue.partition_point(|cell| levels[cell] > NORMAL), "");
        }
        if queue.len() > 1 {
            let message = format!("the parts go first by {} in this order: {}", self.name(), quoted(&queue));
            asker.findings.push(self.section.finding(PRIORITY_READ, message));
        }
        levels
    }

    fn has_empty_cells(self) -> bool {
        self.rows.iter().any(|&row| self.cell(row).is_none())
    }

    fn doubt_word(self, cell: &str, asker: &mut Asker) -> i32 {
        let message = format!("\"{cell}\" in {} was taken as a normal priority", self.name());
        let doubt = self.section.finding(PRIORITY_UNCLEAR, message).with_cure("write urgent, high, normal or low");
        let means = |level| {
            let word = priorities::written(level);
            offer(level, &word, format!("The priority \"{cell}\" is {word}"))
        };
        asker.choose(doubt, cell, means(NORMAL), [URGENT, HIGH, LOW].map(means))
    }

    /// 1 is urgent, 2 high, 3 normal and so on, so that numbers and words of several lists compare.
    fn number_levels(self, numbers: &[(&'a str, i32)], asker: &mut Asker) -> Vec<(&'a str, i32)> {
        let sorted = numbers.iter().map(|(_, number)| *number).sorted().dedup().collect_vec();
        let (Some(&least), Some(&most)) = (sorted.first(), sorted.last()) else { return Vec::new() };
        let are_places = least >= 1 && (most <= LAST_PLACE || usize::try_from(most) == Ok(sorted.len()));
        if !are_places && least == most && !self.has_empty_cells() {
            return Vec::new();
        }
        let mut is_least_first = least >= 1;
        if !are_places && sorted.len() > 1 {
            let first = |is_least: bool| {
                let [first, last] = if is_least { [least, most] } else { [most, least] };
                offer(is_least, if is_least { "least" } else { "most" }, format!("Priority {first} goes before {last}"))
            };
            let taken = if is_least_first { least } else { most };
            let message = format!("{} runs from {least} to {most}, and {taken} was taken to go first", self.name());
            let doubt = self.section.finding(PRIORITY_UNCLEAR, message).with_cure("count from 1, which goes first");
            is_least_first = asker.choose(doubt, "numbers", first(is_least_first), [first(!is_least_first)]);
        }
        let place = |number: i32| match are_places {
            true => number,
            false => sorted.partition_point(|other| *other < number) as i32 + 1,
        };
        // Whoever numbers only some rows means them to go before the others.
        let first_level = if self.has_empty_cells() { URGENT.max(place(most)) } else { URGENT };
        let level = |number: i32| if is_least_first { first_level + 1 - place(number) } else { number };
        numbers.iter().map(|&(cell, number)| (cell, level(number))).collect()
    }
}

fn quoted(cells: &[&str]) -> String {
    let shown =
        cells.iter().take(MOST_QUOTED).map(|cell| if cell.is_empty() { "none".into() } else { format!("\"{cell}\"") });
    shown.chain((cells.len() > MOST_QUOTED).then(|| "and so on".into())).join(", ")
}
