//! Jobs for a panel saw: the settings, the files, and a replay of the report's cuts that uses no code of nestd's.

use rand::prelude::*;
use serde_json::Value;

use crate::common::{Shop, lines, rectangle};

const SLACK: f64 = 1e-3;
const LIST: &str = "Name,Qty,Length,Width,Grain,Edge L1,Edge L2,Edge W1\n\
    Door <1>,2,716,397,length,Oak 2mm,Oak 2mm,Oak 2mm\n=Side,3,720,560,,ABS 1mm,,\nRail,2,764,100,,,,\n";

/// Low and high, for x and then y.
type Extent = [[f64; 2]; 2];

fn pair(value: &Value) -> [f64; 2] {
    [0, 1].map(|axis| value[axis].as_f64().unwrap())
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Where a rectangle of a cut list lies.
fn extent(report: &Value, placement: &Value) -> Extent {
    let [length, width] = pair(&report["parts"][placement["part"].as_u64().unwrap() as usize]["size"]);
    let (sine, cosine) = placement["rotation"].as_f64().unwrap().to_radians().sin_cos();
    let reach = [length * cosine - width * sine, length * sine + width * cosine];
    let corner = ["x", "y"].map(|axis| placement[axis].as_f64().unwrap());
    [0, 1].map(|axis| [corner[axis] + reach[axis].min(0.0), corner[axis] + reach[axis].max(0.0)])
}

/// Makes a sheet's cuts by their fence settings alone, and returns the pieces that are no parts.
fn replay(report: &Value, sheet: &Value, stages: u64) -> Vec<Extent> {
    let kerf = sheet["spacing"].as_f64().unwrap();
    let parts = Vec::from_iter(list(&sheet["placements"]).iter().map(|placement| extent(report, placement)));
    let is_near = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).abs() < SLACK && (a[1] - b[1]).abs() < SLACK;
    let holds = |piece: Extent, part: Extent| {
        (0..2).all(|k| piece[k][0] < part[k][0] + SLACK && part[k][1] < piece[k][1] + SLACK)
    };
    // Each piece has the axis and the stage of the cut that made it.
    let mut pieces = vec![(pair(&sheet["size"]).map(|side| [0.0, side]), None, 0)];
    for cut in list(&sheet["cuts"]) {
        let [from, to] = ["from", "to"].map(|end| pair(&cut[end]));
        let axis = usize::from(from[0] != to[0]);
        let is_crossed = |piece: Extent| {
            is_near(piece[1 - axis], [from[1 - axis], to[1 - axis]])
                && piece[axis][0] < from[axis] + kerf / 2.0 - SLACK
                && from[axis] - kerf / 2.0 + SLACK < piece[axis][1]
        };
        let (piece, last_axis, stage) =
            pieces.remove(pieces.iter().position(|it| is_crossed(it.0)).expect("a whole piece"));
        let stage = stage + u64::from(last_axis != Some(axis));
        assert!(stage <= stages + u64::from(parts.iter().filter(|part| holds(piece, **part)).count() == 1), "{cut}");
        let (mut near, mut far) = (piece, piece);
        near[axis][1] = from[axis] - kerf / 2.0;
        far[axis][0] = from[axis] + kerf / 2.0;
        let comes_off = if parts.iter().any(|part| holds(near, *part)) { near[axis][1] } else { far[axis][0] };
        assert!((comes_off - piece[axis][0] - cut["fence"].as_f64().unwrap()).abs() < SLACK, "{cut}");
        pieces.extend([(near, Some(axis), stage), (far, Some(axis), stage)]);
    }
    for part in parts {
        let own = pieces.iter().position(|(piece, ..)| is_near(piece[0], part[0]) && is_near(piece[1], part[1]));
        pieces.remove(own.expect("each part is a piece"));
    }
    pieces.into_iter().map(|(piece, ..)| piece).collect()
}

#[test]
fn random_jobs_can_be_sawn_from_their_reports() {
    for seed in 0..10 {
        let (shop, mut random) = (Shop::new(), SmallRng::seed_from_u64(seed));
        let (unit, mm) = if seed % 2 == 0 { ("mm", 1.0) } else { ("inch", 1.0 / 25.0) };
        let row = |number: u8| {
            let [length, width] = [900, 500].map(|most| f64::from(random.random_range(60..most)) * mm);
            format!(
                "P{number},{},{length:.2},{width:.2},{}\n",
                random.random_range(1..7),
                if number < 3 { "length" } else { "" }
            )
        };
        shop.put(
            "job/list.csv",
            format!("Name,Qty,Length ({unit}),Width ({unit}),Grain\n{}", String::from_iter((0..6).map(row))),
        );
        shop.put(
            "job/left.dxf",
            lines(&[
                (0.0, 0.0),
                (1400.0, 0.0),
                (1400.0, 300.0),
                (1000.0, 300.0),
                (950.0, 800.0),
                (0.0, 800.0),
                (0.0, 0.0),
            ]),
        );
        let (stages, setting) = [(2, "2"), (3, "3"), (99, "'any'")][seed as usize % 3];
        let [long, wide, kerf, trim] = [2000.0, 1000.0, 3.0, 10.0].map(|length| length * mm);
        let stock = format!(
            "stock = [{{ length = {long}, width = {wide} }}, {{ length = {wide}, width = {wide} }}, {{ file = 'left.dxf' }}]"
        );
        let saw = format!("saw = {{ stages = {setting}, kerf = {kerf}, trim = [{trim}, 0, 0, {trim}] }}");
        shop.put("job/job.toml", format!("nest.units = '{unit}'\n{stock}\n{saw}"));
        shop.run("nest job --work 0.004 --threads 1").exits(0);

        let report = shop.report();
        for sheet in list(&report["sheets"]) {
            let waste = replay(&report, sheet, stages);
            for placement in
                list(&sheet["placements"]).iter().filter(|placement| placement["part"].as_u64().unwrap() < 3)
            {
                assert_eq!(placement["rotation"].as_f64().unwrap() % 180.0, 0.0);
            }
            if !sheet["offcut"].is_null() && sheet["stock"]["kind"] == "sheet" {
                let size = pair(&sheet["offcut"]["size"]);
                assert!(waste.iter().any(|piece| (0..2).all(|k| (piece[k][1] - piece[k][0] - size[k]).abs() < SLACK)));
            }
        }
    }
}

