//! The shop's own table of what it stocks, `materials.csv`. Its lengths are in millimetres.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use super::material::Material;
use super::material_key::{MaterialKey, is_same_thickness};
use crate::geometry::Unit;
use crate::parts::Nap;
use crate::settings::StockSettings;

/// In mm. Sheets whose sides differ by less are of one size, as 96 inches and 2438 mm are.
const SAME_SIDE: f64 = 0.5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MaterialTable {
    /// What findings call it.
    pub file: String,
    pub materials: Vec<StockedMaterial>,
}

/// The rows of one name and one thickness.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StockedMaterial {
    /// Without its thickness.
    pub name: String,
    pub key: MaterialKey,
    /// The words of each of its other names, as a key has them.
    pub other_names: Vec<String>,
    pub gap: Option<f64>,
    /// Left, right, bottom and top.
    pub margins: Option<[f64; 4]>,
    pub nap: Option<Nap>,
    pub hourly_rate: Option<f64>,
    /// At least one. They are all sheets, or all rolls, or one row with no size.
    pub rows: Vec<StockRow>,
}

/// One size of a material.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StockRow {
    /// As a spreadsheet counts.
    pub number: usize,
    /// Its quantity is the row's count.
    pub stock: StockSettings,
}

/// A row, with the material that it is of.
#[derive(Clone, Debug)]
pub struct TableRow {
    pub material: MaterialKey,
    pub row: StockRow,
}

impl MaterialTable {
    /// The table's own name for a material that leaves nothing open.
    pub fn own_name(&self, material: &Material, unit: Unit) -> Option<Material> {
        let key = material.identity(unit);
        let only = self.readings(&key).into_iter().exactly_one().ok()?;
        // A name that was found only without one of its numbers has its thickness in that number.
        let is_whole = key.has_thickness() || !only.key.has_thickness() || !only.is_called(&key.words);
        (is_whole && !key.words.is_empty()).then(|| only.as_ordered(&key, unit))
    }

    /// The materials that an order may mean by `key`: one if it is clear, and none if the shop lacks it.
    pub fn readings(&self, key: &MaterialKey) -> Vec<&StockedMaterial> {
        // A bare number is a thickness only where a row has it: the 300 of "Felt 300" may be a weight.
        let by_bare_number = |key| self.named(&key).into_iter().filter(|found| found.key.has_thickness());
        // A list's Gauge column makes "CRS 16" too.
        let or_gauge = |bare: MaterialKey| {
            let gauge = MaterialKey { millimetres: None, gauge: bare.millimetres, ..bare.clone() };
            [bare].into_iter().chain((!key.has_thickness()).then_some(gauge))
        };
        let named = self.named(key);
        if !named.is_empty() {
            return named;
        }
        key.with_bare_thickness().flat_map(or_gauge).flat_map(by_bare_number).dedup().collect()
    }

    fn named(&self, key: &MaterialKey) -> Vec<&StockedMaterial> {
        let is_meant = |material: &&StockedMaterial| {
            (key.words.is_empty() || material.is_called(&key.words)) && key.may_be_as_thick_as(&material.key)
        };
        let mut found: Vec<_> = self.materials.iter().filter(is_meant).collect();
        let mut prefer = |is_better: &dyn Fn(&MaterialKey) -> bool| {
            if key.has_thickness() && found.iter().any(|material| is_better(&material.key)) {
                found.retain(|material| is_better(&material.key));
            }
        };
        // A row's own name wins over another row's other name, and 3.2 mm over 1/8 inch.
        prefer(&|own| own.words == key.words);
        prefer(&|own| own.words == key.words && own.to_string() == key.to_string());
        found
    }

    /// The rows that parts of `material` are cut from. An order's lines have been given the table's own names by then.
    pub fn find(&self, material: &Material, unit: Unit) -> Option<&StockedMaterial> {
        let key = material.identity(unit);
        let is_it = |found: &&StockedMaterial| {
            found.key.words == key.words && (key.has_thickness() || !found.key.has_thickness())
        };
        self.named(&key).into_iter().find(is_it)
    }

