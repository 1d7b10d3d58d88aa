//! A DWG file as a CAD document.

use std::f64::consts::TAU;
use std::io::Cursor;

use acadrust::entities::{AttributeEntity, BoundaryEdge, Dimension, EntityCommon, Hatch, Spline};
use acadrust::notification::NotificationType;
use acadrust::objects::ObjectType;
use acadrust::{CadDocument, Color, DwgReadOptions, DwgReader, EntityType, Vector2, Vector3};

use super::checksums::{self, unreadable};
use crate::finding::Finding;
use crate::formats::cad::lettering::{StoredText, unescape};
use crate::formats::cad::{
    CadBlock, ColourSource, Document, Entity, EntityKind, EntityStyle, Insert, Layer, Point3, key,
};
use crate::formats::cad::{StoredDimension, StoredPoint, StoredSpline, shapes};
use crate::formats::canvas::DrawnEdge;
use crate::formats::limits;
use crate::geometry::curve::KnotSpacing;
use crate::geometry::{Path, Point, Vec2, Vertex};
use crate::parts::Colour;

/// The flag of a spline whose knots follow from its fit points.
const STATES_KNOT_SPACING: i32 = 8;
/// The parser reports as an error, with this message, a sound object that draws nothing and that it cannot decode.
const AUXILIARY_OBJECT: &str = "Preserved auxiliary object";

pub fn read(bytes: &[u8]) -> Result<Document, Finding> {
    let strict = || DwgReadOptions::default().with_max_decompressed_bytes(limits::FILE_BYTES.most);
    let reader = || DwgReader::from_stream_with_options(Cursor::new(bytes), strict());
    checksums::verify(reader())?;
    let file = reader().read().map_err(unreadable)?;
    let errors = file.notifications.of_type(NotificationType::Error);
    if let Some(error) = errors.iter().find(|error| !error.message.starts_with(AUXILIARY_OBJECT)) {
        return Err(unreadable(&error.message));
    }
    limits::ENTITIES.check(file.entity_count())?;
    document(&file).map_err(unreadable)
}

fn document(file: &CadDocument) -> Result<Document, String> {
    let mut document = Document { unit_code: file.header.insertion_units.into(), ..Document::default() };
    document.is_metric = file.header.measurement == 1;
    document.has_clipped_blocks = file.objects.values().any(|object| matches!(object, ObjectType::SpatialFilter(_)));
    for line_type in file.line_types.iter() {
        document.line_types.insert(key(&line_type.name), line_type.elements.iter().any(|dash| dash.length < 0.0));
    }
    for layer in file.layers.iter() {
        let (name, line_type) = (unescape(&layer.name), layer.line_type.clone());
        let (colour, frozen, off) = (colour(layer.color).unwrap_or_default(), layer.flags.frozen, layer.flags.off);
        document.layers.insert(
            key(&name),
            Layer { name: name.into(), colour, line_type, frozen, off, plotted: layer.is_plottable },
        );
    }
    for record in file.block_records.iter() {
        let mut entities = Vec::new();
        for handle in &record.entity_handles {
            match file.get_entity(*handle) {
                Some(EntityType::Block(_) | EntityType::BlockEnd(_) | EntityType::Seqend(_)) => {}
                Some(entity) => {
                    entities.push(Entity { own_style: own_style(entity.common()), shape: shape(entity)? });
                    if let EntityType::Insert(insert) = entity {
                        entities.extend(
                            insert
                                .attributes
                                .iter()
                                .map(|text| Entity { own_style: own_style(&text.common), shape: attribute(text) }),
                        );
                    }
                }
                None => return Err(format!("an entity of {} is missing", record.name)),
            }
        }
        match key(&record.name) {
            name if name == "*MODEL_SPACE" => document.model = entities,
            name if name.starts_with("*PAPER_SPACE") => document.layouts.push(entities),
            name => {
                let (base, external) =
                    (shapes::flat(point(record.base_point)), record.flags.is_xref || record.flags.is_xref_overlay);
                document.blocks.insert(name, CadBlock { name: record.name.clone(), base, entities, external });
            }
        }
    }
    Ok(document)
}

fn colour(colour: Color) -> Option<Colour> {
    match colour {
        Color::Index(index @ 1..) => Some(Colour::Index(index)),
        Color::Rgb { r, g, b } => Some(Colour::Rgb([r, g, b])),
        _ => None,
    }
}

fn own_style(common: &EntityCommon) -> EntityStyle {
    let colour = colour(common.color).map_or(
        if common.color == Color::ByBlock { ColourSource::ByBlock } else { ColourSource::ByLayer },
        ColourSource::Own,
    );
    EntityStyle {
        layer: unescape(&common.layer).into(),
        colour,
        line_type: common.linetype.clone(),
        invisible: common.invisible,
    }
}

