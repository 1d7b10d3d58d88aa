//! Reads an order in two steps: the settings and what is asked for, then the drawings.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;

use super::answer_files::{AnswerFiles, AnswerMemory};
use super::error::OrderError;
use super::files::{self, InputFile, Inputs, Intake, Origin, locate};
use super::folders::Folders;
use super::groups::{Group, GroupBuilder, Rack};
use super::inquiry::Inquiry;
use super::join::lines;
use super::line::OrderLine;
use super::lists::TableReading;
use super::material_table::MaterialTable;
use super::part_tables::names_its_parts;
use super::shop_stock::ShopStock;
use super::stock_of_lines::match_with_shop;
use crate::finding::{Code, Finding};
use crate::formats;
use crate::review::Review;
use crate::settings::{Settings, SettingsLayer, SettingsStack};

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
    stack: Arc<SettingsStack>,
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
        let shop = SettingsStack::load(intake.sources, None)?;
        let converters = shop.settings()?.converter;
        if !inputs.files.iter().any(|file| formats::is_drawing(&file.path, &converters)) {
            for file in inputs.job_files.clone().iter().filter(|file| file.origin == Origin::Named) {
                if !names_its_parts(&shop.with_job(SettingsLayer::job(&file.path, &file.name)?).settings()?) {
                    inputs.add_job_folder(file, findings)?;
                }
            }
        }
        let materials = TableReading::of_sources(intake.sources, findings)?.or(materials);
        let answers = AnswerFiles::open(&intake.sources.answers, memory)?;
        let mut folders = Folders::find(&inputs, shop, &answers)?;
        folders.drop_copies(&mut inputs.files, findings);
        let (stack, settings) = folders.job_settings(&inputs.files)?;
        let with_settings = || folders.all.iter().unique_by(|folder| Arc::as_ptr(&folder.stack));
        let remnants = with_settings().flat_map(|folder| folder.stack.stock_files());
        let remnants: HashSet<_> = remnants.filter_map(|file| locate(&file, None).ok()).collect();
        let table_file = intake.sources.materials.as_ref().and_then(|file| locate(file, None).ok());
        let is_stock = |file: &InputFile| remnants.contains(&file.path) || table_file.as_ref() == Some(&file.path);
        let files = inputs.files.iter().filter(|file| !is_stock(file)).cloned().collect();
        let are_related =
            |one: &InputFile, other: &InputFile| folders.of(&one.name).place.is_related(&folders.of(&other.name).place);
        let [mut drawings, lists] = files::sort(files, &settings.converter, &are_related, findings);
        let is_part = |file: &InputFile| {
            let mut parts = with_settings().flat_map(|folder| &folder.settings.part);
            parts.any(|part| locate(&part.file, inputs.roots.as_deref()).is_ok_and(|path| path == file.path))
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
        let mut lines = lines(&inputs, &folders, [drawings, lists], &settings, &review, findings)?;
        let shop = ShopStock { table: materials.as_ref(), stack: &stack, unit: settings.nest.units };
        match_with_shop(&mut lines, shop, settings.nest.on_doubt, &mut Inquiry::new(&answers, findings));
        // A doubt about a list refuses all that the list orders.
        let gate = |finding: &mut Finding| {
            let own = if finding.file().is_empty() { &settings } else { &*folders.of(finding.file()).settings };
            own.nest.on_doubt.gate(std::slice::from_mut(finding))
        };
        let refused: HashSet<_> = findings[earlier..].iter_mut().flat_map(gate).collect();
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
            review: &self.review,
        };
        let groups = builder.build(&self.lines, findings)?;
        findings.extend(self.answers.unmatched());
        Ok(groups)
    }
}