    /// Whether nothing that the two keys say tells them apart.
    pub fn may_be_one(&self, one: &MaterialKey, other: &MaterialKey) -> bool {
        let has_both = |material: &StockedMaterial| material.is_called(&one.words) && material.is_called(&other.words);
        let is_same_name = one.words == other.words || self.materials.iter().any(has_both);
        (is_same_name || one.words.is_empty() || other.words.is_empty()) && one.may_be_as_thick_as(other)
    }

    pub fn rows(&self) -> impl Iterator<Item = (&StockedMaterial, &StockRow)> {
        self.materials.iter().flat_map(|material| material.rows.iter().map(move |row| (material, row)))
    }

    /// The same table with other counts. `None` is any number.
    pub fn with_counts(mut self, count: impl Fn(&MaterialKey, &StockRow) -> Option<usize>) -> Self {
        for StockedMaterial { key, rows, .. } in &mut self.materials {
            rows.iter_mut().for_each(|row| row.stock.quantity = count(key, row));
        }
        self
    }
}

impl StockedMaterial {
    pub fn is_called(&self, words: &str) -> bool {
        // A row called "MDF 18" that is 18 thick is MDF.
        let is_bare_name =
            || self.key.has_thickness() && self.key.with_bare_thickness().any(|bare| bare.words == words);
        self.key.words == words || self.other_names.iter().any(|other| other == words) || is_bare_name()
    }

    /// As an order in `unit` would name it.
    pub fn material(&self, unit: Unit) -> Material {
        Material::of_key(&self.name, &self.key, unit)
    }

    /// A row with no thickness serves every thickness that is `ordered`, and those must still be kept apart.
    pub fn as_ordered(&self, ordered: &MaterialKey, unit: Unit) -> Material {
        Material::of_key(&self.name, if self.key.has_thickness() { &self.key } else { ordered }, unit)
    }

    /// Its settings, as a settings file in millimetres would have them.
    pub fn settings(&self) -> Table {
        let keys = |keys: Vec<(&str, Option<Value>)>| {
            Value::Table(keys.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect())
        };
        let margin = self.margins.map(|edges| {
            edges.iter().all_equal_value().map_or_else(|_| edges.to_vec().into(), |all| Value::from(*all))
        });
        let nap = self.nap.map(|nap| nap.name().into());
        let stock = |row: &StockRow| Value::try_from(&row.stock).expect("a stock is plain TOML");
        let stock = match &self.rows[..] {
            // One table in place of a list gives its keys to every sheet size of the settings.
            [only] if only.stock.width.is_none() => stock(only),
            rows => Value::Array(rows.iter().map(stock).collect()),
        };
        Table::from_iter([
            ("nest".into(), keys(vec![("spacing", self.gap.map(Value::from)), ("margin", margin), ("nap", nap)])),
            ("cut".into(), keys(vec![("hourly_rate", self.hourly_rate.map(Value::from))])),
            ("stock".into(), stock),
        ])
    }

    /// The row of a sheet of this length and width, or of a roll of this width.
    pub fn row_of(&self, length: Option<f64>, width: f64) -> Option<&StockRow> {
        self.rows.iter().find(|row| row.has_size(length, width))
    }

    /// Whether a stock that is so many millimetres thick can be of this material.
    pub fn may_be_as_thick_as(&self, millimetres: f64) -> bool {
        self.key.millimetres.is_none_or(|own| is_same_thickness(own, millimetres))
    }
}

impl StockRow {
    pub fn has_size_of(&self, other: &Self) -> bool {
        other.stock.width.is_some_and(|width| self.has_size(other.stock.length, width))
    }

    fn has_size(&self, length: Option<f64>, width: f64) -> bool {
        let is_near = |own: f64, other: f64| (own - other).abs() < SAME_SIDE;
        match (self.stock.length, self.stock.width, length) {
            (Some(own_length), Some(own_width), Some(length)) => {
                is_near(own_length.max(own_width), length.max(width))
                    && is_near(own_length.min(own_width), length.min(width))
            }
            (None, Some(own_width), None) => is_near(own_width, width),
            _ => false,
        }
    }
}
