//! Reads back a folder that nestd published. It may have been changed on the share, so nothing in it is trusted.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::io::{BufReader, Read};
use std::os::unix::fs::MetadataExt;

use serde::{Deserialize, Deserializer, Serialize};

use super::folder::Folder;
use super::remnant::{RackPath, shelf_of};
use crate::geometry::Unit;
use crate::job::names::{
    CHECK_FIRST, CUTS_CSV, DOUBTS, FOLDERS, LABELS_HTML, PARTS_CSV, REFUSED, REPORT_HTML, REPORT_JSON, REVIEW_HTML,
    is_rest,
};
use crate::nest::Direction;
use crate::order::{Material, is_own_table};

pub const ERROR_FILE: &str = "error.txt";
/// How every `error.txt` begins.
pub const ERROR_OPENING: &str = "The job \"";
/// How its last line begins. The path of the job's inbox follows.
pub const INBOX_LINE: &str = "The inbox of this job: ";
/// How the line before that begins. The ticket's id follows.
pub const ID_LINE: &str = "The number of this job: ";
/// Holds the files that were dropped.
pub const INPUT: &str = "input";
/// Holds people's files that the job did not read, such as a drawing that a newer one took the place of.
pub const SET_ASIDE: &str = "set-aside";
/// Marks a result that was nested again with answers.
pub const REPLACED_FILE: &str = "replaced.txt";
/// Holds the remnants that a job took from the rack.
pub const STOCK_USED: &str = "stock-used";
/// Marks a result whose offcuts have gone onto the rack.
pub const CUT_FILE: &str = "cut.txt";

/// Several times the report of the largest job.
const MAX_REPORT_BYTES: u64 = 100 << 20;

/// The fields of `report.json` that the hot folder needs.
#[derive(Deserialize)]
pub struct StoredReport {
    pub job: String,
    /// The ticket's id. Release 0.1 and `nestd nest` write none.
    #[serde(default)]
    pub id: String,
    #[serde(default, rename = "quote")]
    pub is_quote: bool,
    pub profile: Option<String>,
    units: Unit,
    density: f64,
    part_weight: Option<f64>,
    stock_weight: Option<f64>,
    cost: Option<f64>,
    pub parts: Vec<StoredPart>,
    pub sheets: Vec<StoredSheet>,
    #[serde(default)]
    pub left_out: Vec<StoredLeftOut>,
    #[serde(default)]
    pub doubts: usize,
    /// Only a name that nestd gives is taken, since this becomes part of a path.
    #[serde(default, deserialize_with = "rest_name")]
    pub rest: Option<String>,
}

#[derive(Deserialize)]
pub struct StoredPart {
    pub order: Option<String>,
    pub due: Option<String>,
    material: Option<String>,
    thickness: Option<f64>,
    profile: Option<String>,
}

#[derive(Deserialize)]
pub struct StoredSheet {
    #[serde(default)]
    size: [f64; 2],
    #[serde(default)]
    used_length: f64,
    #[serde(default)]
    direction: Direction,
    dxf: String,
    svg: String,
    hpgl: Option<String>,
    thickness: Option<f64>,
    stock: StoredStock,
    offcut: Option<StoredOffcut>,
    pub placements: Vec<StoredPlacement>,
}

#[derive(Deserialize)]
pub struct StoredPlacement {
    pub part: usize,
}

#[derive(Deserialize)]
pub struct StoredLeftOut {
    pub part: usize,
    pub count: usize,
    pub reason: String,
}

#[derive(Deserialize)]
struct StoredStock {
    #[serde(default)]
    kind: String,
    name: Option<String>,
}

#[derive(Deserialize)]
struct StoredOffcut {
    file: String,
}

/// For `history.csv` and `status.json`. Weights are in kg.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JobFigures {
    pub materials: Vec<String>,
    pub parts: usize,
    pub sheets: usize,
    pub density: f64,
    pub part_weight: Option<f64>,
    pub stock_weight: Option<f64>,
    pub cost: Option<f64>,
}

impl StoredReport {
    /// `None` if the folder holds no whole report.
    pub fn read(folder: &Folder) -> Option<Self> {
        let file = folder.file(REPORT_JSON).ok()?;
        let metadata = file.metadata().ok().filter(|metadata| metadata.nlink() == 1)?;
        let mut report: Self = serde_json::from_reader(BufReader::new(file.take(MAX_REPORT_BYTES))).ok()?;
        if !is_id(&report.id) {
            // Moving a file keeps these, and so does copying it with a file manager.
            report.id = format!("{:x}-{:x}-{:x}", metadata.len(), metadata.mtime(), metadata.mtime_nsec());
            let first = report.parts.first().and_then(|part| part.profile.clone());
            let common = first.filter(|first| report.parts.iter().all(|part| part.profile.as_ref() == Some(first)));
            report.profile = report.profile.or(common);
        }
        Some(report)
    }

    pub fn figures(&self, parts: usize) -> JobFigures {
        let mut materials: Vec<_> =
            self.sheets.iter().filter_map(|sheet| Some(shelf_of(&self.material(sheet)?, self.units))).collect();
        materials.dedup();
        materials.retain(|material| !material.is_empty());
        let Self { density, part_weight, stock_weight, cost, .. } = *self;
        JobFigures { materials, parts, sheets: self.sheets.len(), density, part_weight, stock_weight, cost }
    }

