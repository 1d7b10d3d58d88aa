//! Reads the drawings of each material into the parts and the stock of one search.

use std::collections::BTreeSet;

use super::contents::{ReadLine, checked};
use super::demand::{OrderedPart, demand};
use super::depths;
use super::drawings::read_all;
use super::garments::{self, FabricRules, fabric_of};
use super::panels::{sawn_as_box, with_banding, without_overruns};
use super::rack::Rack;
use super::sharing::{OwnSettings, by_sheet_settings};
use super::shortlist::{Surroundings, shortlist};
use super::split::by_material;
use super::stock::{self, Supply};
use super::{stocked, thickness};
use crate::finding::{Code, Finding};
use crate::geometry::Unit;
use crate::nest::{Laying, MOST_COPIES, PartDemand};
use crate::order::files::InputFile;
use crate::order::line::OrderLine;
use crate::order::load::Loaded;
use crate::order::material::{MOST_MATERIALS, Material};
use crate::order::material_table::{MaterialTable, StockedMaterial};
use crate::review::Review;
use crate::settings::{NestSettings, Settings, SettingsStack};

const TOO_LARGE: Code = Code::error("order-too-large");
const NO_STOCK: Code = Code::error("no-stock");
const ENDLESS_STOCK: Code = Code::error("fill-needs-finite-stock");
const ONLY_FILLERS: Code = Code::error("only-fillers");
const OTHER_PROFILE: Code = Code::doubt("other-profile");
const OFFCUT_SHARED: Code = Code::doubt("offcut-material-unknown");
const FILL_CAPPED: Code = Code::doubt("fill-capped");
const NO_PROFILE: Code = Code::note("no-profile");
const INSTANCE_MIXED: Code = Code::note("instance-mixed");

/// The parts that may share a sheet.
#[derive(Debug)]
pub struct Group {
    pub material: Material,
    pub label: String,
    pub settings: Settings,
    pub supplies: Vec<Supply>,
    pub demands: Vec<PartDemand>,
    /// One for each demand.
    pub parts: Vec<OrderedPart>,
}

impl Group {
    pub fn laying(&self) -> Laying {
        garments::laying(&self.settings.stock, self.parts.iter().map(|ordered| (&ordered.part, ordered.garment)))
    }

    pub fn copies(&self) -> usize {
        self.demands.iter().map(|demand| demand.quantity + demand.filler).sum()
    }
}

pub struct GroupBuilder<'a> {
    pub stack: &'a SettingsStack,
    pub table: Option<&'a MaterialTable>,
    pub unit: Unit,
    /// Offcuts that came with the order.
    pub offcuts: &'a [InputFile],
    pub rack: Option<&'a dyn Rack>,
    pub review: &'a Review,
}

