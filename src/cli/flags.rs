//! The flags that change settings.

use std::path::PathBuf;

use clap::ValueEnum;
use itertools::Itertools;

use super::lengths::{Length, Size, gap, side, size};
use crate::cutting::output::Preset;
use crate::nest::stage_names;
use crate::settings::{Angles, Sources};

const HEADING: &str = "Settings";
/// These flags come last, and only in the long help.
const TUNING: &str = "Tuning the search";

#[derive(Debug, clap::Args)]
#[command(next_help_heading = HEADING)]
pub struct SettingsFlags {
    /// Read settings from this TOML file
    #[arg(short, long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Use this profile of the config file
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    /// Take each material's sheets, gap and price from this table, such as materials.csv
    #[arg(long, value_name = "FILE")]
    materials: Option<PathBuf>,
    /// Nest on sheets of this size, such as 3000x1500 or 12x20in; repeat it for a choice [default: 2500x1250mm]
    #[arg(long, value_name = "LENGTHxWIDTH", value_parser = size)]
    sheet: Vec<Size>,
    /// Nest on an open-ended strip or roll of this width, such as 1500 or 60in
    #[arg(long, value_name = "WIDTH", value_parser = side, conflicts_with = "sheet")]
    strip: Option<Length>,
    /// Least gap between two parts [default: 2mm]
    #[arg(long, value_name = "LENGTH", value_parser = gap, allow_negative_numbers = true)]
    spacing: Option<Length>,
    /// Least gap between a part and the stock's edge [default: 5mm]
    #[arg(long, value_name = "LENGTH", value_parser = gap, allow_negative_numbers = true)]
    margin: Option<Length>,
    /// Allowed angles in degrees, such as 0,180, or "free" [default: 0,90,180,270]
    #[arg(long, value_name = "ANGLES", value_parser = angles, allow_hyphen_values = true)]
    rotations: Option<String>,
    /// Time for the whole job, reading and writing included [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = positive)]
    time: Option<f64>,
    /// Write the cut files for this CAM program or machine
    #[arg(long, value_name = "NAME", ignore_case = true)]
    preset: Option<Preset>,
    /// Follow the answers in this file, which review.html saved, or in this folder
    #[arg(long, value_name = "PATH")]
    answers: Vec<PathBuf>,
    /// Refuse a file about which there is a doubt
    #[arg(long)]
    strict: bool,
    /// Set any other key, as in --set nest.mirror=true; `nestd config` shows the keys
    #[arg(long, value_name = "TABLE.KEY=VALUE", value_parser = assignment)]
    set: Vec<String>,
    /// A work budget in place of a time, for the same layout on every run; 1 is about a second of one core
    #[arg(long, help_heading = TUNING, hide_short_help = true, value_name = "UNITS", value_parser = positive, conflicts_with = "time")]
    work: Option<f64>,
    /// Start of the random search [default: 1]
    #[arg(long, help_heading = TUNING, hide_short_help = true, value_name = "NUMBER", value_parser = clap::value_parser!(u64).range(..=i64::MAX as u64))]
    seed: Option<u64>,
    /// Threads to use [default: one for each core]
    #[arg(long, help_heading = TUNING, hide_short_help = true, value_name = "COUNT")]
    threads: Option<u16>,
    /// Stages out of ff, ga, ta and squeeze, joined by + [default: ff+squeeze]
    #[arg(long, help_heading = TUNING, hide_short_help = true, value_name = "STAGES", value_parser = pipeline)]
    pipeline: Option<String>,
}

impl SettingsFlags {
    /// Every flag is short for a `--set`.
    pub fn sources(&self) -> Sources {
        let sheets = self.sheet.iter().map(|Size { length, width }| format!("{{length={length},width={width}}}"));
        let stock = sheets.chain(self.strip.map(|width| format!("{{width={width}}}"))).join(",");
        let float = |number: Option<f64>| number.map(|number| format!("{number:?}"));
        let named = [
            ("stock", (!stock.is_empty()).then(|| format!("[{stock}]"))),
            ("nest.spacing", self.spacing.map(|spacing| spacing.to_string())),
            ("nest.margin", self.margin.map(|margin| margin.to_string())),
            ("nest.rotations", self.rotations.clone()),
            ("nest.time", float(self.time)),
            ("nest.work", float(self.work)),
            ("nest.seed", self.seed.map(|seed| seed.to_string())),
            ("nest.threads", self.threads.map(|threads| threads.to_string())),
            ("nest.pipeline", self.pipeline.clone()),
            ("output.preset", self.preset.and_then(|preset| Some(preset.to_possible_value()?.get_name().into()))),
            ("nest.on_doubt", self.strict.then(|| "refuse".into())),
        ];
        let named = named.into_iter().filter_map(|(key, value)| Some(format!("{key}={}", value?)));
        Sources {
            config: self.config.clone(),
            config_text: None,
            profile: self.profile.clone(),
            flags: named.chain(self.set.iter().cloned()).collect(),
            answers: self.answers.clone(),
            materials: self.materials.clone(),
        }
    }
}

/// Keeps the flags that only matter to a nest out of the help of a command that only reads.
pub fn hide_nesting(flag: clap::Arg) -> clap::Arg {
    let is_for_reading =
        ["config", "profile", "materials", "preset", "answers", "strict", "set"].contains(&flag.get_id().as_str());
    let is_hidden = matches!(flag.get_help_heading(), Some(HEADING | TUNING)) && !is_for_reading;
    flag.hide(is_hidden)
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or("expected a number above 0, such as 2.5")
}

fn angles(text: &str) -> Result<String, &'static str> {
    text.parse::<Angles>().map(|_| text.into()).map_err(|_| "expected angles in degrees, such as 0,180, or \"free\"")
}

fn pipeline(text: &str) -> Result<String, String> {
    let known: Vec<_> = stage_names().collect();
    match text.split(['+', ',']).find(|name| !known.contains(&name.trim().to_lowercase().as_str())) {
        Some(name) => Err(format!("`{name}` is no stage; join any of {} with +", known.join(", "))),
        None => Ok(text.into()),
    }
}

fn assignment(text: &str) -> Result<String, &'static str> {
    if text.contains('=') { Ok(text.into()) } else { Err("expected table.key=value, such as nest.mirror=true") }
}
