//! The public API, as a caller uses it. It is promised: these tests change only by growing.

use nestd::{Corner, Error, Job, Level, Part, Stock, Unit, read_drawing};

fn corners(x: f64, y: f64, length: f64, width: f64) -> [[f64; 2]; 4] {
    [[x, y], [x + length, y], [x + length, y + width], [x, y + width]]
}

fn plate(length: f64, width: f64) -> Part {
    Part::new("plate", corners(0.0, 0.0, length, width)).unwrap()
}

fn job(parts: impl IntoIterator<Item = Part>, stock: Stock) -> Job {
    Job::new(parts, [stock]).with_work(0.02).with_threads(2)
}

#[test]
fn placements_take_a_part_to_its_place() {
    let layout = job([plate(80.0, 30.0)], Stock::sheet(40.0, 90.0)).with_margin(5.0).nest().unwrap();
    let placement = layout.sheets()[0].placements[0];
    let mut placed = corners(0.0, 0.0, 80.0, 30.0).map(|corner| placement.apply(corner).map(|x| x.round() as i32));
    placed.sort_unstable();
    assert_eq!(placed, [[5, 5], [5, 85], [35, 5], [35, 85]]);
}

#[test]
fn a_part_goes_into_a_hole_and_arcs_count_as_arcs() {
    let disc = Part::new("disc", [Corner::arc(0.0, 0.0, 1.0), Corner::arc(40.0, 0.0, 1.0)]).unwrap();
    assert!((disc.area() - 400.0 * std::f64::consts::PI).abs() < 1e-9);
    let frame = plate(100.0, 100.0).with_hole(corners(20.0, 20.0, 60.0, 60.0)).unwrap();
    let layout = job([frame, disc], Stock::sheet(100.0, 100.0)).with_spacing(2.0).nest().unwrap();
    assert_eq!((layout.sheets().len(), layout.sheets()[0].placements.len()), (1, 2));
}

#[test]
fn what_does_not_fit_is_left_out_with_its_reason() {
    let parts = [plate(60.0, 60.0).with_quantity(3), plate(20.0, 150.0).with_rotations([0.0, 180.0])];
    let layout = job(parts, Stock::remnant(&plate(160.0, 100.0))).nest().unwrap();
    let left_out: Vec<_> =
        layout.left_out().iter().map(|entry| (entry.part, entry.count, entry.is_too_large)).collect();
    assert_eq!(left_out, [(0, 1, false), (1, 1, true)]);
}

#[test]
fn a_shape_that_is_not_one_piece_is_an_error() {
    let bow_tie = vec![[0.0, 0.0], [10.0, 12.0], [10.0, 0.0], [0.0, 10.0]];
    let star = Vec::from_iter((0..5).map(|i| <[f64; 2]>::from((f64::from(i) * 144.0_f64).to_radians().sin_cos())));
    let line = vec![[0.0, 0.0], [5.0, 5.0], [9.0, 9.0]];
    for outline in [bow_tie, star, line, vec![], vec![[1.0, 1.0]], corners(f64::NAN, 0.0, 1.0, 1.0).into()] {
        assert!(matches!(Part::new("bad", outline.clone()), Err(Error::InvalidShape(_))), "{outline:?}");
    }
    let holed = plate(100.0, 100.0).with_hole(corners(10.0, 10.0, 30.0, 30.0)).unwrap();
    for (x, side) in [(200.0, 10.0), (95.0, 10.0), (30.0, 20.0), (20.0, 5.0), (-10.0, 200.0)] {
        assert!(matches!(holed.clone().with_hole(corners(x, x, side, side)), Err(Error::InvalidShape(_))), "{x}");
    }
    let closed_and_clockwise = [(0.0, 0.0), (0.0, 4.0), (3.0, 0.0), (0.0, 0.0)];
    assert_eq!(Part::new("good", closed_and_clockwise).unwrap().area(), 6.0);
}

