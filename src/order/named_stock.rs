//! The material and the thickness that a name gives, and how sure that is.

use itertools::Itertools;

use super::clues::{THICKNESS_WORDS, Thickness, Word, thickness_at};
use super::material::Material;
use crate::geometry::Unit;

/// Words that belong to a material's name where they stand beside it.
const QUALIFIERS: &str = "mild stainless galvanised galvanized carbon fiber fibre cast marine baltic soft hard clear \
    transparent frosted opal mirror black white red green blue yellow orange grey gray schwarz weiss klar rot noir blanc";
/// Words of a folder's name that say nothing of what is in it.
const FILLERS: &str = "dxf dxfs svg dwg file files part parts teile laser lasercut cut cuts cutting cnc plasma waterjet \
    router sheet sheets plate plates blech board metal material flat patterns for of to from in mm";
/// In the name of such a part, `20T` counts teeth and `T8` is a thread.
const TOOTHED: &str = "gear* pulley sprocket pinion teeth tooth nut screw";
/// A folder with more other words than this is named after a product, which a figure may describe as well.
const MOST_OTHER_WORDS: usize = 2;
/// A larger figure in a file's name is more often a part's size than its sheet's. In mm.
const THICKEST_LIKELY: f64 = 19.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sureness {
    /// Such as the oak of `oak_leaf`, or the 30 mm of `wheel_30mm`.
    Possible,
    /// Such as the steel of `steel_lid`, or the 3 mm of `lid_3mm`.
    Likely,
    /// Such as both in `Steel 3mm`.
    Clear,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Named<T> {
    pub value: T,
    pub sureness: Sureness,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct NamedStock {
    pub material: Option<Named<String>>,
    pub thickness: Option<Named<Thickness>>,
}

impl NamedStock {
    /// A file's name, or a title, is mostly about something else.
    pub fn of_file(stem: &str) -> Self {
        Name::new(stem).stock()
    }

    /// The file's own name comes first, and then its folders from the inside out.
    pub fn of_path(path: &str, stem: &str) -> Self {
        path.rsplit('/').skip(1).map(Self::of_folder).fold(Self::of_file(stem), Self::within)
    }

    /// A folder or a worksheet that is named after a stock and little else holds parts of that stock.
    pub fn of_folder(name: &str) -> Self {
        let name = Name::new(name);
        let mut stock = name.stock();
        let others = name.other_words();
        if let Some(thickness) = stock.thickness.as_mut().filter(|_| name.figures.len() == 1) {
            if others.is_empty() || (others.len() <= MOST_OTHER_WORDS && thickness.sureness == Sureness::Likely) {
                thickness.sureness = Sureness::Clear;
            }
            // `Alucobond 3mm` may well name a material that no list of words has.
            let unknown = (!others.is_empty()).then(|| Named { value: others.join(" "), sureness: Sureness::Possible });
            stock.material = stock.material.or(unknown);
        }
        if let Some(material) = stock.material.as_mut().filter(|_| others.is_empty()) {
            material.sureness = Sureness::Clear;
        }
        stock
    }

    /// Takes from `outer` what that says more surely. Where two clear names differ, neither is clear.
    fn within(self, outer: Self) -> Self {
        let material = match (self.material, outer.material) {
            // `Acrylic/Red 3mm/` and `Steel/S355 3mm/` name one material in two steps.
            (Some(own), Some(outer)) if outer.sureness == Sureness::Clear && own.sureness != Sureness::Likely => {
                let has_outer = own.value.to_lowercase().contains(&outer.value.to_lowercase());
                let is_part_of_it = own.sureness == Sureness::Clear
                    || Word::all(&own.value).iter().all(|word| word.is_grade() || word.is_in(QUALIFIERS));
                match (has_outer, is_part_of_it) {
                    (true, true) => Some(Named { value: own.value, ..outer }),
                    (false, true) if !are_apart(&own.value, &outer.value) => {
                        Some(Named { value: format!("{} {}", outer.value, own.value), ..outer })
                    }
                    (false, true) => Some(Named { sureness: Sureness::Likely, ..own }),
                    (_, false) => Some(outer),
                }
            }
            (own, outer) => surer(own, outer),
        };
        let thickness = match (self.thickness, outer.thickness) {
            (Some(own), Some(outer)) if own.value != outer.value && own.sureness >= Sureness::Likely => {
                Some(Named { sureness: Sureness::Likely, ..own })
            }
            (own, outer) => surer(own, outer),
        };
        Self { material, thickness }
    }

    pub fn at_least(&self, least: Sureness) -> Self {
        Self {
            material: self.material.clone().filter(|named| named.sureness >= least),
            thickness: self.thickness.clone().filter(|named| named.sureness >= least),
        }
    }

    pub fn at_most(mut self, most: Sureness) -> Self {
        self.material.iter_mut().for_each(|named| named.sureness = named.sureness.min(most));
        self.thickness.iter_mut().for_each(|named| named.sureness = named.sureness.min(most));
        self
    }

    pub fn to_material(&self, unit: Unit) -> Material {
        let material = Material::new(self.material.as_ref().map_or("", |named| &named.value), None);
        self.thickness.iter().fold(material, |material, named| material.with_thickness(named.value, unit))
    }
}

/// Whether two names are surely of different materials, such as steel and aluminium.
pub fn are_apart(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|name| Vec::from_iter(Word::all(name).iter().filter_map(Word::family)));
    !one.is_empty() && !other.is_empty() && one.iter().all(|family| !other.contains(family))
}

fn surer<T>(own: Option<Named<T>>, outer: Option<Named<T>>) -> Option<Named<T>> {
    [outer, own].into_iter().flatten().max_by_key(|named| named.sureness)
}

fn qualifies(word: &Word) -> bool {
    word.is_material() || word.is_grade() || word.is_in(QUALIFIERS)
}

struct Figure {
    /// Its words, with the unit.
    span: std::ops::Range<usize>,
    thickness: Thickness,
}

struct Name {
    words: Vec<Word>,
    figures: Vec<Figure>,
    /// Which words name the material.
    material: Vec<usize>,
}

impl Name {
    fn new(text: &str) -> Self {
        let mut words = Word::all(text);
        // `MDF_1_5mm` is 1.5 mm, but `part_1_5mm` may be part 1.
        let is_digit = |word: &Word| word.plain.len() == 1 && word.number().is_some();
        let split = words.windows(3).enumerate().position(|(at, three)| {
            // No plywood is 8 inches thick, so `lid 1-8in plywood` has a fraction. But `leg_1_2in_oak` may be
            // leg 1, and in `1-1-4in` the fraction is not the whole figure.
            let is_fraction = three[2].is_in("in inch")
                && three[1].is_in("4 8")
                && !words[..at].last().is_some_and(is_digit)
                && three[0].plain < three[1].plain
                && words.get(at + 3).is_some_and(qualifies);
            let is_one_figure = at == 0 || qualifies(&words[at - 1]) || is_fraction;
            is_digit(&three[0]) && is_digit(&three[1]) && three[2].is_unit() && is_one_figure
        });
        if let Some(at) = split {
            let second = words.remove(at + 1);
            let mark = if words[at + 1].is_in("in inch") { '/' } else { '.' };
            words[at].plain += &format!("{mark}{}", second.plain);
        }
        let figure = |at: usize| {
            let end = at + 1 + usize::from(words.get(at + 1).is_some_and(Word::is_unit));
            Some(Figure { span: at..end, thickness: thickness_at(&words, at)? })
        };
        let mut figures: Vec<_> = (0..words.len()).filter_map(figure).collect();
        if words.iter().any(|word| word.is_in(TOOTHED)) {
            figures.retain(|figure| figure.span.len() > 1 || matches!(figure.thickness, Thickness::Inches(_)));
        }
        let is_figure = |at: &usize| figures.iter().any(|figure| figure.span.contains(at));
        let rest: Vec<_> = (0..words.len()).filter(|at| !is_figure(at)).collect();
        let runs = rest.chunk_by(|a, b| qualifies(&words[*a]) && qualifies(&words[*b]));
        let runs = runs.filter(|run| run.iter().any(|&at| words[at].is_material()));
        let material =
            runs.max_by_key(|run| run.iter().any(|&at| words[at].is_only_material())).unwrap_or_default().into();
        Self { words, figures, material }
    }

    fn stock(&self) -> NamedStock {
        let beside = |figure: &Figure| [figure.span.start.wrapping_sub(1), figure.span.end];
        let touches_material = |figure: &Figure| beside(figure).iter().any(|at| self.material.contains(at));
        let is_plain_material = self.material.iter().any(|&at| self.words[at].is_only_material());
        let named = |figure: &Figure| {
            let is_marked =
                beside(figure).iter().filter_map(|&at| self.words.get(at)).any(|word| word.is_in(THICKNESS_WORDS));
            // The T2 of `bracket_T2` may be a type, but that of `S235_T2` is not.
            let has_unit = figure.span.len() > 1 || matches!(figure.thickness, Thickness::Inches(_));
            let is_usual =
                figure.thickness.is_sold() && figure.thickness.within(Unit::Mm).is_none_or(|mm| mm <= THICKEST_LIKELY);
            let is_alone = self.figures.len() == 1;
            let sureness = match figure.thickness {
                Thickness::Gauge(_) => Sureness::Clear,
                _ if touches_material(figure) || (is_marked && has_unit) => Sureness::Clear,
                _ if is_plain_material && is_usual && is_alone => Sureness::Clear,
                _ if is_usual && is_alone && has_unit => Sureness::Likely,
                _ => Sureness::Possible,
            };
            Named { value: figure.thickness, sureness }
        };
        let mut figures: Vec<_> = self.figures.iter().map(named).collect();
        figures.sort_by_key(|named| std::cmp::Reverse(named.sureness));
        if let [first, second, ..] = &mut figures[..]
            && second.sureness == Sureness::Clear
            && first.value != second.value
        {
            first.sureness = Sureness::Likely;
        }
        let thickness = figures.into_iter().next();
        let has_thickness = thickness.as_ref().is_some_and(|named| named.sureness == Sureness::Clear);
        let sureness = match (is_plain_material, has_thickness) {
            (true, true) => Sureness::Clear,
            (true, false) => Sureness::Likely,
            (false, _) if self.figures.iter().any(touches_material) => Sureness::Clear,
            (false, _) => Sureness::Possible,
        };
        let value = self.material.iter().map(|&at| self.words[at].written.as_str()).join(" ");
        NamedStock { material: (!value.is_empty()).then_some(Named { value, sureness }), thickness }
    }

    /// Those that are no material, thickness, number or filler.
    fn other_words(&self) -> Vec<&str> {
        let is_used =
            |at: &usize| self.material.contains(at) || self.figures.iter().any(|figure| figure.span.contains(at));
        let words = (0..self.words.len()).filter(|at| !is_used(at)).map(|at| &self.words[at]);
        let says_nothing = |word: &Word| {
            word.is_in(FILLERS) || word.is_in(THICKNESS_WORDS) || (word.number().is_some() && !word.is_grade())
        };
        words.filter(|word| !says_nothing(word)).map(|word| word.written.as_str()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is clear stands bare, what is likely has one question mark, and what is possible has two.
    fn read(path: &str) -> String {
        let stock = NamedStock::of_path(path, path.rsplit('/').next().unwrap());
        let marks = |sureness| "?".repeat(Sureness::Clear as usize - sureness as usize);
        let material = stock.material.map(|named| named.value + &marks(named.sureness));
        let thickness = stock.thickness.map(|named| named.value.to_string() + &marks(named.sureness));
        Vec::from_iter(material.into_iter().chain(thickness)).join(" ")
    }

    #[test]
    fn names_give_their_stock_as_surely_as_they_say_it() {
        for (path, expected) in [
            ("Job 17 mild steel 3mm/lid", "mild steel 3 mm"),
            ("Acrylic/Red 3mm/lid", "Acrylic Red 3 mm"),
            ("laser parts/0p8mm/lid", "0.8 mm"),
            ("Cork/oak_leaf", "Cork"),
            ("Oak table/top", "Oak??"),
            ("Alucobond 4mm/sign", "Alucobond?? 4 mm"),
            ("lid_MDF_1_5mm", "MDF 1.5 mm"),
            ("lid 1-8in plywood", "plywood 0.125 in"),
            ("S235_t4_lug", "S235 4 mm"),
            ("duct 16ga", "16 ga"),
            ("6mm birch 20mm spacer", "birch 6 mm?"),
            ("steel_lid", "steel?"),
            ("lid_3mm", "3 mm?"),
            ("3mm/lid_6mm", "6 mm?"),
            ("wheel_30mm", "30 mm??"),
            ("gear_20T", ""),
            ("clamp 8mm shaft", ""),
        ] {
            assert_eq!(read(path), expected, "{path}");
        }
    }

    #[test]
    fn digits_that_may_be_no_fraction_give_no_thin_stock() {
        for name in ["tread_1_1_4in_oak", "top 1-1-2in oak", "leg_1_2in_oak"] {
            assert!(!read(name).contains("0."), "{name}: {}", read(name));
        }
    }
}