fn point(point: Vector3) -> Point3 {
    [point.x, point.y, point.z]
}

fn flat(point: Vector2) -> Point {
    Point::new(point.x, point.y)
}

fn shape(entity: &EntityType) -> Result<EntityKind, String> {
    Ok(match entity {
        EntityType::Point(mark) => EntityKind::Point(StoredPoint {
            at: shapes::flat(point(mark.location)),
            z: mark.location.z,
            thickness: mark.thickness,
            direction: (mark.x_axis_angle != 0.0).then(|| Vec2::from_angle(mark.x_axis_angle)),
        }),
        EntityType::Line(line) => shapes::polyline_in_space(&[point(line.start), point(line.end)], false),
        EntityType::Circle(circle) => {
            shapes::arc(point(circle.center), circle.radius, [0.0, TAU], point(circle.normal))
        }
        EntityType::Arc(arc) => {
            shapes::arc(point(arc.center), arc.radius, [arc.start_angle, arc.end_angle], point(arc.normal))
        }
        EntityType::Ellipse(ellipse) => shapes::ellipse(
            point(ellipse.center),
            point(ellipse.major_axis),
            ellipse.minor_axis_ratio,
            [ellipse.start_parameter, ellipse.end_parameter],
            point(ellipse.normal),
        ),
        EntityType::LwPolyline(line) => {
            let vertices =
                line.vertices.iter().map(|vertex| Vertex { point: flat(vertex.location), bulge: vertex.bulge });
            shapes::polyline(vertices.collect(), line.is_closed, point(line.normal), line.elevation)
        }
        EntityType::Polyline2D(line) => {
            let drawn = line.vertices.iter().filter(|vertex| shapes::is_drawn(vertex.flags.bits().into()));
            let vertices = drawn.map(|vertex| Vertex::new(vertex.location.x, vertex.location.y, vertex.bulge));
            shapes::polyline(vertices.collect(), line.is_closed(), point(line.normal), line.elevation)
        }
        EntityType::Polyline3D(line) => {
            let drawn = line.vertices.iter().filter(|vertex| shapes::is_drawn(vertex.flags));
            shapes::polyline_in_space(
                &drawn.map(|vertex| point(vertex.position)).collect::<Vec<_>>(),
                line.flags.closed,
            )
        }
        EntityType::Polyline(line) => {
            let drawn = line.vertices.iter().filter(|vertex| shapes::is_drawn(vertex.flags.bits().into()));
            shapes::polyline_in_space(
                &drawn.map(|vertex| point(vertex.location)).collect::<Vec<_>>(),
                line.flags.is_closed(),
            )
        }
        EntityType::Spline(spline) => stored_spline(spline).shape().map_err(|fault| format!("a spline {fault}"))?,
        EntityType::Hatch(hatch) => boundary(hatch)?,
        EntityType::Insert(insert) => EntityKind::Insert(Box::new(Insert {
            block: insert.block_name.clone(),
            normal: point(insert.normal),
            position: point(insert.insert_point),
            scale: Vec2::new(insert.x_scale(), insert.y_scale()),
            rotation: insert.rotation,
            columns: insert.column_count.max(1).into(),
            rows: insert.row_count.max(1).into(),
            spacing: Vec2::new(insert.column_spacing, insert.row_spacing),
        })),
        EntityType::Text(text) => lettering(&text.value, text.insertion_point, text.height, text.rotation, text.normal)
            .single(
                point(text.alignment_point.unwrap_or(text.insertion_point)),
                text.horizontal_alignment as i32,
                text.vertical_alignment as i32,
            ),
        EntityType::MText(text) => {
            lettering(&text.value, text.insertion_point, text.height, text.rotation, text.normal)
                .paragraph(text.attachment_point as i32)
        }
        EntityType::AttributeEntity(text) => attribute(text),
        EntityType::PolyfaceMesh(_) | EntityType::PolygonMesh(_) => EntityKind::Other("MESH".into()),
        EntityType::Dimension(dimension) => {
            let length = match &**dimension {
                Dimension::Aligned(aligned) => Some(aligned.measurement()),
                Dimension::Linear(linear) => Some(linear.measurement()),
                Dimension::Radius(radius) => Some(radius.measurement()),
                Dimension::Diameter(diameter) => Some(diameter.measurement()),
                _ => None,
            };
            let base = dimension.base();
            EntityKind::Dimension(Box::new(StoredDimension {
                text: base.user_text.clone().unwrap_or_else(|| base.text.clone()),
                block: base.block_name.clone(),
                length,
                at: shapes::flat(point(base.text_middle_point)),
            }))
        }
        other => EntityKind::Other(other.as_entity().entity_type().into()),
    })
}

