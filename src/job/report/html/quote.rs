//! The quote: what each part and each order costs, and what that leaves out.

use std::io::{self, Write};

use itertools::Itertools;

use super::fragments::{chip, material, order_tag};
use super::table::{TableColumn, write_untitled};
use crate::html::escape;
use crate::job::numbering::NumberedPlan;
use crate::job::report::cents::{Amounts, Bill, Cents};
use crate::job::report::{PartEntry, Report};
use crate::words;

/// A part, or the sum of an order or of the job.
struct Row {
    /// As HTML.
    title: String,
    /// Indices into the report's parts.
    parts: Vec<usize>,
    is_sum: bool,
    amounts: Amounts,
}

/// Writes nothing for a job without prices, unless a quote was asked for.
pub fn write(report: &Report, plans: &[NumberedPlan], out: &mut dyn Write) -> io::Result<()> {
    if report.costs.is_none() && !report.is_quote {
        return Ok(());
    }
    writeln!(out, r#"<div class="quote"><h2>Quote</h2>"#)?;
    let cut = Vec::from_iter(plans.iter().filter(|plan| !plan.cut.sheets.is_empty()));
    let gaps = gaps(report, &cut);
    if !gaps.is_empty() {
        let gaps = escape(&gaps.join("; "));
        writeln!(out, r#"<p class="notice warn"><b>There is no total:</b> {gaps}.</p>"#)?;
    }
    if report.costs.is_some() {
        write_rows(report, out)?;
        writeln!(out, "<p><small>{}</small></p>", escape(&method(&cut)))?;
    }
    writeln!(out, "</div>")
}

/// What must be set before the job has a total.
fn gaps(report: &Report, plans: &[&NumberedPlan]) -> Vec<String> {
    let charges_time = plans.iter().any(|plan| plan.batch.cut.hourly_rate.is_some());
    let gap = |plan: &&NumberedPlan| {
        let shares = report.parts[plan.first_part..].iter().find(|part| part.placed > 0)?.shares;
        let for_time = if plan.batch.cut.hourly_rate.is_some() { "cutting speed" } else { "hourly rate" };
        let lacks =
            [("price", shares.material_cost.is_none()), (for_time, charges_time && shares.machine_cost.is_none())];
        let lacks = lacks.iter().filter(|(_, is_lacking)| *is_lacking).map(|(what, _)| what).join(" and no ");
        let name = Some(material(&plan.batch.material, report.units)).filter(|name| !name.is_empty());
        (!lacks.is_empty()).then(|| format!("{} has no {lacks}", name.as_deref().unwrap_or("the stock")))
    };
    plans.iter().filter_map(gap).collect()
}

fn method(plans: &[&NumberedPlan]) -> String {
    let rates = plans.iter().filter_map(|plan| plan.batch.cut.hourly_rate).map(|rate| format!("{rate:.2}"));
    let time = match rates.unique().join(" or ") {
        rates if rates.is_empty() => "Machine time is not in it, as no hourly rate is set.".into(),
        rates => format!("Machine time is an estimate, at {rates} an hour."),
    };
    format!("Material is the stock used, less the offcut that is kept, and is shared by area. {time}")
}

fn rows(report: &Report) -> Vec<Row> {
    let bill = Bill::new(report);
    let row = |title, parts: Vec<usize>, is_sum| Row { title, amounts: bill.of(parts.iter().copied()), parts, is_sum };
    let mut rows = Vec::new();
    for order in report.parts_by_order() {
        if !report.orders.is_empty() {
            rows.push(row(order_tag(&report.parts[order.parts[0]]), order.parts.clone(), true));
        }
        let title = |part: usize| format!("{} {}", chip(report, part), escape(&report.parts[part].name));
        rows.extend(order.parts.iter().map(|&part| row(title(part), vec![part], false)));
    }
    let is_whole = report.refused.is_empty() && report.parts.iter().all(|part| part.missing() == 0);
    let title = if is_whole { "Total" } else { r#"Total <b class="short">without what is missing</b>"# };
    rows.push(row(title.into(), (0..report.parts.len()).collect(), true));
    rows
}

fn write_rows(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let count = |row: &Row, of: fn(&PartEntry) -> usize| row.parts.iter().map(|&part| of(&report.parts[part])).sum();
    let copies = |row: &Row| match [count(row, |part| part.placed), count(row, PartEntry::missing)] {
        [placed, 0_usize] => placed.to_string(),
        [placed, missing] => format!(r#"<b class="short">{missing} missing</b> {placed}"#),
    };
    let time = |row: &Row| {
        let placed = row.parts.iter().map(|&part| &report.parts[part]).filter(|part| part.placed > 0);
        let seconds: Option<f64> = placed.map(|part| Some(part.shares.machine_seconds? * part.placed as f64)).sum();
        seconds.filter(|_| row.amounts.machine.is_some()).map(words::duration).unwrap_or_default()
    };
    // Cents are too coarse for a washer.
    let is_small = report.parts.iter().filter_map(|part| part.shares.unit_cost).any(|cost| cost < 0.5);
    let each = |row: &Row| {
        let cost = report.parts[row.parts[0]].shares.unit_cost.filter(|_| !row.is_sum);
        cost.map(|cost| format!("{cost:.*}", if is_small { 4 } else { 2 })).unwrap_or_default()
    };
    let money = |cents: Option<Cents>| cents.map(|cents| cents.to_string()).unwrap_or_default();
    // Where the cost is the material alone, one column says it.
    let has_two_kinds = report.parts.iter().any(|part| part.shares.material_cost != part.shares.unit_cost);
    let columns: [TableColumn<Row>; _] = [
        ("Part", false, &|_, row| match row.is_sum {
            true => format!(r#"<span class="sum">{}</span>"#, row.title),
            false => row.title.clone(),
        }),
        ("Placed", true, &|_, row| copies(row)),
        ("Material", true, &|_, row| money(row.amounts.material.filter(|_| has_two_kinds))),
        ("Time", true, &|_, row| time(row)),
        ("Machine", true, &|_, row| money(row.amounts.machine)),
        ("Each", true, &|_, row| each(row)),
        ("Cost", true, &|_, row| match row.amounts.total {
            None if count(row, |part| part.placed) > 0 => "not known".into(),
            total => money(total),
        }),
    ];
    write_untitled(&columns, &rows(report), out)
}
