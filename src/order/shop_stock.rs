//! Compares what is ordered with the stock that the shop has described, in its table or in its profiles.

use itertools::Itertools;

use super::clues::Word;
use super::inquiry::{Offer, offer};
use super::material::{MOST_MATERIALS, Material};
use super::material_key::MaterialKey;
use super::material_table::{MaterialTable, StockedMaterial};
use super::named_stock::{NamedStock, Sureness, are_apart};
use crate::finding::{Code, Finding};
use crate::geometry::Unit;
use crate::settings::SettingsStack;

pub const NOT_STOCKED: Code = Code::doubt("material-not-stocked");
pub const MATERIAL_MISSING: Code = Code::doubt("material-missing");

/// How many of the shop's materials are offered in place of one that it lacks.
const MOST_SUBSTITUTES: usize = 12;

#[derive(Clone, Copy)]
pub struct ShopStock<'a> {
    pub table: Option<&'a MaterialTable>,
    pub stack: &'a SettingsStack,
    /// The job's.
    pub unit: Unit,
}

pub enum Match {
    /// With the table's own name and thickness.
    Stocked(Material),
    /// The settings have its stock, or the shop has described none.
    Settings,
    /// The shop lacks it, or the order says too little. The `others` are the shop's materials, the likeliest first.
    Doubted { doubt: Finding, taken: Offer<Material>, others: Vec<Offer<Material>> },
}

impl<'a> ShopStock<'a> {
    /// `signs` are what the parts' names suggest, and the order's other materials. They settle nothing, but where the
    /// order says too little, one that speaks against the only reading makes it unclear.
    pub fn look_up(&self, ordered: &Material, signs: &[MaterialKey]) -> Match {
        let key = ordered.identity(self.unit);
        let Some(table) = self.table else { return self.among_profiles(ordered, &key) };
        let is_whole = !key.words.is_empty() && key.has_thickness();
        let wanted = if is_whole { key.clone() } else { self.completed_by_inbox(table, &key) };
        let readings = table.readings(&wanted);
        let is_about_it = |sign: &&MaterialKey| table.may_be_one(&key, sign) && !is_whole && **sign != key;
        let signs = Vec::from_iter(signs.iter().filter(is_about_it));
        let ranked = |materials: &[&StockedMaterial], most| {
            let unlikeness = |material: &&&StockedMaterial| {
                let is_suggested = signs.iter().any(|sign| may_be(material, sign));
                let is_akin = material.is_called(&wanted.words) || is_same_kind(&material.name, ordered);
                (!readings.contains(material), !is_suggested, Unlikeness::of(&material.key, &wanted, is_akin))
            };
            materials
                .iter()
                .sorted_by_key(unlikeness)
                .take(most)
                .map(|material| material.as_ordered(&key, self.unit))
                .collect()
        };
        let all = Vec::from_iter(&table.materials);
        let has_own_stock = self.stack.job_file_sets(&["stock"]);
        match readings[..] {
            _ if has_own_stock && key.words.is_empty() => Match::Settings,
            [only] if signs.iter().all(|sign| may_be(only, sign)) => {
                Match::Stocked(Material { is_implied: !ordered.is_stated(), ..only.as_ordered(&key, self.unit) })
            }
            _ if has_own_stock => Match::Settings,
            [] if self.has_profile_for(table, ordered, &key) => Match::Settings,
            [] => self.lacking(ordered, ranked(&all, MOST_SUBSTITUTES)),
            [_] => self.unclear(ordered, ranked(&all, MOST_SUBSTITUTES)),
            _ => self.unclear(ordered, ranked(&readings, MOST_MATERIALS)),
        }
    }

    fn lacking(&self, ordered: &Material, substitutes: Vec<Material>) -> Match {
        let wanted = match self.stack.profile() {
            Some(profile) if !ordered.is_stated() => profile.into(),
            _ => ordered.label(self.unit),
        };
        let cure = if self.table.is_some() {
            "add its row, or add its name under Also called"
        } else {
            "add a profile for it"
        };
        let doubt = Finding::new(NOT_STOCKED, format!("{wanted} is not in {}", self.name()));
        self.doubted(doubt.with_cure(cure), ordered, substitutes)
    }

    fn unclear(&self, ordered: &Material, readings: Vec<Material>) -> Match {
        let said =
            if ordered.is_stated() { format!("only {}", ordered.label(self.unit)) } else { "no material".into() };
        let doubt = Finding::new(
            MATERIAL_MISSING,
            format!("the order names {said}, which is too little to pick a row of {}", self.name()),
        );
        self.doubted(
            doubt.with_cure("give the material and the thickness, in a list or a folder's name"),
            ordered,
            readings,
        )
    }

    fn doubted(&self, doubt: Finding, ordered: &Material, others: Vec<Material>) -> Match {
        let other = |other: Material| {
            let (reading, label) = (other.identity(self.unit), format!("Cut them from {}", other.label(self.unit)));
            offer(other, reading, label)
        };
        let taken = offer(ordered.clone(), "as ordered", "Keep them on sheets from the settings");
        Match::Doubted { doubt, taken, others: others.into_iter().map(other).collect() }
    }

