//! Finds the colours and the layers that are not cut.

use std::collections::HashMap;

use super::draft::Draft;
use super::sheets;
use crate::decision::{Case, Subject, Verdict};
use crate::parts::context::ReadContext;
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::pen::{self, Operation};
use crate::parts::rules::pen_survey::{self, Drawn, PenGroup};
use crate::parts::{ColourChoice, InputSettings, Role, Style};

pub fn give_roles(draft: &mut Draft, settings: &InputSettings, context: &mut ReadContext) {
    for (curve, role) in uncut_curves(draft.evidence(), settings, context) {
        draft.set_role(curve, Some(role));
    }
}

/// The index of each curve that is not cut, with its role.
fn uncut_curves(evidence: Evidence, settings: &InputSettings, context: &mut ReadContext) -> Vec<(usize, Role)> {
    let mut uncut = Vec::new();
    let curves = &evidence.piece.curves;
    if curves.iter().all(|curve| curve.style == curves[0].style) {
        return uncut;
    }
    let mut is_frame = vec![false; evidence.tree.rings.len()];
    let frames = sheets::find(evidence, settings, &mut context.clone());
    frames.iter().flat_map(|frame| &frame.rings).for_each(|ring| is_frame[*ring] = true);
    let roles = evidence.roles.iter().zip(evidence.answered);
    let mut is_judged: Vec<_> = roles.map(|(role, answered)| role.or(*answered).is_some()).collect();
    let by_colour: fn(&Style) -> PenGroup = |style| PenGroup::Colour(style.colour);
    for group_of in [by_colour, |style| PenGroup::Layer(style.layer.clone())] {
        let pens = pen_survey::survey(evidence, group_of, &is_frame, &is_judged, context);
        let mut operations = HashMap::new();
        for ((group, drawn), verdict) in pens.iter().zip(pen::judge(&pens, evidence, context)) {
            if verdict.code.is_some() || context.answered(&pen::RULE, |context| subject(group, context)).is_some() {
                let operation =
                    context.decide(&pen::RULE, verdict, |context| case(group, drawn, verdict, settings, context));
                operations.insert(group, operation);
            }
        }
        for (index, curve) in curves.iter().enumerate() {
            if let Some(operation) = operations.get(&group_of(&curve.style)).filter(|_| !is_judged[index]) {
                uncut.extend(operation.role().map(|role| (index, role)));
                is_judged[index] = true;
            }
        }
    }
    uncut
}

fn subject(group: &PenGroup, context: &ReadContext) -> Subject {
    let piece = context.piece_name();
    Subject::named(match group {
        PenGroup::Colour(colour) => format!("{piece}{}", ColourChoice::from(*colour)),
        PenGroup::Layer(layer) => format!("{piece}layer {layer}"),
    })
}

fn case(
    group: &PenGroup,
    drawn: &Drawn,
    verdict: Verdict<Operation>,
    settings: &InputSettings,
    context: &ReadContext,
) -> Case {
    let is_engraved = verdict.reading == Operation::Engrave;
    let (words, setting) = match group {
        PenGroup::Colour(colour) => {
            let choice = ColourChoice::from(*colour);
            (format!("the {} lines", choice.plain_name()), settings.listing_colour(choice, is_engraved))
        }
        PenGroup::Layer(layer) => {
            (format!("the lines on layer \"{layer}\""), settings.listing_layer(layer, is_engraved))
        }
    };
    let example = drawn.places().first().map(|place| format!(", such as the one at {}", context.place(*place)));
    Case {
        subject: subject(group, context),
        words,
        whereabouts: example.unwrap_or_default(),
        places: drawn.places().to_vec(),
        setting: Some(setting),
    }
}