fn stored_spline(spline: &Spline) -> StoredSpline {
    let spacings = [KnotSpacing::Chord, KnotSpacing::SquareRoot, KnotSpacing::Uniform];
    let is_stated = spline.dwg_flags1 & STATES_KNOT_SPACING != 0;
    let spacing = spacings.get(spline.knot_parameterization as usize).copied().filter(|_| is_stated);
    let tangents = [spline.begin_tangent, spline.end_tangent].map(|tangent| Vec2::new(tangent.x, tangent.y));
    // Before AutoCAD 2013, a spline by fit points does not say whether it is closed.
    let ends_meet = matches!(&spline.fit_points[..], [first, _, .., last] if first == last);
    let may_be_smooth = ends_meet && !is_stated && spline.control_points.is_empty() && tangents == [Vec2::ZERO; 2];
    StoredSpline {
        degree: spline.degree.max(0) as usize,
        closed: spline.flags.closed || spline.flags.periodic,
        knots: spline.knots.clone(),
        weights: spline.weights.clone(),
        controls: spline.control_points.iter().copied().map(point).collect(),
        fit_points: spline.fit_points.iter().copied().map(point).collect(),
        spacing,
        tangents,
        guess: may_be_smooth.then_some("does not say whether it is smooth where its ends meet, and was given a corner"),
    }
}

fn lettering(content: &str, position: Vector3, height: f64, rotation: f64, normal: Vector3) -> StoredText<'_> {
    StoredText { content, position: point(position), height, rotation, normal: point(normal) }
}

fn attribute(text: &AttributeEntity) -> EntityKind {
    if text.flags.invisible {
        return EntityKind::Other("ATTRIB".into());
    }
    lettering(&text.value, text.insertion_point, text.height, text.rotation, text.normal).single(
        point(text.alignment_point),
        text.horizontal_alignment as i32,
        text.vertical_alignment as i32,
    )
}

fn boundary(hatch: &Hatch) -> Result<EntityKind, String> {
    let paths = hatch.paths.iter().filter(|path| !shapes::is_text_box(path.flags.bits() as i32));
    let chains = paths.flat_map(|path| &path.edges).map(hatch_edge).collect::<Result<_, _>>()?;
    Ok(EntityKind::Hatch(shapes::in_plane(chains, point(hatch.normal), hatch.elevation)))
}

fn hatch_edge(edge: &BoundaryEdge) -> Result<Vec<DrawnEdge>, String> {
    Ok(match edge {
        BoundaryEdge::Line(line) => vec![DrawnEdge::line(flat(line.start), flat(line.end))],
        BoundaryEdge::CircularArc(arc) => {
            let (major, angles) = (Vec2::new(arc.radius, 0.0), [arc.start_angle, arc.end_angle]);
            vec![shapes::hatch_arc(flat(arc.center), major, 1.0, angles, arc.counter_clockwise)]
        }
        // DWG stores the parameters of an elliptic edge, where DXF has true angles.
        BoundaryEdge::EllipticArc(arc) => {
            let (major, ratio) = (flat(arc.major_axis_endpoint).to_vec2(), arc.minor_axis_ratio);
            let angles =
                [arc.start_angle, arc.end_angle].map(|parameter| (parameter.sin() * ratio).atan2(parameter.cos()));
            vec![shapes::hatch_arc(flat(arc.center), major, ratio, angles, arc.counter_clockwise)]
        }
        // In these two, z holds the bulge or the weight.
        BoundaryEdge::Polyline(line) => {
            let vertices = line.vertices.iter().map(|vertex| Vertex::new(vertex.x, vertex.y, vertex.z)).collect();
            DrawnEdge::polyline(&Path { vertices, closed: true })
        }
        BoundaryEdge::Spline(spline) => StoredSpline {
            degree: spline.degree.max(0) as usize,
            closed: spline.periodic,
            knots: spline.knots.clone(),
            weights: spline.control_points.iter().filter(|_| spline.rational).map(|control| control.z).collect(),
            controls: spline.control_points.iter().map(|control| [control.x, control.y, 0.0]).collect(),
            fit_points: spline.fit_points.iter().map(|fit| [fit.x, fit.y, 0.0]).collect(),
            tangents: [spline.start_tangent, spline.end_tangent].map(|tangent| flat(tangent).to_vec2()),
            ..StoredSpline::default()
        }
        .edges()
        .map_err(|fault| format!("a spline in a hatch {fault}"))?,
    })
}
