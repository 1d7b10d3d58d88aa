//! Joins the rows of one name and one thickness into a material with a choice of sizes.

use indexmap::IndexMap;
use itertools::Itertools;

use super::bad_row;
use crate::finding::Finding;
use crate::order::material_table::StockedMaterial;

/// Each of `rows` is a material with one row.
pub fn materials(rows: Vec<StockedMaterial>, findings: &mut Vec<Finding>) -> Vec<StockedMaterial> {
    let mut materials = IndexMap::<_, StockedMaterial>::new();
    for row in rows {
        match materials.get_mut(&row.key.to_string()) {
            Some(material) => findings.extend(add(material, row).err()),
            None => drop(materials.insert(row.key.to_string(), row)),
        }
    }
    let mut materials: Vec<_> = materials.into_values().collect();
    let by_name = materials.iter_mut().into_group_map_by(|material| material.key.words.clone());
    for mut namesakes in by_name.into_values().sorted_by_key(|namesakes| namesakes[0].rows[0].number) {
        findings.extend(missing_thickness(&namesakes));
        share_other_names(&mut namesakes);
    }
    materials
}

fn add(material: &mut StockedMaterial, mut other: StockedMaterial) -> Result<(), Finding> {
    let (first, row) = (&material.rows[0], other.rows.remove(0));
    let (length, width) = (row.stock.length, row.stock.width);
    let fault = |message: String, cure| Err(bad_row(row.number, &message, cure));
    if width.is_none() || first.stock.width.is_none() {
        return fault(
            format!("it has the material of row {}, and one of them has no size", first.number),
            "fill it in",
        );
    } else if let Some(twin) = width.and_then(|width| material.row_of(length, width)) {
        let message = format!("it has the material, the thickness and the size of row {}", twin.number);
        return fault(message, "make one row of the two, or give them different names");
    } else if length.is_some() != first.stock.length.is_some() {
        let message =
            format!("of it and row {}, one is a sheet and the other a roll of the same material", first.number);
        return fault(message, "fill in the length, or give the roll a name of its own");
    }
    // One layout has one gap, so all sizes get the widest, and the strictest nap.
    let larger = |own: Option<f64>, other: Option<f64>| own.into_iter().chain(other).reduce(f64::max);
    material.gap = larger(material.gap, other.gap);
    let widest = |own: [f64; 4], other: [f64; 4]| std::array::from_fn(|edge| own[edge].max(other[edge]));
    material.margins = material.margins.into_iter().chain(other.margins).reduce(widest);
    material.nap = material.nap.into_iter().chain(other.nap).max_by_key(|nap| *nap as u8);
    material.hourly_rate = larger(material.hourly_rate, other.hourly_rate);
    material.other_names = material.other_names.drain(..).chain(other.other_names).unique().collect();
    material.rows.push(row);
    Ok(())
}

/// A row with no thickness serves every thickness, which is not what an empty cell among filled ones means.
fn missing_thickness(namesakes: &[&mut StockedMaterial]) -> Option<Finding> {
    let lacking = namesakes.iter().find(|material| !material.key.has_thickness()).filter(|_| namesakes.len() > 1)?;
    let message = format!("it has no thickness, though other rows of {} have", lacking.name);
    Some(bad_row(lacking.rows[0].number, &message, "fill it in"))
}

/// Other names need be typed only once for all thicknesses. Where the rows differ in them, each keeps its own.
fn share_other_names(namesakes: &mut [&mut StockedMaterial]) {
    let mut typed = namesakes.iter().map(|material| &material.other_names).filter(|names| !names.is_empty());
    if let Ok(names) = typed.all_equal_value().cloned() {
        namesakes.iter_mut().for_each(|material| material.other_names.clone_from(&names));
    }
}
