//! Asks which thickness is meant, where the stock of the settings does not have the one that is ordered.

use itertools::Itertools;

use super::contents::ReadLine;
use crate::finding::{Code, Finding};
use crate::order::inquiry::{Inquiry, digest, offer};
use crate::order::material::Material;
use crate::order::material_key::{SplitName, is_same_thickness};
use crate::settings::Settings;
use crate::words::exact_length;

const OTHER_THICKNESS: Code = Code::doubt("stock-of-other-thickness");

/// The material as it is, or with the thickness that was answered. The answer is kept with the first of the lines.
pub fn settle(material: Material, settings: &Settings, read: &[ReadLine], findings: &mut Vec<Finding>) -> Material {
    let unit = settings.nest.units;
    let stated = settings.stock.iter().filter_map(|table| table.thickness).unique_by(|own| own.to_bits()).collect_vec();
    let (Some(&first), Some(ReadLine { line, .. })) = (stated.first(), read.first()) else { return material };
    let name = SplitName::new(material.name.as_deref().unwrap_or_default(), None).name;
    let from = |thickness: f64| {
        let other = Material { profile: material.profile.clone(), ..Material::new(&name, Some(thickness)) };
        let label = format!("Cut them from {}", other.label(unit));
        offer(other, exact_length(thickness, unit), label)
    };
    let (doubt, taken, others) = match material.thickness_within(unit) {
        None if stated.iter().any(|own| !is_same_thickness(*own, first)) => {
            let first = exact_length(first, unit);
            let message =
                format!("the stock comes in several thicknesses and the order names none, so it was nested on {first}");
            let doubt = Finding::new(OTHER_THICKNESS, message).with_cure("give the Thickness in a parts list");
            (doubt, offer(material.clone(), &first, format!("Cut them from {first}")), &stated[1..])
        }
        Some(wanted)
            if !settings.stock.iter().any(|table| table.thickness.is_none_or(|own| is_same_thickness(own, wanted))) =>
        {
            let label = material.label(unit);
            let message = format!("no stock has the thickness of {label}, so it was nested on the other sizes");
            let doubt =
                Finding::new(OTHER_THICKNESS, message).with_cure("check the thickness, or add a [[stock]] of it");
            (doubt, offer(material.clone(), "as ordered", format!("Cut them from {label} in those sizes")), &stated[..])
        }
        _ => return material,
    };
    let subject =
        format!("{}: {}", material.identity(unit), digest(read.iter().map(|read| read.line.name().to_string())));
    let others = others.iter().copied().map(from);
    line.ask(&mut Inquiry::new(&line.folder.answers, findings), |asker| asker.choose(doubt, &subject, taken, others))
}
