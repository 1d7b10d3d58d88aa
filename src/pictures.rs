//! Pictures of what nestd saw in a drawing.

use svg::Node;
use svg::node::element::Group;

use crate::cutting::arrange::{as_drawn, enclosing, in_rows};
use crate::cutting::figures::Styler;
use crate::cutting::label_spot::{self, LabelRequest};
use crate::cutting::output::{Form, Lettering, OutputSettings, colour_rgb};
use crate::finding::Finding;
use crate::formats::preview::{self, INK, Picture};
use crate::geometry::{Contour, Rect, Unit};
use crate::parts::{Drawing, Mark, Part};
use crate::words::{counted, size};

/// The colour of each role, told apart also by those who confuse red and green.
const OUTLINE: &str = INK;
const HOLE: &str = "#0b62d6";
const SLIT: &str = "#e8590c";
const MARK: &str = "#0a9a70";
const LEFT_OUT: &str = "#b4bcc4";
const MATERIAL: &str = "#f3ecd9";
const LEGEND: [(&str, &str); 6] = [
    (OUTLINE, "Outline"),
    (HOLE, "Hole"),
    (SLIT, "Slit"),
    (MARK, "Mark or pocket"),
    (LEFT_OUT, "Left out"),
    (MATERIAL, "Material"),
];

/// An enlarged detail shows this share of the drawing, or less where a gap would still be too narrow to see.
const DETAIL: f64 = 0.12;
const GAPS_IN_DETAIL: f64 = 25.0;

/// The height of a part's name, as a share of the picture's longer side.
const NAME_HEIGHT: f64 = 0.025;

/// Enough to find the wide end of a part, and quick for thousands of them.
const NAME_EFFORT: usize = 50_000;

/// An SVG picture of the parts that were found in `drawing`, with each line in the colour of its role.
pub fn parts_picture(drawing: &Drawing, parts: &[Part], unit: Unit) -> String {
    let settings = OutputSettings::default();
    let styler = Styler::new(&settings, parts.iter());
    let figures: Vec<_> = parts.iter().map(|part| styler.part(part, None)).collect();
    let drawn = as_drawn(drawing, parts, &figures, unit);
    let in_place = drawn.is_some();
    let plot = drawn.unwrap_or_else(|| in_rows(figures.iter(), unit));

    let source = if in_place { forms(drawing) } else { Vec::new() };
    // Stray lines far away must not shrink the parts to dots.
    let surroundings = plot.page.inflate(plot.page.width() / 2.0, plot.page.height() / 2.0);
    let bounds = enclosing(source.iter().map(Form::bounds).chain([plot.page])).intersect(surroundings);
    let (mut content, mut names) = (Group::new().add(preview::lines(&source, LEFT_OUT)), Group::new());
    // Parts that are numbered after their file show only their number.
    let stem_of = |index: usize| parts.get(index)?.name.rsplit_once('-').map(|(stem, _)| stem);
    let stem = stem_of(1).filter(|stem| (0..parts.len()).all(|index| stem_of(index) == Some(stem)));
    for (copies, part) in plot.copies().zip(parts) {
        let shape = by_role(part);
        for placed in copies {
            content.append(shape.clone().set("transform", preview::transform(placed.pose)));
        }
        let name = stem.and_then(|stem| part.name.get(stem.len() + 1..)).unwrap_or(&part.name);
        let name = if part.quantity == 1 { name.to_owned() } else { format!("{name} × {}", part.quantity) };
        let (height, aspect) = (NAME_HEIGHT * bounds.size().max_side(), Lettering::width_of(&name) / 2.0);
        let spot = label_spot::find(&part.shape, LabelRequest { height, aspect, rotation: 0.0, effort: NAME_EFFORT });
        // A name that overhangs its part is better than one too small to read.
        names.append(preview::centred(&name, copies[0].pose.apply(spot.centre), spot.height.max(height / 2.0) / 2.0));
    }
    content.append(names.set("fill", INK).set("stroke", "none"));

    let mut caption = counted(parts.iter().map(|part| part.quantity).sum(), "part");
    if in_place {
        caption += &format!(" within {}", size([plot.page.width(), plot.page.height()], unit));
    }
    Picture { content, bounds, rings: &[], detail: None, caption: &[caption], legend: &LEGEND }.svg()
}

fn by_role(part: &Part) -> Group {
    let contour = |contour: &Contour| Form::Path(contour.clone().into());
    let line = |mark: &Mark| Form::Path(mark.path.clone());
    let marks: Vec<_> = part.marks.iter().map(line).chain(part.texts.iter().map(Form::from)).collect();
    Group::new()
        .add(preview::region(&part.shape).set("fill", MATERIAL).set("stroke", "none"))
        .add(preview::lines(&marks, MARK))
        .add(preview::lines(&Vec::from_iter(part.slits.iter().map(line)), SLIT))
        .add(preview::lines(&Vec::from_iter(part.shape.holes.iter().map(contour)), HOLE))
        .add(preview::lines([&contour(&part.shape.outline)], OUTLINE))
}

/// An SVG picture of a drawing in its own colours, with a ring around each place of a finding and the first enlarged.
pub fn finding_picture(drawing: &Drawing, finding: &Finding) -> String {
    let (forms, rings) = (forms(drawing), Vec::from_iter(finding.places()));
    let bounds = enclosing(forms.iter().map(Form::bounds));
    let curves = drawing.pieces.iter().flat_map(|piece| &piece.curves).map(|curve| curve.style.colour);
    let texts = drawing.pieces.iter().flat_map(|piece| &piece.texts).map(|text| text.style.colour);
    let coloured: Vec<_> = curves.chain(texts).zip(&forms).collect();
    let content = coloured.chunk_by(|one, other| one.0 == other.0).fold(Group::new(), |content, run| {
        content.add(preview::lines(run.iter().map(|(_, form)| *form), &preview::darkened(colour_rgb(run[0].0))))
    });
    let gap = rings.get(1).map(|second| second.distance(rings[0])).filter(|gap| *gap > 0.0);
    let side = (DETAIL * bounds.size().max_side()).min(gap.map_or(f64::INFINITY, |gap| GAPS_IN_DETAIL * gap));
    let detail = rings.first().filter(|_| side > 0.0).map(|first| Rect::from_center_size(*first, (side, side)));
    Picture { content, bounds, rings: &rings, detail, caption: &[finding.text()], legend: &[] }.svg()
}

fn forms(drawing: &Drawing) -> Vec<Form> {
    let curves = drawing.pieces.iter().flat_map(|piece| &piece.curves).map(|curve| Form::Path(curve.path.clone()));
    curves.chain(drawing.pieces.iter().flat_map(|piece| &piece.texts).map(Form::from)).collect()
}
