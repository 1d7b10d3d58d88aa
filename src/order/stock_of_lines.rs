//! Settles what each line is cut from: its row's material, or else what its names say.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use itertools::Itertools;

use super::clues::{Thickness, Word};
use super::inquiry::{Inquiry, Offer, offer};
use super::line::{OrderLine, ROW_DISAGREES};
use super::material::{MOST_MATERIALS, Material};
use super::material_key::MaterialKey;
use super::named_stock::{NamedStock, Sureness, are_apart};
use super::shop_stock::{MATERIAL_MISSING, Match, ShopStock};
use super::spellings;
use crate::finding::{Code, Finding, Level};
use crate::geometry::Unit;
use crate::settings::{OnDoubt, Settings};
use crate::words::exact_length;

const MAYBE_MIXED: Code = Code::doubt("maybe-two-materials");

/// People write 3 mm for 1/8", and 6 mm for 1/4". Thicknesses that differ by more than this share are two.
const SAME_THICKNESS: f64 = 0.07;
/// How many of the order's materials are offered for parts that have none.
const MOST_OFFERS: usize = 4;
/// How many of a doubt's parts tell it from the doubts of other orders.
const MOST_SUBJECT_NAMES: usize = 8;

/// One of the two things that make a stock.
#[derive(Clone, Copy, PartialEq)]
enum Facet {
    Thickness,
    Material,
}

impl Facet {
    fn is_in(self, material: &Material) -> bool {
        match self {
            Self::Thickness => material.has_thickness(),
            Self::Material => material.name.as_ref().is_some_and(|name| !is_gauge(name)),
        }
    }

    /// What a name says of this facet, in words, and how surely.
    fn hint(self, stock: &NamedStock) -> Option<(String, Sureness)> {
        match self {
            Self::Thickness => stock.thickness.as_ref().map(|named| (named.value.to_string(), named.sureness)),
            Self::Material => stock.material.as_ref().map(|named| (named.value.to_lowercase(), named.sureness)),
        }
    }
}

fn is_gauge(name: &str) -> bool {
    Word::all(name).iter().all(|word| word.is_unit() || word.number().is_some()) && name.ends_with(" ga")
}

pub fn settle(lines: &mut Vec<OrderLine>, settings: &Settings, inquiry: &mut Inquiry) {
    let Some(mut order) = Materials::of(lines, settings.nest.units, inquiry) else { return };
    for index in 0..order.lines.len() {
        order.check_row(index);
        for facet in [Facet::Material, Facet::Thickness] {
            if facet.hint(&order.stocks[index]).is_some_and(|(_, sureness)| sureness == Sureness::Clear) {
                order.take_named(index, facet);
            }
        }
    }
    for facet in [Facet::Thickness, Facet::Material] {
        // An order is read as it would be alone. Only then are its names held against those of the others.
        let mut weighed = HashSet::new();
        for alike in order.lacking(facet) {
            let own = alike.into_iter().into_group_map_by(|&index| order.lines[index].folder.place.prefix.clone());
            for (_, own) in own.into_iter().sorted() {
                if order.weigh_hints(&own, facet) {
                    weighed.extend(own);
                }
            }
        }
        for mut alike in order.lacking(facet) {
            alike.retain(|index| !weighed.contains(index));
            order.weigh_hints(&alike, facet);
        }
    }
    order.end(settings.nest.on_doubt);
}

/// Gives the lines the shop's own names, and asks about each material that the shop lacks or the order leaves open.
pub fn match_with_shop(lines: &mut Vec<OrderLine>, shop: ShopStock, on_doubt: OnDoubt, inquiry: &mut Inquiry) {
    let Some(mut order) = Materials::of(lines, shop.unit, inquiry) else { return };
    spellings::unify(order.lines, shop);
    let mut asked = order.look_up(shop);
    for facet in [Facet::Material, Facet::Thickness] {
        for alike in order.lacking(facet) {
            // Parts that lack both are asked about once.
            if !asked.contains(&alike[0]) && order.doubt_missing(&alike, facet) {
                asked.insert(alike[0]);
            }
        }
    }
    spellings::unify(order.lines, shop);
    order.end(on_doubt);
}

/// What a file's path leaves open is taken from the worksheet, the name and the title of its list.
fn named_stocks(lines: &[OrderLine]) -> Vec<NamedStock> {
    let mut of_files = HashMap::new();
    let of_line = |line: &OrderLine| {
        if line.entry.is_from_rest() {
            return NamedStock::default();
        }
        let own = NamedStock::of_path(&line.file.name, &line.file.stem());
        let Some(list) = &line.entry.list else { return own };
        let titles = [&list.stem, &list.title].map(|text| NamedStock::of_file(text).at_most(Sureness::Likely));
        let outer = titles.into_iter().fold(NamedStock::of_folder(&list.sheet), fill_in);
        fill_in(own, outer)
    };
    let key = |line: &OrderLine| (line.file.path.clone(), line.entry.list.clone());
    lines.iter().map(|line| of_files.entry(key(line)).or_insert_with(|| of_line(line)).clone()).collect()
}

