//! Reads an order in two steps: the settings and what is asked for, then the drawings.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::answer_files::{AnswerFiles, AnswerMemory};
use super::error::OrderError;
use super::files::{self, InputFile, Inputs, Intake, locate};
use super::groups::{Group, GroupBuilder, Rack};
use super::inquiry::Inquiry;
use super::join::lines;
use super::line::OrderLine;
use super::lists::TableReading;
use super::load::Answering;
use super::material_table::MaterialTable;
use super::part_tables::names_its_parts;
use super::shop_stock::ShopStock;
use super::stock_of_lines::match_with_shop;
use crate::finding::{Code, Finding};
use crate::formats;
use crate::review::Review;
use crate::settings::{Settings, SettingsLayer, SettingsStack, bad_setting};

const OFFCUT: Code = Code::note("offcut-as-stock");

/// What is asked for, before any drawing is read.
#[derive(Debug)]
pub struct Order {
    /// Without the profiles that materials choose.
    pub settings: Settings,
    /// The drawings and remnants that the job reads.
    pub files: Vec<PathBuf>,
    /// Set this before [`Order::groups`] to have its remnants offered.
    pub rack: Option<Arc<dyn Rack>>,
    pub answers: AnswerFiles,
    /// It gains a section for each drawing and list as that is read.
    pub review: Review,
    offcuts: Vec<InputFile>,
    stack: SettingsStack,
    materials: Option<MaterialTable>,
    lines: Vec<OrderLine>,
    /// Keeps the files from zips until they are read.
    _inputs: Inputs,
}

impl Order {
    /// Whatever is among the inputs and not in the order gets a finding.
    pub fn read(intake: Intake, findings: &mut Vec<Finding>) -> Result<Self, OrderError> {
        Self::read_with(intake, None, None, findings)
    }

    /// The same with the answers that a hot folder remembers, and with its table of materials.
    pub fn read_with(
        intake: Intake,
        memory: Option<Arc<dyn AnswerMemory>>,
        materials: Option<MaterialTable>,
        findings: &mut Vec<Finding>,
    ) -> Result<Self, OrderError> {
        let earlier = findings.len();
        let mut inputs = Inputs::gather(intake, findings)?;
        let stack = SettingsStack::load(intake.sources, job_layer(&inputs)?)?;
        let settings = stack.settings()?;
        let materials = TableReading::of_sources(intake.sources, findings)?.or(materials);
        let names_no_drawing = !inputs.files.iter().any(|file| formats::is_drawing(&file.path, &settings.converter));
        if !names_its_parts(&settings) && names_no_drawing {
            inputs.add_job_folder(findings)?;
        }
        let own = inputs.answer_files.iter().map(|file| (file.path.as_path(), file.name.as_str()));
        let answers = AnswerFiles::open(&intake.sources.answers, own, memory)?;
        let remnants: HashSet<_> = stack.stock_files().filter_map(|file| locate(&file, None).ok()).collect();
        let table_file = intake.sources.materials.as_ref().and_then(|file| locate(file, None).ok());
        let is_stock = |file: &InputFile| remnants.contains(&file.path) || table_file.as_ref() == Some(&file.path);
        let files = inputs.files.iter().filter(|file| !is_stock(file)).cloned().collect();
        let [mut drawings, lists] = files::sort(files, &settings.converter, findings);
        let is_part = |file: &InputFile| {
            settings
                .part
                .iter()
                .any(|part| locate(&part.file, inputs.roots.as_deref()).is_ok_and(|path| path == file.path))
        };
        let offcuts: Vec<_> =
            drawings.extract_if(.., |file| files::is_offcut(file, &settings) && !is_part(file)).collect();
        findings.extend(
            offcuts
                .iter()
                .map(|offcut| offcut.finding(OFFCUT, "is an offcut of an earlier job, so it is stock and no part")),
        );
        if drawings.is_empty() && !names_its_parts(&settings) && intake.root.is_none() {
            drawings = files::beside(&lists, &settings.converter);
        }
        let review = Review::default();
        let mut lines = lines(&inputs, drawings, &lists, &settings, &review, &mut Inquiry::new(&answers, findings));
        let shop = ShopStock { table: materials.as_ref(), stack: &stack, unit: settings.nest.units };
        match_with_shop(&mut lines, shop, settings.nest.on_doubt, &mut Inquiry::new(&answers, findings));
        // A doubt about a list refuses all that the list orders.
        let refused = settings.nest.on_doubt.gate(&mut findings[earlier..]);
        lines.retain(|line| !refused.contains(&line.file.name) && !refused.contains(line.entry.list_name()));
        let files =
            lines.iter().map(|line| &line.file).chain(&offcuts).map(|file| file.path.clone()).chain(remnants).collect();
        Ok(Self { settings, files, rack: None, answers, review, offcuts, stack, materials, lines, _inputs: inputs })
    }

    /// Reads the drawings, on the current thread pool, into a group for each material and thickness.
    pub fn groups(&self, findings: &mut Vec<Finding>) -> Result<Vec<Group>, Finding> {
        let builder = GroupBuilder {
            stack: &self.stack,
            table: self.materials.as_ref(),
            unit: self.settings.nest.units,
            offcuts: &self.offcuts,
            rack: self.rack.as_deref(),
            answering: Answering { answers: &self.answers, review: &self.review },
        };
        let groups = builder.build(&self.lines, findings)?;
        findings.extend(self.answers.unmatched());
        Ok(groups)
    }
}

fn job_layer(inputs: &Inputs) -> Result<Option<SettingsLayer>, Finding> {
    let Some(file) = &inputs.job_file else { return Ok(None) };
    let layer = SettingsLayer::job(&file.path, &file.name)?;
    if let Some(roots) = &inputs.roots {
        for remnant in layer.stock_files() {
            let name = remnant.file_name().unwrap_or_default().display();
            let fault = |fault| bad_setting(&file.name, format!("the stock {name} {fault}"));
            // It is opened later without the roots, where "link/.." must lead to the same file.
            if Ok(locate(&remnant, Some(roots)).map_err(fault)?) != locate(&remnant, None) {
                return Err(fault(files::OUTSIDE));
            }
        }
    }
    Ok(Some(layer))
}