impl GroupBuilder<'_> {
    /// Groups without parts or without stock are left out, and `findings` tells why.
    pub fn build(&self, lines: &[OrderLine], findings: &mut Vec<Finding>) -> Result<Vec<Group>, Finding> {
        let mut groups = Vec::new();
        for sharers in by_sheet_settings(lines, self.unit, findings) {
            groups
                .extend(GroupBuilder { stack: &sharers.folder.stack, ..*self }.by_material(&sharers.lines, findings)?);
        }
        let counted =
            groups.iter().flat_map(|group| group.demands.iter().zip(&group.parts)).filter(|(_, part)| !part.fills);
        let copies: usize = counted.map(|(demand, _)| demand.quantity + demand.filler).sum();
        if copies > MOST_COPIES {
            return too_large(format!("the job has {copies} parts, and the limit is {MOST_COPIES}"));
        }
        Ok(groups)
    }

    /// For lines that may share sheets, were they of one material.
    fn by_material(&self, lines: &[&OrderLine], findings: &mut Vec<Finding>) -> Result<Vec<Group>, Finding> {
        let (materials, mut groups) = (by_material(lines), Vec::new());
        for alike in &materials {
            let profile = self.profile(alike.material, &mut Vec::new());
            let settings = OwnSettings::new(
                alike.lines.iter().copied(),
                &self.stack_for(self.stocked(alike.material)),
                profile,
                self.unit,
            )?;
            let read = checked(read_all(&alike.lines, &settings, self.review, findings), &settings, findings);
            // The pieces of one garment are cut from its shell, its lining and its interfacing.
            let fabrics = read.iter().flat_map(|read| &read.loaded.parts).map(fabric_of);
            let fabrics: BTreeSet<_> = fabrics.collect();
            if materials.len().max(groups.len() + fabrics.len()) > MOST_MATERIALS {
                return too_large(format!("the order has more than {MOST_MATERIALS} materials"));
            }
            for fabric in &fabrics {
                let mut material = alike.material.clone();
                if let Some(fabric) = fabric.as_ref().filter(|_| fabrics.len() > 1) {
                    material.name = Some(material.name.map_or(fabric.clone(), |name| format!("{name} {fabric}")));
                }
                let mut own = Vec::new();
                if materials.len() * fabrics.len() > 1 {
                    let message = "is offered to every material of the order";
                    let doubt = |offcut: &InputFile| {
                        offcut.finding(OFFCUT_SHARED, message).with_cure("send it with its own material alone")
                    };
                    own.extend(self.offcuts.iter().map(doubt));
                }
                let of_fabric = || self.stocked(&Material::new(fabric.as_ref()?, None));
                let stocked = self.stocked(&material).or_else(of_fabric).or_else(|| self.stocked(alike.material));
                let group = self.group(material, stocked, fabric, &read, &mut own)?;
                self.review.offer_checks(&mut own);
                let is_refused = !group.settings.nest.on_doubt.gate(&mut own).is_empty();
                findings.extend(own);
                groups.extend((!is_refused && !group.demands.is_empty()).then_some(group));
            }
        }
        Ok(groups)
    }

    fn group(
        &self,
        material: Material,
        stocked: Option<&StockedMaterial>,
        fabric: &Option<String>,
        read: &[ReadLine],
        findings: &mut Vec<Finding>,
    ) -> Result<Group, Finding> {
        let (stack, unit, profile) = (self.stack_for(stocked), self.unit, self.profile(&material, findings));
        let strip = read.iter().find_map(|read| read.loaded.drawing.strip_width);
        let own_strip = strip.filter(|_| read.iter().all(|read| read.loaded.drawing.strip_width == strip));
        if own_strip != strip {
            let message = "an instance is nested with other drawings, so its own strip and spacing were not used";
            findings.push(Finding::new(INSTANCE_MIXED, message));
        }
        let stack = own_strip.map_or(stack.clone(), |width| stack.with_instance(width, unit));
        let settings = stack.settings_for(profile, unit)?;
        let own_settings = OwnSettings::new(read.iter().map(|read| &*read.line), &stack, profile, unit)?;
        let material = Material { profile: profile.map(String::from), ..material };
        let material = thickness::settle(material, &settings, read, findings);
        let mut supplies = stock::supplies(&settings, &material, self.offcuts, findings);
        if let Some(stocked) = stocked {
            supplies.iter_mut().for_each(|supply| stocked::complete(supply, stocked, unit));
        }
        if let Some(rack) = self.rack {
            supplies.retain(|supply| rack.admit(supply).map_err(|gone| findings.push(gone)).is_ok());
        }
        let mut group =
            Group { label: material.label(unit), material, settings, supplies, demands: Vec::new(), parts: Vec::new() };
        for (index, ReadLine { line, loaded }) in read.iter().enumerate() {
            if let Some(refusal) = refusal(line, loaded, &group.supplies) {
                findings.push(refusal);
                continue;
            }
            let is_instance = loaded.drawing.strip_width.is_some();
            let job_overrides = is_instance && line.folder.stack.job_sets(&["nest", "rotations"]);
            let nest = &own_settings.of(line).nest;
            let rules = FabricRules::new(line, &loaded.parts, nest, &group.settings.stock);
            let parts = Vec::from_iter(loaded.parts.iter().filter(|part| fabric_of(part) == *fabric));
            // No piece of a garment is cut unless all are.
            if let Some(refusal) = parts.iter().find_map(|part| rules.angles(part).err()) {
                findings.push(refusal);
                continue;
            }
            findings.extend(rules.doubts(&parts));
            for part in parts {
                let own = part.rotations.as_deref().filter(|_| !job_overrides);
                let ordered = with_banding(OrderedPart::of(part, line, loaded), line, &group.settings, findings);
                let ordered =
                    OrderedPart { garment: rules.garment(part, index), ..without_overruns(ordered, &group.settings) };
                let demand = demand(&ordered.part, line, own, &rules, nest)?;
                findings.extend(sawn_as_box(&ordered.part, &demand, line, &group.settings));
                group.demands.push(demand);
                group.parts.push(ordered);
            }
        }
        findings.extend(depths::doubt(&group.parts));
        bound_fills(&mut group, findings);
        if group.demands.iter().all(|demand| demand.quantity == 0) {
            let message = "is only a filler, and fillers go into the space that ordered parts leave";
            let refusal = |part: OrderedPart| {
                Finding::new(ONLY_FILLERS, message)
                    .with_cure("give it a quantity, or quantity = \"fill\"")
                    .in_file(part.source)
            };
            findings.extend(group.parts.drain(..).map(refusal));
            group.demands.clear();
        }
        // A job that names its own stock means that stock.
        let uses_rack = own_strip.is_none()
            && !stack.job_file_sets(&["stock"])
            && !group.demands.is_empty()
            && group.parts.iter().all(|part| !part.fills);
        if let Some(rack) = self.rack.filter(|_| uses_rack) {
            let NestSettings { margin, direction, .. } = group.settings.nest;
            let around = Surroundings { supplies: &group.supplies, margin, direction };
            let remnants = shortlist(rack.offer(&group.material, unit, direction), &group.demands, around);
            let like = group.supplies[0].details.clone();
            group.supplies.extend(remnants.into_iter().map(|remnant| Supply::from_rack(remnant, &like)));
        }
        findings.extend(no_sheet_left(&group));
        Ok(group)
    }

    fn stocked(&self, material: &Material) -> Option<&StockedMaterial> {
        self.table?.find(material, self.unit)
    }

    /// With the material's rows laid over the config file and its profile.
    fn stack_for(&self, stocked: Option<&StockedMaterial>) -> SettingsStack {
        let Some((table, stocked)) = self.table.zip(stocked) else { return self.stack.clone() };
        self.stack.with_material(format!("{}, row {}", table.file, stocked.rows[0].number), stocked.settings())
    }

    fn profile(&self, material: &Material, findings: &mut Vec<Finding>) -> Option<&str> {
        let (stack, label) = (self.stack, material.label(self.unit));
        match (material.find_profile(stack.profile_names(), self.unit), stack.profile()) {
            (Some(matched), Some(chosen)) if matched != chosen => {
                let message = format!("{label} was nested with its own profile {matched}, and not with {chosen}");
                findings.push(Finding::new(OTHER_PROFILE, message).with_cure("check the material in the list"));
                Some(matched)
            }
            (None, chosen) if material.is_stated() && !stack.profile_names().is_empty() && self.table.is_none() => {
                let used = chosen.map_or("the general settings".into(), |name| format!("the profile {name}"));
                let message = format!("no profile is named after {label}, so it was nested with {used}");
                findings.push(Finding::new(NO_PROFILE, message));
                chosen
            }
            (matched, chosen) => matched.or(chosen),
        }
    }
}

