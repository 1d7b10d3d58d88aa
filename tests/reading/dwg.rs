//! DWG input, on files that `acadrust` writes.

use std::f64::consts::{FRAC_PI_2, PI};

use acadrust::classes::DxfClass;
use acadrust::entities::{Arc, Circle, Ellipse, Insert, LwPolyline, Spline, XLine};
use acadrust::io::dwg::DwgVersion;
use acadrust::io::dwg::dwg_reference_type::DwgReferenceType;
use acadrust::io::dwg::dwg_stream_writers::DwgMergedWriter;
use acadrust::notification::NotificationType;
use acadrust::objects::ObjectType;
use acadrust::tables::BlockRecord;
use acadrust::{CadDocument, DwgWriter, DxfVersion, EntityType, Layer, Vector2, Vector3};
use nestd::parts::Drawing;

use crate::support::*;

fn file(version: DxfVersion, draw: impl FnOnce(&mut CadDocument)) -> Vec<u8> {
    let mut document = CadDocument::with_version(version);
    document.header.insertion_units = 5;
    draw(&mut document);
    DwgWriter::write_to_vec(&document).unwrap()
}

fn only(entity: EntityType) -> Vec<u8> {
    file(DxfVersion::AC1015, |document| {
        document.add_entity(entity).unwrap();
    })
}

/// 40 x 20 mm with a round nose and a hole, beside things that are not cut.
pub fn plate(version: DxfVersion) -> Vec<u8> {
    file(version, |document| {
        let mut outline = LwPolyline::from_points(
            [(0.0, 0.0), (4.0, 0.0), (4.0, 2.0), (0.0, 2.0)].map(|(x, y)| Vector2::new(x, y)).into(),
        );
        (outline.is_closed, outline.vertices[1].bulge) = (true, 1.0);
        let mut frozen = Layer::new("Old");
        (frozen.flags.frozen, frozen.handle) = (true, document.allocate_handle());
        document.layers.add(frozen).unwrap();
        let mut hidden = Circle::from_coords(0.0, 0.0, 0.0, 9.0);
        hidden.common.layer = "Old".into();
        for entity in [
            EntityType::LwPolyline(outline),
            EntityType::Circle(Circle::from_coords(1.0, 1.0, 0.0, 0.5)),
            EntityType::Circle(hidden),
            EntityType::XLine(XLine::new(Vector3::ZERO, Vector3::UNIT_X)),
        ] {
            document.add_entity(entity).unwrap();
        }
    })
}

#[test]
fn old_and_new_versions_give_the_plate_in_its_unit() {
    use DxfVersion::*;
    for version in [AC1015, AC1018, AC1021, AC1024, AC1027, AC1032] {
        let drawing = read("dwg", plate(version));
        assert_near(area(&drawing), 800.0 + 75.0 * PI, 1e-9);
        assert_finds(&drawing, "skipped", "1 XLINE, 1 on frozen layer Old");
    }
}

#[test]
fn an_object_that_draws_nothing_and_cannot_be_decoded_costs_nothing() {
    let (version, class_name) = (DxfVersion::AC1015, "ACDBASSOCGEOMDEPENDENCY");
    let bytes = file(version, |document| {
        document.add_entity(EntityType::Circle(Circle::from_coords(0.0, 0.0, 0.0, 1.0))).unwrap();
        document.dwg_source_version = Some(version);
        let mut class = DxfClass::new(class_name, "AcDbAssocGeomDependency");
        class.class_number = 900;
        document.classes.push_preserving(class);
        // What every object starts with, and nothing of its own: its class, size, handle and owner.
        let (handle, owner) = (document.allocate_handle(), document.header.named_objects_dict_handle);
        let mut record = DwgMergedWriter::new(DwgVersion::from_dxf_version(version).unwrap(), version);
        record.write_object_type(900);
        record.save_position_for_size();
        record.main_mut().write_handle_undefined(handle.value());
        record.write_bit_short(0);
        record.write_bit_long(0);
        record.write_handle(DwgReferenceType::SoftPointer, owner.value());
        record.write_handle(DwgReferenceType::HardOwnership, 0);
        let data = record.merge();
        let object = ObjectType::Unknown {
            type_name: class_name.into(),
            handle,
            owner,
            raw_dxf_codes: None,
            raw_dwg_handle_bits: 8 * data.len() as i64 - record.handle_start_bits(),
            raw_dwg_data: Some(data),
            raw_dwg_version: Some(version),
        };
        document.objects.insert(handle, object);
    });
    let parsed = acadrust::DwgReader::from_stream(std::io::Cursor::new(&bytes)).read().unwrap();
    assert_eq!(parsed.notifications.of_type(NotificationType::Error).len(), 1);
    assert_near(area(&read("dwg", &bytes)), 100.0 * PI, 1e-9);
}

#[test]
fn r14_has_no_unit() {
    let drawing = read("dwg", plate(DxfVersion::AC1014));
    assert_bounds(&drawing, [0.0, 0.0, 5.0, 2.0]);
    assert_finds(&drawing, "unit-assumed", "mm");
}

