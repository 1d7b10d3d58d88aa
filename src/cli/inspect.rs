//! `nestd inspect`: the parts that nestd sees in a drawing.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::json;

use super::flags::{SettingsFlags, hide_nesting};
use super::inspect_json::listing;
use super::inspect_order::{self, is_order};
use super::terminal::{self, CommandResult};
use crate::finding::{self, Finding};
use crate::formats::{FileKind, SVG, is_drawing};
use crate::geometry::Unit;
use crate::job::deliver::CANNOT_WRITE;
use crate::order::{Loaded, load};
use crate::pictures::parts_picture;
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
    #[command(flatten)]
    settings: SettingsFlags,
}

pub fn run(InspectArguments { file, json, draw, settings }: InspectArguments) -> CommandResult {
    let sources = settings.sources();
    let settings = Settings::load(&sources)?;
    if is_order(&file) && !is_drawing(&file, &settings.converter) {
        if draw.is_some() {
            return Err("--draw takes one drawing; name a drawing of the order, or nest it and open report.html".into());
        }
        return inspect_order::run(file, &sources, json);
    }
    let (unit, name) = (settings.nest.units, file.display().to_string());
    if let Some(picture) = &draw {
        refuse_to_overwrite(&file, picture)?;
    }
    let save = |path: &Path, svg| {
        std::fs::write(path, svg)
            .map_err(|error| Finding::new(CANNOT_WRITE, format!("cannot write {}: {error}", path.display())))
    };
    let mut loaded = match load(&file, &name, &settings) {
        Ok(loaded) => loaded,
        Err(refused) => {
            let picture = match (refused.svg(), &draw) {
                (Some(svg), Some(path)) => save(path, svg.into()).map(|()| path.display().to_string())?,
                (Some(_), None) => "the place with --draw FILE.svg".into(),
                (None, _) => return Err(refused.into()),
            };
            return Err(refused.with_picture(picture).into());
        }
    };
    loaded.findings = finding::ranked(loaded.findings);
    if let Some(path) = &draw {
        save(path, parts_picture(&loaded.drawing, &loaded.parts, unit))?;
    }
    if json {
        terminal::print(&as_json(&loaded, unit))?;
    } else {
        terminal::print(&as_table(&loaded, unit)?)?;
        loaded.findings.iter().for_each(terminal::show);
    }
    Ok(ExitCode::SUCCESS)
}

pub fn refuse_to_overwrite(source: &Path, target: &Path) -> Result<(), Finding> {
    if target.canonicalize().is_ok_and(|target| source.canonicalize().is_ok_and(|source| source == target)) {
        return Err(Finding::new(CANNOT_WRITE, "is the drawing itself")
            .with_cure("give the new file another name")
            .in_file(target.display().to_string()));
    }
    Ok(())
}

fn svg_path(text: &str) -> Result<PathBuf, String> {
    let is_svg = Path::new(text).extension().is_some_and(|extension| extension.eq_ignore_ascii_case(SVG));
    if is_svg { Ok(text.into()) } else { Err(format!("expected a name that ends in .{SVG}")) }
}

fn as_json(loaded: &Loaded, unit: Unit) -> String {
    let parts = loaded.parts.iter().map(|part| (part, json!({ "name": part.name, "quantity": part.quantity })));
    listing(parts, &loaded.findings, unit)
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