#[test]
fn the_preset_gives_a_printout_and_a_list_of_the_cuts() {
    let shop = Shop::new();
    shop.put("list.csv", LIST).nest("list.csv --set output.preset=panel-saw --set saw.first_cut=rip").exits(0);
    let (report, page, csv) = (shop.report(), shop.text("out/report.html"), shop.text("out/cuts.csv"));
    let cuts = list(&report["sheets"][0]["cuts"]);
    assert_eq!((pair(&cuts[0]["from"]), pair(&cuts[0]["to"])), ([0.0, 8.4], [2500.0, 8.4]));
    let total: usize = list(&report["sheets"]).iter().map(|sheet| list(&sheet["cuts"]).len()).sum();
    assert_eq!(csv.lines().count(), 1 + total);
    assert!(
        csv.lines().nth(1).unwrap().starts_with("1,1,,,1,1,sheet,rip,10,waste,,2500,") && csv.contains(",'=Side,"),
        "{csv}"
    );
    for text in ["Rip the sheet", "Crosscut A", "Door &lt;1&gt;", "716 × 397", r#"class="grain""#] {
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("Pierces") && !page.contains("Order of cutting"));

    // The list is nestd's own, so a job that is not sawn takes it away.
    shop.nest("list.csv --set output.preset=panel-saw --set saw.stages=none").exits(0);
    assert!(!shop.path("out/cuts.csv").exists() && shop.report()["sheets"][0]["cuts"].is_null());
}

#[test]
fn banding_is_totalled_and_taken_off_only_on_request() {
    let shop = Shop::new();
    let totals = || {
        Vec::from_iter(
            list(&shop.report()["banding"]).iter().map(|total| format!("{} {}", total["kind"], total["length"])),
        )
    };
    let run = shop.put("list.csv", LIST).nest("list.csv --set saw.stages=3").exits(0);
    assert!(!run.stderr.contains("Edge L1"), "{run:?}");
    assert_eq!(totals(), [r#""ABS 1mm" 2160.0"#, r#""Oak 2mm" 3658.0"#]);
    assert_eq!(pair(&shop.report()["parts"][0]["size"]), [716.0, 397.0]);
    assert!(shop.text("out/report.html").contains("nothing is taken off"));

    shop.nest("list.csv --set saw.stages=3 --set saw.subtract_banding=true").exits(0);
    assert_eq!(totals(), [r#""ABS 1mm" 2160.0"#, r#""Oak 2mm" 3658.0"#]);
    assert_eq!(pair(&shop.report()["parts"][0]["size"]), [714.0, 393.0]);
    assert!(shop.text("out/report.html").contains("already taken off"));

    shop.put("list.csv", LIST.replace("ABS 1mm", "ABS"));
    shop.nest("list.csv --set saw.stages=3 --set saw.subtract_banding=true").finds("band-thickness-unknown");
}

#[test]
fn only_a_shaped_part_is_doubted() {
    let shop = Shop::new();
    shop.put("plain.dxf", rectangle(300.0, 200.0)).nest("plain.dxf --set saw.stages=2 --strict").exits(0);
    shop.put("wedge.dxf", lines(&[(0.0, 0.0), (300.0, 0.0), (0.0, 200.0), (0.0, 0.0)]));
    shop.nest("wedge.dxf --set saw.stages=2").exits(0).finds("sawn-as-box").says("300 × 200 mm");
}

#[test]
fn settings_that_no_saw_can_follow_are_refused() {
    let shop = Shop::new();
    for (settings, cure) in [
        ("saw.stages = 4", "2, 3"),
        ("saw = { stages = 3, trim = [1, 2] }", "[left, right, bottom, top]"),
        ("saw = { stages = 3, trim = 700 }", "leave some of every sheet"),
        ("saw.stages = 3\nstock = [{ width = 900 }]", "give it a length"),
        ("saw.stages = 3\ncut = { kerf = 3, common_lines = true }", "false for a saw"),
    ] {
        let run = shop.put("shop.toml", settings).run("config -c shop.toml").says(cure);
        assert_ne!(run.code, Some(0));
    }
    shop.put("shop.toml", "saw = { kerf = 2.54, trim = [25.4, 0, 0, 12.7] }");
    let printed: toml::Table = shop.run("config -c shop.toml --set nest.units=inch").exits(0).stdout.parse().unwrap();
    assert_eq!(
        [&printed["saw"]["kerf"], &printed["saw"]["trim"]].map(ToString::to_string),
        ["0.1", "[1.0, 0.0, 0.0, 0.5]"]
    );
}