#[test]
fn curves_mean_what_they_do_in_dxf() {
    let mut arc = Arc::from_coords(1.0, 0.0, 0.0, 2.0, 0.0, FRAC_PI_2);
    arc.normal = Vector3::new(0.0, 0.0, -1.0);
    assert_bounds(&read("dwg", only(EntityType::Arc(arc))), [-30.0, 0.0, -10.0, 20.0]);
    let ellipse = Ellipse::from_center_axes(Vector3::ZERO, Vector3::UNIT_Y, 0.5);
    assert_bounds(&read("dwg", only(EntityType::Ellipse(ellipse))), [-5.0, -10.0, 5.0, 10.0]);
    let arch =
        Spline::from_fit_points([(0.0, 0.0), (1.0, 1.0), (2.0, 0.0)].map(|(x, y)| Vector3::new(x, y, 0.0)).into());
    assert_bounds(&read("dwg", only(EntityType::Spline(arch))), [0.0, 0.0, 20.0, 10.0]);
}

fn by_fit_points(version: DxfVersion, points: &[(f64, f64)], edit: impl FnOnce(&mut Spline)) -> Drawing {
    let mut spline = Spline::from_fit_points(points.iter().map(|&(x, y)| Vector3::new(x, y, 0.0)).collect());
    edit(&mut spline);
    read(
        "dwg",
        file(version, |document| {
            document.add_entity(EntityType::Spline(spline)).unwrap();
        }),
    )
}

#[test]
fn a_spline_by_fit_points_keeps_its_knot_spacing_and_tangents() {
    for (spacing, height) in [(0, 120.0), (1, 30.0), (2, 7.5)] {
        let drawing = by_fit_points(DxfVersion::AC1032, &[(0.0, 0.0), (16.0, 0.0)], |spline| {
            spline.knot_parameterization = spacing;
            (spline.begin_tangent, spline.end_tangent) = (Vector3::new(0.0, 3.0, 0.0), Vector3::new(0.0, -3.0, 0.0));
        });
        assert_bounds(&drawing, [0.0, 0.0, 160.0, height]);
    }
}

#[test]
fn a_closed_spline_is_smooth_unless_its_tangents_make_a_corner() {
    let ring = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0), (1.0, 0.0)];
    let leaving = |drawing: &Drawing| curves(drawing)[0].path.segments().next().unwrap().direction_at(0.0).atan2();
    let smooth = by_fit_points(DxfVersion::AC1032, &ring, |spline| spline.flags.closed = true);
    assert_near(leaving(&smooth), FRAC_PI_2, 0.01);
    let pointed = by_fit_points(DxfVersion::AC1032, &ring, |spline| {
        spline.flags.closed = true;
        (spline.begin_tangent, spline.end_tangent) = (Vector3::new(-0.8, 0.6, 0.0), Vector3::new(0.8, 0.6, 0.0));
    });
    assert_near(leaving(&pointed), 0.6_f64.atan2(-0.8), 0.01);
    assert!(smooth.findings.is_empty() && pointed.findings.is_empty());
    assert_eq!(codes(&by_fit_points(DxfVersion::AC1018, &ring, |_| ())), ["spline-guessed"]);
}

#[test]
fn blocks_are_expanded() {
    let bytes = file(DxfVersion::AC1018, |document| {
        let mut block = BlockRecord::new("Dot");
        [block.handle, block.block_entity_handle, block.block_end_handle] =
            [(); 3].map(|()| document.allocate_handle());
        let mut circle = Circle::from_coords(1.0, 0.0, 0.0, 0.5);
        circle.common.owner_handle = block.handle;
        document.block_records.add(block).unwrap();
        document.add_entity(EntityType::Circle(circle)).unwrap();
        let insert = Insert::new("Dot", Vector3::new(10.0, 0.0, 0.0)).with_uniform_scale(2.0).with_rotation(FRAC_PI_2);
        document.add_entity(EntityType::Insert(insert)).unwrap();
    });
    assert_bounds(&read("dwg", bytes), [90.0, 10.0, 110.0, 30.0]);
}

#[test]
fn an_object_of_more_than_32_kilobytes_passes_its_checksum() {
    let zigzag = (0..5000).map(|step| Vector2::new(f64::from(step) * 0.37, f64::from(step % 2) * 0.11));
    let drawing = read("dwg", only(EntityType::LwPolyline(LwPolyline::from_points(zigzag.collect()))));
    assert_eq!(curves(&drawing)[0].path.vertices.len(), 5000);
}

#[test]
fn one_changed_bit_in_a_radius_refuses_the_file() {
    let [mut small, large] =
        [3.0, 3.5].map(|radius| only(EntityType::Circle(Circle::from_coords(0.0, 0.0, 0.0, radius))));
    let changed = small.iter().zip(&large).rposition(|(small, large)| small != large).unwrap();
    // The last difference is in the checksum, and the radius comes shortly before it.
    let radius = (changed - 30..changed).find(|at| small[*at] != large[*at]).unwrap();
    small[radius] = large[radius];
    assert_refused("dwg", small, "drawing-damaged", "checksum");
}

#[test]
fn a_damaged_file_is_refused() {
    let whole = plate(DxfVersion::AC1018);
    assert_refused("dwg", &whole[..whole.len() / 2], "drawing-damaged", "");
    assert_refused("dwg", dxf("", "", PLATE), "wrong-format", "");
}
