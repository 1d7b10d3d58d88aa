//! `nestd inspect`: the parts that nestd sees in a drawing.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::flags::{SettingsFlags, hide_nesting};
use super::inspect_json::listing;
use super::inspect_order::{self, is_order};
use super::saving::{point_to_review, refuse_to_overwrite, save, save_review};
use super::terminal::{self, CommandResult};
use crate::finding::{self, Finding};
use crate::formats::{FileKind, SVG, is_drawing};
use crate::geometry::Unit;
use crate::order::{AnswerFiles, Answering, DrawingSource, Loaded};
use crate::parts::Part;
use crate::pictures::parts_picture;
use crate::review::Review;
use crate::settings::Settings;
use crate::words::{counted, printable};

#[derive(Debug, clap::Args)]
#[command(mut_args = hide_nesting)]
pub struct InspectArguments {
    #[arg(help = format!("A drawing ({}), or an order: a folder, a zip, a parts list or a job.toml", FileKind::Drawing.endings()))]
    file: PathBuf,
    /// Print JSON in place of a table
    #[arg(long)]
    json: bool,
    /// Draw the parts into this SVG file; for a refused drawing, ring the places at fault
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    draw: Option<PathBuf>,
    /// Write the page on which doubts are answered into this HTML file
    #[arg(long, value_name = "FILE.html")]
    review: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsFlags,
}

pub fn run(InspectArguments { file, json, draw, review: page, settings }: InspectArguments) -> CommandResult {
    let sources = settings.sources();
    let settings = Settings::load(&sources)?;
    for target in draw.iter().chain(&page) {
        refuse_to_overwrite(&file, target)?;
    }
    if is_order(&file) && !is_drawing(&file, &settings.converter) {
        if draw.is_some() {
            return Err("--draw takes one drawing; name a drawing of the order, or use --review".into());
        }
        return inspect_order::run(file, &sources, json, page.as_deref());
    }
    let unit = settings.nest.units;
    let name = file.display().to_string();
    let answers = AnswerFiles::open(&sources.answers, None)?;
    let review = Review::default();
    let source = DrawingSource::alone(&file, &name, &settings);
    let loaded = source.read_answered(&settings, Answering { answers: &answers, review: &review });
    let loaded = loaded.and_then(|loaded| loaded.gated(&settings));
    let own = loaded.as_ref().map_or_else(|refusal| vec![refusal.clone()], |loaded| loaded.findings.clone());
    let findings = finding::ranked([own, answers.unmatched()].concat());
    save_review(page.as_deref(), &review, &file, &findings)?;
    if json {
        terminal::print(&as_json(loaded.as_ref().map_or(&[], |loaded| &loaded.parts), &findings, unit))?;
    }
    let loaded = loaded
        .map_err(|refusal| pictured(refusal, draw.as_deref()))
        .inspect_err(|_| point_to_review(page.as_deref(), &findings))?;
    if let Some(path) = &draw {
        save(path, parts_picture(&loaded.drawing, &loaded.parts, unit).as_bytes())?;
    }
    if !json {
        terminal::print(&as_table(&loaded, unit)?)?;
        findings.iter().for_each(terminal::show);
        point_to_review(page.as_deref(), &findings);
    }
    Ok(terminal::exit_code(&findings))
}

/// The refusal, with where its picture is or how to get it.
fn pictured(refusal: Finding, draw: Option<&Path>) -> Finding {
    match (refusal.svg(), draw) {
        (Some(svg), Some(path)) => {
            save(path, svg.as_bytes()).map_or_else(|fault| fault, |()| refusal.with_picture(path.display().to_string()))
        }
        (Some(_), None) => refusal.with_picture("the place with --draw FILE.svg"),
        (None, _) => refusal,
    }
}

fn svg_path(text: &str) -> Result<PathBuf, String> {
    let is_svg = Path::new(text).extension().is_some_and(|extension| extension.eq_ignore_ascii_case(SVG));
    if is_svg { Ok(text.into()) } else { Err(format!("expected a name that ends in .{SVG}")) }
}

fn as_json(parts: &[Part], findings: &[Finding], unit: Unit) -> String {
    listing(parts.iter().map(|part| (part, json!({ "name": part.name, "quantity": part.quantity }))), findings, unit)
}

fn as_table(loaded: &Loaded, unit: Unit) -> Result<String, std::fmt::Error> {
    let symbol = unit.symbol();
    // A hundredth of a millimetre, or a thousandth of an inch.
    let digits = if unit == Unit::Mm { 2 } else { 3 };
    let (size, area) = (format!("Size ({symbol})"), format!("Area ({symbol}²)"));
    let mut table = format!("Quantity  {size:>20}  {area:>12}  Holes  Slits  Marks  Name\n");
    for part in &loaded.parts {
        let size = format!("{:.digits$} x {:.digits$}", part.shape.bounds().width(), part.shape.bounds().height());
        let (area, holes, marks) = (part.shape.area(), part.shape.holes.len(), part.marks.len() + part.texts.len());
        writeln!(
            table,
            "{:8}  {size:>20}  {area:12.digits$}  {holes:5}  {:5}  {marks:5}  {}",
            part.quantity,
            part.slits.len(),
            printable(&part.name)
        )?;
    }
    let copies = loaded.parts.iter().map(|part| part.quantity).sum();
    writeln!(table, "{} in {}", counted(copies, "part"), counted(loaded.parts.len(), "shape"))?;
    Ok(table)
}