    /// Each offcut's file within the result, and the shelf that it belongs on.
    ///
    /// A job may bring stock of its own. `is_usual` says whether a profile's stock has this thickness, in mm.
    pub fn offcuts(&self, is_usual: impl Fn(Option<&str>, f64) -> bool) -> Vec<(&str, String)> {
        let shelf = |sheet: &StoredSheet| {
            let mut material = self.material(sheet)?;
            let is_unusual = |own: &f64| !is_usual(material.profile.as_deref(), own * self.units.millimetres());
            material.thickness = material.thickness.or(sheet.thickness.filter(is_unusual));
            Some(shelf_of(&material, self.units))
        };
        self.sheets.iter().filter_map(|sheet| Some((sheet.offcut.as_ref()?.file.as_str(), shelf(sheet)?))).collect()
    }

    /// That of its parts, for which the job was offered the rack. The sheet's own has the stock's thickness too.
    fn material(&self, sheet: &StoredSheet) -> Option<Material> {
        self.parts.get(sheet.placements.first()?.part).map(StoredPart::material)
    }

    /// What the rack calls the part's material. It is empty if the job names none.
    pub fn material_name(&self, part: &StoredPart) -> String {
        shelf_of(&part.material(), self.units)
    }

    /// The name of its rest, if `result` no longer holds that. It has then most likely been dropped as a job.
    pub fn rest_taken_out(&self, result: &Folder) -> Option<&str> {
        self.rest.as_deref().filter(|rest| !result.is_folder(rest).unwrap_or(true))
    }

    /// Where the job's remnants lay on the rack.
    pub fn remnants(&self) -> Vec<RackPath> {
        self.sheets.iter().filter_map(|sheet| RackPath::parse(sheet.stock.name.as_deref()?)).collect()
    }
}

impl StoredPart {
    fn material(&self) -> Material {
        let stated = Material::new(self.material.as_deref().unwrap_or_default(), self.thickness);
        Material { profile: self.profile.clone(), ..stated }
    }
}

impl StoredSheet {
    /// The share of a new sheet's length that the layout takes. `None` for a strip or a remnant.
    pub fn used_share(&self) -> Option<f64> {
        let length = self.direction.arrange((self.size[0], self.size[1]).into()).x;
        (self.stock.kind == "sheet" && length > 0.0).then(|| (self.used_length / length).clamp(0.0, 1.0))
    }
}

fn rest_name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    Ok(Option::<String>::deserialize(deserializer)?.filter(|name| is_rest(name)))
}

/// An id becomes part of a file's name.
pub fn is_id(text: &str) -> bool {
    (1..=40).contains(&text.len()) && text.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
}

/// A folder from `outbox/`, `failed/` or `cut/`.
pub struct EarlierAnswer {
    /// `None` for a job that failed.
    pub report: Option<StoredReport>,
    /// `None` for a job that failed under release 0.2 or earlier.
    pub id: Option<String>,
    pub profile: Option<String>,
    /// The entries that nestd wrote, as opposed to those that were dropped.
    written: HashSet<String>,
}

impl EarlierAnswer {
    /// `None` for any other folder.
    pub fn read(folder: &Folder) -> Option<Self> {
        let report = StoredReport::read(folder);
        let error_text = folder.read(ERROR_FILE, MAX_REPORT_BYTES).ok();
        let error_text = error_text.and_then(|bytes| String::from_utf8(bytes).ok());
        let error_text = error_text.filter(|text| text.trim_start_matches('\u{feff}').starts_with(ERROR_OPENING));
        let mut written = HashSet::from([SET_ASIDE, REPLACED_FILE, REVIEW_HTML].map(String::from));
        written.extend(error_text.iter().map(|_| ERROR_FILE.into()));
        if let Some(report) = report {
            // A parts list that was put on top of the result may have the name of its table.
            let tables = [PARTS_CSV[0], CUTS_CSV].into_iter().filter(|name| folder.file(name).is_ok_and(is_own_table));
            written.extend(tables.map(String::from));
            let fixed = [REPORT_JSON, REPORT_HTML, LABELS_HTML[0], CHECK_FIRST, STOCK_USED, CUT_FILE]
                .into_iter()
                .chain(FOLDERS);
            let cut_files = report
                .sheets
                .iter()
                .flat_map(|sheet| [sheet.dxf.as_str(), &sheet.svg].into_iter().chain(sheet.hpgl.as_deref()));
            written.extend(fixed.chain(cut_files).chain(report.rest.as_deref()).map(String::from));
            return Some(Self {
                id: Some(report.id.clone()),
                profile: report.profile.clone(),
                report: Some(report),
                written,
            });
        }
        let text = error_text?;
        written.extend([REFUSED, DOUBTS].map(String::from));
        let line = |start| text.lines().rev().find_map(|line| line.strip_prefix(start));
        let profile = line(INBOX_LINE).and_then(|path| path.split_once('/')).map(|(_, profile)| profile.to_owned());
        Some(Self { report: None, id: line(ID_LINE).filter(|id| is_id(id)).map(String::from), profile, written })
    }

    /// False for what `nestd nest` wrote.
    pub fn is_from_hot_folder(&self, folder: &Folder) -> bool {
        self.report.is_none() || folder.is_folder(INPUT).unwrap_or(false)
    }

    /// The entry of `folder` that holds the order. `dropped` are the entries that nestd did not write.
    pub fn order_folder(&self, folder: &Folder, dropped: &[OsString]) -> Option<OsString> {
        let name = match (&self.report, dropped) {
            (Some(_), _) => INPUT.into(),
            (None, [only]) => only.clone(),
            (None, _) => return None,
        };
        folder.is_folder(&name).unwrap_or(false).then_some(name)
    }

    pub fn wrote(&self, name: &OsStr) -> bool {
        name.to_str().is_some_and(|name| self.written.contains(name))
    }
}
