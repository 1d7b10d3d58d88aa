//! Layers, which PDF calls optional content.

use std::collections::HashSet;
use std::sync::Arc;

use hayro_syntax::object::{Array, Dict, Name, ObjectIdentifier, String as PdfString};

use crate::formats::text;

#[derive(Clone)]
pub struct Layer {
    pub name: Arc<str>,
    pub is_shown: bool,
}

/// Which layers are on when the file is opened.
pub struct LayerStates {
    on: HashSet<ObjectIdentifier>,
    off: HashSet<ObjectIdentifier>,
    others_are_on: bool,
}

impl Default for Layer {
    fn default() -> Self {
        Self { name: "0".into(), is_shown: true }
    }
}

impl LayerStates {
    pub fn new(catalogue: &Dict) -> Self {
        let view = catalogue.get::<Dict>("OCProperties").and_then(|all| all.get::<Dict>("D")).unwrap_or_default();
        let listed = |key| groups(&view, key).iter().filter_map(Dict::obj_id).collect();
        let others_are_on = view.get::<Name>("BaseState").as_deref() != Some(b"OFF");
        Self { on: listed("ON"), off: listed("OFF"), others_are_on }
    }

    /// The layer of content that has these properties, and lies within `outer`. The properties are a layer, a rule
    /// over several layers, or Illustrator's own note of a layer.
    pub fn inside(&self, outer: &Layer, properties: &Dict) -> Layer {
        let members =
            if properties.contains_key("OCGs") { groups(properties, "OCGs") } else { vec![properties.clone()] };
        let mut states = members.iter().map(|group| self.is_on(group));
        let is_shown = match properties.get::<Name>("P").as_deref() {
            Some(b"AllOn") => states.all(|is_on| is_on),
            Some(b"AllOff") => states.all(|is_on| !is_on),
            Some(b"AnyOff") => states.any(|is_on| !is_on),
            _ => members.is_empty() || states.any(|is_on| is_on),
        };
        let name = members.iter().find_map(|group| group.get::<PdfString>("Name").or(group.get("Title")));
        // What is hidden is listed under the layer that hides it.
        let name = name.filter(|_| outer.is_shown).map(|name| text::decode(name.as_bytes()));
        Layer {
            name: name.map_or(outer.name.clone(), |name| name.trim_matches(['\0', ' ', '\u{feff}']).into()),
            is_shown: is_shown && outer.is_shown,
        }
    }

    fn is_on(&self, group: &Dict) -> bool {
        let is_listed = |list: &HashSet<_>| group.obj_id().is_some_and(|id| list.contains(&id));
        group.get::<bool>("Visible").unwrap_or(!is_listed(&self.off) && (self.others_are_on || is_listed(&self.on)))
    }
}

/// The value of a key that holds one layer or a list of them.
fn groups<'a>(owner: &Dict<'a>, key: &str) -> Vec<Dict<'a>> {
    owner.get::<Array>(key).map_or_else(|| Vec::from_iter(owner.get(key)), |all| all.filter_iter().collect())
}
