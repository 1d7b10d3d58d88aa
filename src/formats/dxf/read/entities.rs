//! DXF entities as the shapes of a CAD document.

use std::f64::consts::TAU;

use dxf::entities::{EntityType, Polyline, Spline};
use rayon::prelude::*;

use super::records::DxfRecord;
use super::{clean_copy, hatch};
use crate::finding::Finding;
use crate::formats::cad::lettering::StoredText;
use crate::formats::cad::{ColourSource, Entity, EntityKind, EntityStyle, Insert, Point3};
use crate::formats::cad::{StoredDimension, StoredPoint, StoredSpline, shapes};
use crate::geometry::curve::KnotSpacing;
use crate::geometry::{Point, Vec2, Vertex};
use crate::parts::Colour;

/// How many entities the crate parses at a time. Its entities are large, and each call has a fixed cost.
const BATCH: usize = 1024;

/// Each entity among the records, and whether it is in paper space.
pub fn read(records: &[DxfRecord]) -> Result<Vec<(Entity, bool)>, Finding> {
    let groups = records.chunk_by(|last, next| next.is("VERTEX") && (last.is("POLYLINE") || last.is("VERTEX")));
    let stray = |records: &[DxfRecord]| records[0].is("VERTEX");
    let groups = groups.flat_map(|records| records.chunks(if stray(records) { 1 } else { records.len() }));
    let groups: Vec<_> = groups.filter(|records| !records[0].is("SEQEND")).collect();
    let batch = |groups: &[&[DxfRecord]]| -> Result<Vec<_>, Finding> {
        let drawing = clean_copy::parse(groups)?;
        let mut parsed = drawing.entities().filter(|entity| !matches!(entity.specific, EntityType::Seqend(_)));
        groups
            .iter()
            .map(|records| entity(records, parsed.next().ok_or_else(|| records[0].fault("cannot be read"))?))
            .collect()
    };
    // Collected in order, so that a damaged file always gets the same message.
    let batches: Vec<_> = groups.par_chunks(BATCH).map(batch).collect();
    Ok(batches.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// The colour that a record gives itself, if any. A true colour comes before an index.
pub fn colour(index: i32, true_colour: Option<i32>) -> Option<Colour> {
    let rgb = true_colour.map(i32::to_be_bytes).map(|[_, rgb @ ..]| Colour::Rgb(rgb));
    rgb.or(u8::try_from(index.unsigned_abs()).ok().filter(|index| *index > 0).map(Colour::Index))
}

fn entity(records: &[DxfRecord], parsed: &dxf::entities::Entity) -> Result<(Entity, bool), Finding> {
    let (record, mut layer, mut line_type) = (&records[0], String::new(), String::new());
    let (mut index, mut true_colour) = (256, None);
    for pair in record.pairs() {
        match pair.code {
            8 => layer = pair.name(),
            6 => line_type = pair.name(),
            62 => index = pair.integer().unwrap_or(index),
            420 => true_colour = pair.integer().ok(),
            _ => {}
        }
    }
    if matches!(&parsed.specific, EntityType::Polyline(line) if line.vertices().count() + 1 != records.len()) {
        return Err(record.fault("has a vertex that cannot be read"));
    }
    let inherited = if index == 0 { ColourSource::ByBlock } else { ColourSource::ByLayer };
    let (colour, invisible) =
        (colour(index, true_colour).map_or(inherited, ColourSource::Own), !parsed.common.is_visible);
    let own_style =
        EntityStyle { layer: if layer.is_empty() { "0" } else { &layer }.into(), colour, line_type, invisible };
    Ok((Entity { own_style, shape: shape(record, parsed)? }, parsed.common.is_in_paper_space))
}

fn point(point: &dxf::Point) -> Point3 {
    [point.x, point.y, point.z]
}

fn vector(vector: &dxf::Vector) -> Point3 {
    [vector.x, vector.y, vector.z]
}

fn shape(record: &DxfRecord, parsed: &dxf::entities::Entity) -> Result<EntityKind, Finding> {
    // TEXT, ATTRIB and ATTDEF share their fields, but no type.
    macro_rules! single_line {
        ($text:expr) => {
            StoredText {
                content: record.get(1).map_or("", |pair| pair.text()),
                position: point(&$text.location),
                height: $text.text_height,
                rotation: $text.rotation.to_radians(),
                normal: vector(&$text.normal),
            }
            .single(
                point(if record.get(11).is_some() { &$text.second_alignment_point } else { &$text.location }),
                $text.horizontal_text_justification as i32,
                $text.vertical_text_justification as i32,
            )
        };
    }
    Ok(match &parsed.specific {
        EntityType::Line(line) => shapes::polyline_in_space(&[point(&line.p1), point(&line.p2)], false),
        EntityType::ModelPoint(mark) if record.is("POINT") => EntityKind::Point(StoredPoint {
            at: Point::new(mark.location.x, mark.location.y),
            z: mark.location.z,
            thickness: mark.thickness,
            direction: record.get(50).map(|_| Vec2::from_angle(mark.angle.to_radians())),
        }),
        EntityType::Circle(circle) => {
            shapes::arc(point(&circle.center), circle.radius, [0.0, TAU], vector(&circle.normal))
        }
        EntityType::Arc(arc) => {
            let angles = [arc.start_angle, arc.end_angle].map(f64::to_radians);
            shapes::arc(point(&arc.center), arc.radius, angles, vector(&arc.normal))
        }
        EntityType::Ellipse(ellipse) => shapes::ellipse(
            point(&ellipse.center),
            vector(&ellipse.major_axis),
            ellipse.minor_axis_ratio,
            [ellipse.start_parameter, ellipse.end_parameter],
            vector(&ellipse.normal),
        ),
        EntityType::LwPolyline(polyline) => {
            let vertices = polyline.vertices.iter().map(|vertex| Vertex::new(vertex.x, vertex.y, vertex.bulge));
            shapes::polyline(
                vertices.collect(),
                polyline.is_closed(),
                vector(&polyline.extrusion_direction),
                parsed.common.elevation,
            )
        }
        EntityType::Polyline(polyline) => old_polyline(polyline),
        EntityType::Spline(spline) => stored_spline(record, spline)?.shape().map_err(|fault| record.fault(&fault))?,
        EntityType::Insert(insert) => EntityKind::Insert(Box::new(Insert {
            block: record.name(2),
            normal: vector(&insert.extrusion_direction),
            position: point(&insert.location),
            scale: Vec2::new(insert.x_scale_factor, insert.y_scale_factor),
            rotation: insert.rotation.to_radians(),
            columns: insert.column_count.max(1) as usize,
            rows: insert.row_count.max(1) as usize,
            spacing: Vec2::new(insert.column_spacing, insert.row_spacing),
        })),
        EntityType::Text(text) => single_line!(text),
        EntityType::Attribute(text) if !text.is_invisible() => single_line!(text),
        EntityType::AttributeDefinition(text) if text.is_constant() && !text.is_invisible() => single_line!(text),
        EntityType::MText(text) => {
            let chunks = record.pairs().filter(|pair| matches!(pair.code, 1 | 3));
            let [position, normal] = [point(&text.insertion_point), vector(&text.extrusion_direction)];
            let rotation = match record.get(11) {
                Some(_) => (shapes::plane(normal, 0.0).inverse() * shapes::flat(vector(&text.x_axis_direction)))
                    .to_vec2()
                    .atan2(),
                None => text.rotation_angle.to_radians(),
            };
            let content = &chunks.map(|pair| pair.text()).collect::<String>();
            let rotation = if rotation.is_finite() { rotation } else { 0.0 };
            StoredText { content, position, height: text.initial_text_height, rotation, normal }
                .paragraph(text.attachment_point as i32)
        }
        _ if record.is("HATCH") => hatch::read(record)?,
        _ if record.is("DIMENSION") => EntityKind::Dimension(Box::new(dimension(record))),
        _ => EntityKind::Other(record.kind()),
    })
}

/// A dimension is never cut, so a value that cannot be read costs only its length.
fn dimension(record: &DxfRecord) -> StoredDimension {
    let point = |code| Some(Point::new(record.number(code).ok()?, record.number(code + 10).ok()?));
    let span = |from, to| Some(point(to)? - point(from)?);
    let direction = Vec2::from_angle(record.number(50).unwrap_or(0.0).to_radians());
    // The higher bits of the kind are flags.
    let length = match record.integer(70).map(|kind| kind & 15) {
        Ok(0) => span(13, 14).map(|span| span.dot(direction).abs()),
        Ok(1) => span(13, 14).map(Vec2::length),
        Ok(3 | 4) => span(10, 15).map(Vec2::length),
        _ => None,
    };
    let text = record.get(1).map_or("", |pair| pair.text()).into();
    StoredDimension { text, block: record.name(2), length, at: point(11).unwrap_or_default() }
}

fn old_polyline(polyline: &Polyline) -> EntityKind {
    let vertices = polyline.vertices().filter(|vertex| shapes::is_drawn(vertex.flags));
    if polyline.is_3d_polygon_mesh() || polyline.is_polyface_mesh() {
        EntityKind::Other("MESH".into())
    } else if polyline.is_3d_polyline() {
        shapes::polyline_in_space(
            &vertices.map(|vertex| point(&vertex.location)).collect::<Vec<_>>(),
            polyline.is_closed(),
        )
    } else {
        let vertices = vertices.map(|vertex| Vertex::new(vertex.location.x, vertex.location.y, vertex.bulge));
        shapes::polyline(vertices.collect(), polyline.is_closed(), vector(&polyline.normal), polyline.location.z)
    }
}

fn stored_spline(record: &DxfRecord, spline: &Spline) -> Result<StoredSpline, Finding> {
    let points = record.pairs().filter(|pair| matches!(pair.code, 10 | 11)).count();
    if points != spline.control_points.len() + spline.fit_points.len() {
        return Err(record.fault("has a point that lacks a coordinate"));
    }
    let implied_degree = spline.knot_values.len().saturating_sub(spline.control_points.len() + 1);
    let by_place = weights_by_place(record)?.filter(|_| spline.weight_values.len() < spline.control_points.len());
    let spacings = [(32, KnotSpacing::Chord), (64, KnotSpacing::SquareRoot), (128, KnotSpacing::Uniform)];
    Ok(StoredSpline {
        spacing: spacings.into_iter().find(|(flag, _)| spline.flags & flag != 0).map(|(_, spacing)| spacing),
        guess: by_place
            .as_ref()
            .map(|_| "has weights for only some of its points, and each was given to the point before it"),
        degree: if record.get(71).is_some() { spline.degree_of_curve.max(0) as usize } else { implied_degree },
        closed: spline.is_closed() || spline.is_periodic(),
        controls: spline.control_points.iter().map(point).collect(),
        fit_points: spline.fit_points.iter().map(point).collect(),
        tangents: [&spline.start_tangent, &spline.end_tangent].map(|tangent| Vec2::new(tangent.x, tangent.y)),
        knots: spline.knot_values.clone(),
        weights: by_place.unwrap_or_else(|| spline.weight_values.clone()),
    })
}

/// Some programs write a weight after its control point, and only where it is not 1. `None` unless the record can be
/// read so, and has such a weight.
fn weights_by_place(record: &DxfRecord) -> Result<Option<Vec<f64>>, Finding> {
    let (mut weights, mut follows_point) = (Vec::new(), false);
    for pair in record.pairs().filter(|pair| matches!(pair.code, 10 | 41)) {
        match weights.last_mut() {
            _ if pair.code == 10 => weights.push(1.0),
            Some(weight) if follows_point => *weight = pair.number()?,
            _ => return Ok(None),
        }
        follows_point = pair.code == 10;
    }
    Ok(weights.iter().any(|weight| *weight != 1.0).then_some(weights))
}