/// Beside `Steel 3mm/`, the one unknown word of `Toolox 8mm/` is a material too.
fn trust_sibling_folders(stocks: &mut [NamedStock]) {
    let is_clear = |stock: &NamedStock| {
        [Facet::Material, Facet::Thickness].map(|facet| facet.hint(stock).is_some_and(|hint| hint.1 == Sureness::Clear))
    };
    if !stocks.iter().any(|stock| is_clear(stock) == [true, true]) {
        return;
    }
    for stock in stocks.iter_mut().filter(|stock| is_clear(stock) == [false, true]) {
        let is_unknown = |value: &str| matches!(&Word::all(value)[..], [only] if !only.is_material());
        stock
            .material
            .iter_mut()
            .filter(|named| is_unknown(&named.value))
            .for_each(|named| named.sureness = Sureness::Clear);
    }
}

fn fill_in(own: NamedStock, outer: NamedStock) -> NamedStock {
    NamedStock { material: own.material.or(outer.material), thickness: own.thickness.or(outer.thickness) }
}

struct Materials<'a, 'i> {
    lines: &'a mut Vec<OrderLine>,
    /// One for each line.
    stocks: Vec<NamedStock>,
    unit: Unit,
    /// The lines that an open doubt is about.
    doubted: HashSet<usize>,
    inquiry: &'a mut Inquiry<'i>,
}

impl<'a, 'i> Materials<'a, 'i> {
    /// Each material is compared with every line, so this is `None` for an order with too many. That is refused later.
    fn of(lines: &'a mut Vec<OrderLine>, unit: Unit, inquiry: &'a mut Inquiry<'i>) -> Option<Self> {
        if lines.iter().map(|line| line.entry.material.key()).unique().count() > MOST_MATERIALS {
            return None;
        }
        let mut stocks = named_stocks(lines);
        trust_sibling_folders(&mut stocks);
        Some(Self { lines, stocks, unit, doubted: HashSet::new(), inquiry })
    }

    fn end(self, on_doubt: OnDoubt) {
        let mut is_kept = (0..).map(|index| on_doubt != OnDoubt::Refuse || !self.doubted.contains(&index));
        self.lines.retain(|_| is_kept.next() == Some(true));
    }

    /// Returns the lines whose material the shop's stock has settled, or has raised a doubt about.
    fn look_up(&mut self, shop: ShopStock) -> HashSet<usize> {
        let mut orders = IndexMap::<_, IndexMap<_, Vec<_>>>::new();
        for (index, line) in self.lines.iter().enumerate() {
            let materials = orders.entry(line.folder.place.prefix.clone()).or_default();
            materials.entry(line.entry.material.key()).or_default().push(index);
        }
        let mut settled = HashSet::new();
        // An order is matched as it would be alone, and is asked for itself.
        for materials in orders.values() {
            let key = |alike: &Vec<usize>| self.lines[alike[0]].entry.material.identity(self.unit);
            let keys = Vec::from_iter(materials.values().map(key));
            settled.extend(materials.values().filter(|alike| self.look_up_one(alike, &keys, shop)).flatten());
        }
        settled
    }

    /// False if the settings have the stock, or the thickness is still to be asked for. `of_order` are all materials of the lines' order.
    fn look_up_one(&mut self, alike: &[usize], of_order: &[MaterialKey], shop: ShopStock) -> bool {
        let (first, unit) = (self.lines[alike[0]].clone(), self.unit);
        let (own, shop) = (&first.entry.material, ShopStock { stack: &first.folder.stack, ..shop });
        let hints = alike.iter().map(|&index| self.stocks[index].at_least(Sureness::Likely).to_material(unit));
        let hints = hints.unique_by(Material::key).map(|hint| hint.identity(unit));
        let (material, from) = match shop.look_up(own, &Vec::from_iter(hints.chain(of_order.iter().cloned()))) {
            Match::Settings => return false,
            Match::Stocked(material) if self.leaves_thickness_open(own, &material) => return false,
            Match::Stocked(material) => (material, format!("the only one that fits in {}", shop.name())),
            Match::Doubted { doubt, taken, others } => {
                let more = if alike.len() > 1 { format!(" and {} more", alike.len() - 1) } else { String::new() };
                let outcome = format!("so {}{more} got sheets from the settings", first.name());
                let doubt = doubt.reworded(|fault| format!("{fault}, {outcome}"));
                let subject = format!("stock of {}", own.identity(unit));
                (self.choose(alike, doubt, &subject, taken, others), "an answer".into())
            }
        };
        for &index in alike.iter().filter(|_| material != *own) {
            self.lines[index].entry.material = material.clone();
            self.lines[index].entry.material_from.clone_from(&from);
        }
        true
    }