    /// What an order leaves open is taken from the name of its profile, such as `steel-3mm`.
    fn completed_by_inbox(&self, table: &MaterialTable, key: &MaterialKey) -> MaterialKey {
        let Some(profile) = self.stack.profile() else { return key.clone() };
        let whole_name = MaterialKey::of(profile);
        let named = match table.readings(&whole_name)[..] {
            [] => material_of_profile(profile),
            [only] if !whole_name.words.is_empty() => Some(only.key.clone()),
            _ => Some(whole_name),
        };
        let Some(named) = named.filter(|named| table.may_be_one(key, named)) else { return key.clone() };
        let words = if key.words.is_empty() { &named.words } else { &key.words }.clone();
        MaterialKey { words, ..if key.has_thickness() { key.clone() } else { named } }
    }

    /// Whether a profile describes the stock of a material that the table lacks.
    fn has_profile_for(&self, table: &MaterialTable, ordered: &Material, key: &MaterialKey) -> bool {
        let stack = self.stack;
        match ordered.find_profile(stack.profile_names(), self.unit) {
            // The profile `steel` does not say that the shop has a thickness which its table of steels lacks.
            Some(profile) => {
                stack.config_has_stock(Some(profile)) && table.readings(&MaterialKey::of(profile)).is_empty()
            }
            None => stack
                .profile()
                .filter(|profile| stack.config_has_stock(Some(profile)))
                .is_some_and(|profile| material_of_profile(profile).is_some_and(|named| key.is_within(&named))),
        }
    }

    /// With no table, a material is lacking if it would land on the built-in sheet, or on another material's.
    fn among_profiles(&self, ordered: &Material, key: &MaterialKey) -> Match {
        let stack = self.stack;
        if !ordered.is_stated()
            || stack.job_sets(&["stock"])
            || ordered.find_profile(stack.profile_names(), self.unit).is_some()
        {
            return Match::Settings;
        }
        let with_stock = stack.profile_names().into_iter().filter(|profile| stack.config_has_stock(Some(profile)));
        let stocked: Vec<_> = with_stock.filter_map(|profile| Some((profile, material_of_profile(profile)?))).collect();
        let is_lacking = match stack.profile().filter(|profile| stack.config_has_stock(Some(profile))) {
            Some(profile) => material_of_profile(profile)
                .is_some_and(|named| are_apart(&key.words, &named.words) || !key.may_be_as_thick_as(&named)),
            None => !stocked.is_empty() && !stack.config_has_stock(None),
        };
        let ranked =
            stocked.iter().sorted_by_key(|(profile, named)| Unlikeness::of(named, key, is_same_kind(profile, ordered)));
        let substitutes = ranked.take(MOST_SUBSTITUTES).map(|(profile, _)| Material::new(profile, None));
        if is_lacking { self.lacking(ordered, substitutes.collect()) } else { Match::Settings }
    }

    /// What findings call the description of the stock.
    pub fn name(&self) -> &'a str {
        self.table.map_or("the settings", |table| table.file.rsplit(['/', '\\']).next().unwrap_or_default())
    }
}

/// `None` for a profile that stands for a machine, such as `laser`.
fn material_of_profile(profile: &str) -> Option<MaterialKey> {
    let named = NamedStock::of_folder(profile);
    let material = named.at_least(Sureness::Likely).to_material(Unit::Mm);
    let is_only_thickness = material.name.is_none() && named.material.is_none();
    let key = if material.name.is_some() || is_only_thickness {
        material.identity(Unit::Mm)
    } else {
        MaterialKey::of(profile)
    };
    material.is_stated().then_some(key)
}

/// Whether `sign` does not speak against the material.
fn may_be(material: &StockedMaterial, sign: &MaterialKey) -> bool {
    let is_named = sign.words.is_empty() || material.is_called(&sign.words);
    is_named && sign.may_be_as_thick_as(&material.key)
}

/// Whether both are, for example, steels.
fn is_same_kind(name: &str, ordered: &Material) -> bool {
    let family = |name: &str| Word::all(name).iter().find_map(Word::family);
    family(name).is_some_and(|own| ordered.name.as_deref().and_then(family) == Some(own))
}

/// The likeliest substitute sorts first: the same metal in the same thickness, then in the nearest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Unlikeness {
    is_other_kind: bool,
    micrometres_off: u64,
    spelling: usize,
}

impl Unlikeness {
    /// A name that is so few letters off may be a slip of the pen.
    const MOST_SLIPS: usize = 2;

    fn of(stocked: &MaterialKey, wanted: &MaterialKey, is_akin: bool) -> Self {
        let spelling =
            if wanted.words.is_empty() { 0 } else { strsim::damerau_levenshtein(&stocked.words, &wanted.words) };
        let off = wanted.millimetres.map_or(0.0, |wanted| (stocked.millimetres.unwrap_or(0.0) - wanted).abs());
        Self {
            is_other_kind: !is_akin && spelling > Self::MOST_SLIPS,
            micrometres_off: (off * 1000.0) as u64,
            spelling,
        }
    }
}