fn too_large(message: String) -> Result<Vec<Group>, Finding> {
    Err(Finding::new(TOO_LARGE, message).with_cure("split it"))
}

fn refusal(line: &OrderLine, loaded: &Loaded, supplies: &[Supply]) -> Option<Finding> {
    let copies = loaded.parts.iter().map(|part| part.quantity as f64).sum::<f64>()
        * (line.quantity as f64 + line.filler() as f64);
    let (code, message, cure) = if copies > MOST_COPIES as f64 {
        (TOO_LARGE, format!("comes to {copies} parts, and the limit is {MOST_COPIES}"), "check its quantity")
    } else if supplies.is_empty() {
        (NO_STOCK, "has no stock to be nested on".into(), "correct the [[stock]] tables")
    } else if line.fills() && supplies.iter().any(|supply| supply.area().is_none()) {
        (ENDLESS_STOCK, "is to fill the stock, which has no end".into(), "give each [[stock]] a length and a quantity")
    } else {
        return None;
    };
    Some(line.file.finding(code, message).with_cure(cure))
}

/// Gives each part that is to fill the stock as many copies as there is area for. The counted parts take none of that
/// area, since they may not all fit.
fn bound_fills(group: &mut Group, findings: &mut Vec<Finding>) {
    let (fills, counted): (Vec<_>, Vec<_>) =
        group.demands.iter_mut().zip(&group.parts).partition(|(_, part)| part.fills);
    let area: f64 = group.supplies.iter().filter_map(Supply::area).sum();
    let others: usize = counted.iter().map(|(demand, _)| demand.quantity + demand.filler).sum();
    let most = (MOST_COPIES.saturating_sub(others) / fills.len().max(1)).max(1);
    for (demand, part) in fills {
        let room = (area / demand.shape.area()) as usize;
        (demand.quantity, demand.filler) = (room.clamp(1, most), 0);
        if room > most {
            let message = format!("the stock may hold more than the limit of {most} copies");
            findings.push(
                Finding::new(FILL_CAPPED, message).with_cure("fill fewer sheets at a time").in_file(&part.source),
            );
        }
    }
}

/// Says why the parts will be left out, where the table's counts have come down to nothing.
fn no_sheet_left(group: &Group) -> Option<Finding> {
    let is_used_up = group.supplies.iter().all(|supply| supply.table_row.is_some() && supply.stock.quantity == Some(0));
    let message = format!("the table of materials has no sheet of {} left", group.label);
    (is_used_up && !group.demands.is_empty())
        .then(|| Finding::new(NO_STOCK, message).with_cure("when sheets come in, type the new count there"))
}