    /// A row that serves every thickness does not say which one is meant, where other lines of its material name theirs.
    fn leaves_thickness_open(&self, ordered: &Material, stocked: &Material) -> bool {
        let is_fuller = |other: &Material| other.has_thickness() && other.key().0 == ordered.key().0;
        ordered == stocked && !stocked.has_thickness() && self.lines.iter().any(|line| is_fuller(&line.entry.material))
    }

    /// Compares what a row says with what its drawing's name says.
    fn check_row(&mut self, index: usize) {
        let line = &self.lines[index];
        let Some(list) = line.entry.list.as_ref().filter(|list| line.rectangle.is_none() && !list.is_rest) else {
            return;
        };
        let listed = &line.entry.material;
        let stock = NamedStock::of_path(&line.file.name, &line.file.stem()).at_least(Sureness::Likely);
        let mut named = listed.clone();
        if let Some(found) = stock.thickness
            && let Some([own, other]) =
                self.thickness_of(listed).zip(found.value.within(self.unit)).map(<[f64; 2]>::from)
            && (own - other).abs() > SAME_THICKNESS * own.max(other)
        {
            // A row's "Acrylic 3 mm" must not keep its figure beside the other one.
            if named.thickness.replace(other).is_none() {
                named.name = named.name.and_then(|name| Some(NamedStock::of_file(&name).material?.value));
            }
        }
        if let Some(found) = stock.material
            && listed.name.as_ref().is_some_and(|name| are_apart(name, &found.value))
        {
            named.name = Some(found.value);
        }
        if named != *listed {
            let [by_row, by_name] = [listed, &named].map(|material| material.label(self.unit));
            let message = format!("{} says {by_row}, and that was used, but its name says {by_name}", list.name);
            let doubt = line.file.finding(ROW_DISAGREES, message).with_cure("correct the row or the name");
            let taken = offer(listed.clone(), "list", format!("Cut {} from {by_row}", line.file.name));
            let other = offer(named, "name", format!("Cut {} from {by_name}", line.file.name));
            let material = self.choose(&[index], doubt, &format!("{by_row} or {by_name}"), taken, vec![other]);
            let entry = &mut self.lines[index].entry;
            if material != entry.material {
                entry.material = material;
                entry.material_from = "its name, as answered".into();
            }
        }
    }

    /// In the job's unit, from its column or from a name such as `Birch 18 mm`.
    fn thickness_of(&self, material: &Material) -> Option<f64> {
        let named = || NamedStock::of_file(material.name.as_ref()?).thickness?.value.within(self.unit);
        material.thickness.or_else(named)
    }

    fn take_named(&mut self, index: usize, facet: Facet) {
        let entry = &mut self.lines[index].entry;
        let name = entry.material.name.clone().unwrap_or_default();
        // The 18 of a row's "MDF 18" is the thickness that the name gives.
        let is_said = |thickness: Thickness| {
            thickness.to_string().split(' ').take(1).any(|figure| name.split(' ').any(|word| word == figure))
        };
        match (facet, &self.stocks[index]) {
            _ if facet.is_in(&entry.material) => return,
            (Facet::Material, NamedStock { material: Some(named), .. }) => {
                entry.material.name = Some(format!("{} {name}", named.value).trim().into());
            }
            (Facet::Thickness, NamedStock { thickness: Some(named), .. }) if !is_said(named.value) => {
                entry.material = entry.material.clone().with_thickness(named.value, self.unit);
            }
            _ => return,
        }
        const NAME: &str = "the name of its file, folder or list";
        if !entry.material_from.ends_with(NAME) {
            entry.material_from += &format!("{}{NAME}", if entry.material_from.is_empty() { "" } else { ", and " });
        }
    }

    /// The lines of each material that lacks the facet.
    fn lacking(&self, facet: Facet) -> Vec<Vec<usize>> {
        let mut alike = Vec::<Vec<usize>>::new();
        let mut positions = HashMap::new();
        for (index, line) in self.lines.iter().enumerate() {
            let position = *positions.entry(line.entry.material.key()).or_insert_with(|| {
                alike.push(Vec::new());
                alike.len() - 1
            });
            alike[position].push(index);
        }
        alike.retain(|lines| !facet.is_in(&self.lines[lines[0]].entry.material));
        alike
    }

