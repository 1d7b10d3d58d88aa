//! What a curve is for, by its layer, colour and line type.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::answered::AnsweredPiece;
use super::colour::ColourChoice;
use super::context::ReadContext;
use super::drawing::{Curve, Drawing, Role, Style};
use super::layers::{self, matches};
use super::settings::InputSettings;
use crate::finding::{Code, Finding};
use crate::geometry::{Path, Unit};
use crate::words::counted;

const CURVE_TOO_FAR: Code = Code::error("curve-too-far");
const LAYER_IGNORED: Code = Code::note("layer-ignored");
const POCKETS_KEPT: Code = Code::note("pockets-kept");
const BROKEN_LINES: Code = Code::note("broken-lines");

/// The farthest that an arc may swing out, in the job's unit. Squares of such lengths still hold a tolerance.
const FARTHEST: f64 = 1e11;

/// Looks each style up once.
pub struct Roles<'a> {
    settings: &'a InputSettings,
    is_cut_file: bool,
    /// The layers whose names say that they are not cut through.
    pockets: HashSet<&'a str>,
    has_outline_layer: bool,
    seen: HashMap<Style, Option<Role>>,
}

impl<'a> Roles<'a> {
    pub fn new(drawing: &'a Drawing, unit: Unit, settings: &'a InputSettings) -> Self {
        let mut diameters = HashMap::<_, Vec<_>>::new();
        for Curve { path, style, .. } in drawing.pieces.iter().flat_map(|piece| &piece.curves) {
            // A hole may be a closed polygon, or loose arcs.
            let of_arc = || path.segments().find_map(|segment| segment.arc()).map(|arc| 2.0 * arc.radius);
            let diameter = if path.closed { Some(path.bounds().size().min_side()) } else { of_arc() };
            diameters.entry(&*style.layer).or_default().extend(diameter.map(|length| length * unit.millimetres()));
        }
        let names: Vec<_> = diameters.keys().copied().filter(|layer| is_cut(layers::role(layer))).collect();
        let through = layers::through_depth(&names);
        let mut pockets: HashSet<_> =
            names.iter().copied().filter(|layer| layers::is_pocket(layer, through, &diameters[layer])).collect();
        // With nothing else to cut, "pocket" is the name of the part.
        if pockets.len() == names.len() {
            pockets.clear();
        }
        let has_outline_layer = names.iter().any(|layer| layers::role(layer) == Some(Role::Outline));
        Self { settings, is_cut_file: drawing.is_cut_file, pockets, has_outline_layer, seen: HashMap::new() }
    }

    pub fn settings(&self) -> &'a InputSettings {
        self.settings
    }

    pub fn is_cut_file(&self) -> bool {
        self.is_cut_file
    }

    /// Whether the layer's name says that it is not cut through.
    pub fn is_pocket(&self, layer: &str) -> bool {
        self.pockets.contains(layer)
    }

    /// The settings come first, then what the format `stated`, then the layer's name. `None` leaves it to the evidence.
    pub fn of(&mut self, style: &Style, stated: Option<Role>) -> Option<Role> {
        if stated.is_some() {
            return chosen(self.settings, style).or(stated);
        }
        if !self.seen.contains_key(style) {
            self.seen.insert(style.clone(), chosen(self.settings, style).or_else(|| self.by_name(&style.layer)));
        }
        self.seen[style]
    }

    /// Whether a curve is a mark only because of its layer's name.
    pub fn is_mark_by_name(&mut self, curve: &Curve) -> bool {
        !self.is_cut_file
            && curve.role.is_none()
            && self.of(&curve.style, None) == Some(Role::Mark)
            && chosen(self.settings, &curve.style).is_none()
    }

    fn by_name(&self, layer: &str) -> Option<Role> {
        if !self.is_cut_file {
            return if self.pockets.contains(layer) { Some(Role::Mark) } else { layers::role(layer) };
        }
        match layers::without_pass(layer) {
            // Beside the outlines it parts the offcut.
            "CUT" => Some(if self.has_outline_layer { Role::Ignore } else { Role::Cut }),
            // A mark keeps its source layer, whatever that was called.
            _ => layers::known(layer).filter(|role| *role != Role::Cut).or(Some(Role::Mark)),
        }
    }
}