#[test]
fn a_value_out_of_range_is_an_error() {
    let (part, sheet) = (|| plate(10.0, 10.0), || Stock::sheet(100.0, 100.0));
    for job in [
        job([], sheet()),
        Job::new([part()], []),
        job([part().with_quantity(usize::MAX), part()], sheet()),
        job([part().with_rotations([f64::NAN])], sheet()),
        job([part()], Stock::sheet(f64::INFINITY, 1.0)),
        job([part()], sheet().with_price(-1.0)),
        job([part()], sheet()).with_spacing(-1.0),
        job([part()], sheet()).with_margin(50.0),
        job([part()], sheet()).with_work(f64::NAN),
        Job::new([part()], [sheet(), Stock::strip(50.0)]),
    ] {
        assert!(matches!(job.nest(), Err(Error::InvalidValue(_))), "{job:?}");
    }
    let unknown = job([part()], sheet()).with_stages(["ff", "magic"]).nest();
    assert!(matches!(unknown, Err(Error::UnknownStage(name)) if name == "magic"));
}

#[test]
fn extreme_parts_are_placed_left_out_or_refused() {
    let counts = |length, width| {
        let odd = Part::new("odd", corners(0.0, 0.0, length, width))?;
        let parts = [odd.with_quantity(2), plate(10.0, 10.0).with_quantity(0), plate(5.0, 5.0)];
        let layout = job(parts, Stock::sheet(100.0, 100.0)).nest()?;
        let placed: usize = layout.sheets().iter().map(|sheet| sheet.placements.len()).sum();
        Ok::<_, Error>([placed, layout.left_out().iter().map(|entry| entry.count).sum()])
    };
    assert_eq!(counts(1e-9, 1e-9).unwrap(), [3, 0]);
    assert_eq!(counts(1e-4, 1e-4).unwrap(), [3, 0]);
    assert_eq!(counts(90.0, 0.01).unwrap(), [3, 0]);
    assert!(matches!(counts(90.0, 1e-6), Err(Error::InvalidShape(_))));
    assert_eq!(counts(1e4, 1e4).unwrap(), [1, 2]);
    let [placed, left_out] = counts(1e9, 1e9).unwrap();
    assert!(placed + left_out == 3 && left_out >= 2, "{placed} placed, {left_out} left out");
}

#[test]
fn the_same_work_gives_the_same_layout() {
    let wedge = Part::new("wedge", [[0.0, 0.0], [90.0, 0.0], [70.0, 30.0], [20.0, 50.0]]).unwrap();
    let job = job([wedge.with_quantity(5).with_free_rotation().with_mirroring(true)], Stock::strip(120.0)).with_seed(7);
    assert_eq!(job.nest().unwrap().sheets(), job.nest().unwrap().sheets());
}

#[test]
fn a_written_sheet_reads_back_at_its_size() {
    let part = plate(4.0, 2.0).with_hole(corners(1.0, 0.5, 1.0, 1.0)).unwrap().with_rotations([0.0]);
    let layout =
        job([part.with_quantity(3)], Stock::sheet(20.0, 10.0)).with_unit(Unit::Inch).with_spacing(0.1).nest().unwrap();
    let (mut dxf, mut svg) = (Vec::new(), Vec::new());
    layout.write_dxf(0, &mut dxf).unwrap();
    layout.write_svg(0, &mut svg).unwrap();
    for (name, bytes) in [("a.DXF", dxf), ("a.svg", svg)] {
        let drawn = read_drawing(name, &bytes, Unit::Mm).unwrap();
        let [part] = &drawn.parts[..] else { panic!("{drawn:?}") };
        assert_eq!((part.name(), part.quantity(), part.size().map(|x| (10.0 * x).round())), ("a", 3, [1016.0, 508.0]));
    }
    assert!(matches!(layout.write_dxf(1, Vec::new()), Err(Error::InvalidValue(_))));
}

#[test]
fn a_refusal_names_the_file() {
    for name in ["lid.dxf", "lid.step", "lid"] {
        let Err(Error::Refused(finding)) = read_drawing(name, b"not a drawing", Unit::Mm) else { panic!("{name}") };
        assert_eq!((finding.level(), finding.file()), (Level::Error, name));
    }
}