    /// Names that are not clear count where all agree, and are a doubt where two differ. True if they did.
    fn weigh_hints(&mut self, alike: &[usize], facet: Facet) -> bool {
        let hints: Vec<_> = alike.iter().filter_map(|&index| Some((index, facet.hint(&self.stocks[index])?))).collect();
        let Some((first, (hint, _))) = hints.first() else { return false };
        let are_likely =
            hints.len() == alike.len() && hints.iter().all(|(_, (_, sureness))| *sureness >= Sureness::Likely);
        let different = hints.iter().find(|(_, (other, _))| other != hint);
        let is_taken = match different {
            None => {
                let agrees = |index: &usize| facet.hint(&self.stocks[*index]).is_some_and(|(other, _)| other == *hint);
                are_likely && (0..self.lines.len()).filter(agrees).nth(1).is_some()
            }
            Some((second, (other, _))) => {
                let what = if facet == Facet::Thickness { "thicknesses" } else { "materials" };
                let [first, second] = [first, second].map(|index| self.lines[*index].name());
                let outcome = if are_likely { "so they were kept apart" } else { "but they share sheets" };
                let message =
                    format!("names suggest two {what}, {hint} for {first} and {other} for {second}, {outcome}");
                let doubt = Finding::new(MAYBE_MIXED, message).with_cure(
                    "sort them into folders such as Steel 3mm, or give Material and Thickness in a parts list",
                );
                let apart = offer(true, "apart", format!("The names give {what}: keep {hint} and {other} apart"));
                let shared = offer(false, "shared", format!("The names give no {what}: the parts share sheets"));
                let [taken, other] = if are_likely { [apart, shared] } else { [shared, apart] };
                self.choose(alike, doubt, what, taken, vec![other])
            }
        };
        if is_taken {
            hints.iter().for_each(|(index, _)| self.take_named(*index, facet));
        }
        different.is_some()
    }

    /// False if no other line has the facet either.
    fn doubt_missing(&mut self, alike: &[usize], facet: Facet) -> bool {
        let own = self.lines[alike[0]].entry.material.clone();
        let mut seen = HashSet::new();
        let distinct = self.lines.iter().map(|line| &line.entry.material).filter(|other| seen.insert(other.key()));
        let others: Vec<_> = distinct.filter(|other| facet.is_in(other)).collect();
        if others.is_empty() {
            return false;
        }
        let what = if facet == Facet::Thickness { "thickness" } else { "material" };
        let part = self.lines[alike[0]].name();
        let message = format!("the parts with no {what}, such as {part}, have sheets of their own");
        let doubt =
            Finding::new(MATERIAL_MISSING, message).with_cure(format!("give each its {what}, in a list or a name"));
        let fits = |other: &&Material| {
            (own.name.is_none() || own.key().0 == other.key().0)
                && own.thickness.is_none_or(|own| other.thickness == Some(own))
        };
        let joined = |other: &Material| {
            let label = other.label(self.unit);
            offer(other.clone(), &label, format!("Cut the parts with no {what} from {label}"))
        };
        let hint = Some(self.stocks[alike[0]].to_material(self.unit)).filter(|hint| facet.is_in(hint));
        let hint = hint.map(|hint| Material {
            name: own.name.clone().or(hint.name),
            thickness: own.thickness.or(hint.thickness),
            ..Material::default()
        });
        let hint = hint.filter(|hint| others.iter().all(|other| other.key() != hint.key()));
        let offers = hint.iter().chain(others).filter(fits).take(MOST_OFFERS).map(joined).collect();
        let taken = offer(own.clone(), "own", format!("Keep the parts with no {what} on sheets of their own"));
        let subject =
            own.thickness.map_or(what.into(), |length| format!("{what} of {}", exact_length(length, self.unit)));
        let material = self.choose(alike, doubt, &subject, taken, offers);
        for &index in alike.iter().filter(|_| material != own) {
            self.lines[index].entry.material = material.clone();
            self.lines[index].entry.material_from = "an answer".into();
        }
        true
    }

    /// The answer is kept with the first of the lines, and holds for the same lines only.
    fn choose<T>(&mut self, about: &[usize], doubt: Finding, what: &str, taken: Offer<T>, others: Vec<Offer<T>>) -> T {
        let names = about.iter().take(MOST_SUBJECT_NAMES).map(|&index| self.lines[index].name());
        let subject = format!("{what}: {} ({})", Vec::from_iter(names).join(", "), about.len());
        let earlier = self.inquiry.findings.len();
        let value = self.lines[about[0]].ask(self.inquiry, |asker| asker.choose(doubt, &subject, taken, others));
        if self.inquiry.findings[earlier..].iter().any(|finding| finding.level() == Level::Doubt) {
            self.doubted.extend(about);
        }
        value
    }
}