/// Each curve's role. Points are marks, and so are broken lines unless nothing else is left to cut.
pub fn of_curves(
    answered: &AnsweredPiece,
    lookup: &mut Roles,
    context: &mut ReadContext,
) -> Result<Vec<Option<Role>>, Finding> {
    let piece = &*answered.piece;
    let mut roles: Vec<_> = piece.curves.iter().map(|curve| lookup.of(&curve.style, curve.role)).collect();
    let is_solid = |(curve, role): (&Curve, &Option<Role>)| is_cut(*role) && (role.is_some() || !curve.style.dashed);
    let has_solid_lines = piece.curves.iter().zip(roles.iter()).any(is_solid);
    let (mut ignored, mut dashed, mut pockets) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
    for ((Curve { path, style, .. }, role), answer) in piece.curves.iter().zip(&mut roles).zip(&answered.roles) {
        if path.vertices.is_empty() || *answer == Some(Role::Ignore) {
            *role = Some(Role::Ignore);
        } else if *answer == Some(Role::Cut) && path.vertices.len() > 1 {
            // The evidence still tells a sheet from a plate, and an outline from a hole.
            *role = role.filter(|role| is_cut(Some(*role)));
        } else if answer.is_some() {
            *role = if path.vertices.len() > 1 { *answer } else { Some(Role::Mark) };
        } else if *role == Some(Role::Ignore) {
            *ignored.entry(&style.layer).or_insert(0) += 1;
        } else if path.vertices.len() == 1 {
            *role = Some(Role::Mark);
        } else if *role == Some(Role::Mark) && lookup.pockets.contains(&*style.layer) {
            *pockets.entry(&style.layer).or_insert(0) += 1;
        } else if role.is_none() && style.dashed {
            *dashed.entry(&style.layer).or_insert(0) += 1;
            *role = has_solid_lines.then_some(Role::Mark);
        }
    }
    let used = || piece.curves.iter().zip(roles.iter()).filter(|(_, role)| **role != Some(Role::Ignore));
    let is_in_range = |path: &Path| {
        path.segments()
            .all(|line| line.start.distance(line.end) * line.bulge.abs() < FARTHEST && line.bulge.abs() < FARTHEST)
            && path.vertices.iter().all(|vertex| vertex.point.to_vec2().length() < FARTHEST)
    };
    let bounds = used().filter(|(_, role)| is_cut(**role)).map(|(curve, _)| curve.path.bounds());
    context.fit_tolerances(bounds.reduce(|all, next| all.union(next)).unwrap_or_default());
    if let Some((curve, _)) = used().find(|(curve, _)| !is_in_range(&curve.path)) {
        let message = format!("the curve at {} reaches absurdly far", context.place(curve.path.vertices[0].point));
        return Err(context.named(Finding::new(CURVE_TOO_FAR, message).with_cure("delete it")));
    }
    for (layer, count) in ignored {
        let message = format!("left out {} on layer \"{layer}\"", counted(count, "curve"));
        context.add(context.named(Finding::new(LAYER_IGNORED, message)));
    }
    for (layer, count) in pockets {
        let message =
            format!("layer \"{layer}\" has {}, kept on that layer and not cut through", counted(count, "pocket"));
        let setting = lookup.settings.listing_layer(layer, true);
        context.add(
            context.named(Finding::new(POCKETS_KEPT, message).with_cure("to cut them through").with_setting(setting)),
        );
    }
    for (layer, count) in dashed {
        let fate = if has_solid_lines { "not cut" } else { "cut, as there is no solid line" };
        let message = format!("layer \"{layer}\" has {} in broken lines, which are {fate}", counted(count, "curve"));
        context.add(context.named(Finding::new(BROKEN_LINES, message)));
    }
    Ok(roles)
}

/// Whether a curve of this role bounds material.
pub fn is_cut(role: Option<Role>) -> bool {
    !matches!(role, Some(Role::Mark | Role::Slit | Role::Ignore))
}

/// Whether a layer's name says what its curves are for, by the settings or as a known layer.
pub fn names_a_role(layer: &str, settings: &InputSettings) -> bool {
    let InputSettings { cut_layers, outline_layers, hole_layers, mark_layers, ignore_layers, .. } = settings;
    let mut patterns = [cut_layers, outline_layers, hole_layers, mark_layers, ignore_layers].into_iter().flatten();
    patterns.any(|pattern| pattern != "*" && matches(pattern.trim(), layer))
        || layers::role(layer).is_some()
        || layers::says_depth(layer)
}

/// Whether the format, the settings or its layer's name say what a curve is for.
pub fn is_given_a_role(curve: &Curve, settings: &InputSettings) -> bool {
    curve.role.is_some() || chosen(settings, &curve.style).is_some() || names_a_role(&curve.style.layer, settings)
}

fn chosen(settings: &InputSettings, style: &Style) -> Option<Role> {
    let layer = |patterns: &[String]| patterns.iter().any(|pattern| matches(pattern.trim(), &style.layer));
    let colour = |choices: &[ColourChoice]| choices.iter().any(|choice| choice.matches(style.colour));
    let rules = [
        (Role::Outline, layer(&settings.outline_layers)),
        (Role::Hole, layer(&settings.hole_layers)),
        (Role::Mark, layer(&settings.mark_layers) || colour(&settings.mark_colours)),
        (Role::Cut, layer(&settings.cut_layers) || colour(&settings.cut_colours)),
    ];
    // `ignore_layers = ["*"]` is the way to say "and nothing else".
    let is_ignored =
        |patterns: &[String]| patterns.iter().any(|pattern| pattern != "*" && matches(pattern.trim(), &style.layer));
    if is_ignored(&settings.ignore_layers) || colour(&settings.ignore_colours) {
        return Some(Role::Ignore);
    }
    let rest = layer(&settings.ignore_layers).then_some(Role::Ignore);
    rules.into_iter().find_map(|(role, applies)| applies.then_some(role)).or(rest)
}
