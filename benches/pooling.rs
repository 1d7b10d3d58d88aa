//! Measures a drop of 20 orders and one of 200: the time and the memory that all but the search takes.
//!
//! `cargo bench --bench pooling` runs it on Linux. `NESTD` names another program to measure, and `KEEP` a folder in which
//! the drops stay.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

const ORDERS: [usize; 2] = [20, 200];
const RUNS: usize = 5;
/// Drawings that all orders take from one library.
const STANDARD_PARTS: usize = 10;

struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn main() {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let root = std::env::var_os("KEEP").map_or(scratch.path().into(), PathBuf::from);
    println!(
        "| Orders | Reading, s | Reading, MB | Whole job less the search, s | Whole job, MB |\n|--:|--:|--:|--:|--:|"
    );
    for orders in ORDERS {
        let drop = root.join(format!("{orders} orders"));
        write_drop(&drop, orders);
        let result = root.join(format!("result of {orders}"));
        let reading = least(|| run(nestd().arg("inspect").arg(&drop)));
        let whole = least(|| {
            let cost = run(nestd().args(["nest", "--pipeline", "ff", "-o"]).args([&result, &drop]));
            Cost { seconds: cost.seconds - search_seconds(&result, orders), ..cost }
        });
        println!(
            "| {orders} | {:.3} | {:.0} | {:.3} | {:.0} |",
            reading.seconds, reading.megabytes, whole.seconds, whole.megabytes
        );
    }
}

/// Each order has a list of drawings, a cut list, two drawings of its own and a copy of one that all have. Every fourth
/// has a job file.
fn write_drop(drop: &Path, orders: usize) {
    let put = |name: String, text: String| {
        let path = drop.join(name);
        fs::create_dir_all(path.parent().expect("a folder")).and_then(|()| fs::write(path, text)).expect("a file");
    };
    (0..STANDARD_PARTS).for_each(|part| put(format!("library/standard-{part}.dxf"), plate(60 + 9 * part, 45)));
    for order in 0..orders {
        let folder = 1000 + order;
        let mut list = String::from("File,Qty,Material,Thickness,Due,Customer\n");
        let standard = format!("standard-{}", order % STANDARD_PARTS);
        for (name, count) in [("base", 1), ("cover", 2), ("gusset", 4), (&standard, 3)] {
            let (thickness, day) = (2 + order % 2, 1 + order % 28);
            writeln!(list, "{name},{count},Steel,{thickness},2031-03-{day:02},Customer {}", order % 7).expect("a text");
        }
        put(format!("{folder}/order.csv"), list);
        put(
            format!("{folder}/blanks.csv"),
            "Name,Length (mm),Width,Qty,Material,Thickness\nshim,120,40,2,Steel,2\n".into(),
        );
        put(format!("{folder}/base.dxf"), plate(200 + order, 150));
        put(format!("{folder}/cover.dxf"), plate(140, 60 + order));
        put(format!("{folder}/gusset.dxf"), plate(80, 80));
        if order % 4 == 0 {
            put(format!("{folder}/job.toml"), "nest.rotations = [0, 180]\n".into());
        }
    }
}

/// A rectangle in millimetres, less one corner, with two holes.
fn plate(length: usize, width: usize) -> String {
    let corners = [(0, 0), (length, 0), (length, width - 20), (length - 20, width), (0, width)];
    let corners = corners.map(|(x, y)| format!("10|{x}|20|{y}|")).concat();
    let holes = [12, length - 12].map(|x| format!("0|CIRCLE|8|0|10|{x}|20|12|40|4|")).concat();
    let header = "0|SECTION|2|HEADER|9|$INSUNITS|70|4|0|ENDSEC|";
    format!("{header}0|SECTION|2|ENTITIES|0|LWPOLYLINE|8|0|90|5|70|1|{corners}{holes}0|ENDSEC|0|EOF|")
        .replace('|', "\n")
}

fn nestd() -> Command {
    Command::new(std::env::var_os("NESTD").unwrap_or(env!("CARGO_BIN_EXE_nestd").into()))
}

/// The memory is the highest that the kernel has noted, as last seen before the process ended.
fn run(command: &mut Command) -> Cost {
    let start = Instant::now();
    let mut process = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("nestd");
    let mut kilobytes = 0.0;
    loop {
        if let Some(status) = process.try_wait().expect("the process") {
            assert!(status.success(), "{command:?}: {status}");
            return Cost { seconds: start.elapsed().as_secs_f64(), megabytes: kilobytes / 1024.0 };
        }
        let status = fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap_or_default();
        let peak =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
        kilobytes = peak.unwrap_or(kilobytes);
        std::thread::sleep(Duration::from_micros(500));
    }
}

fn least(run: impl Fn() -> Cost) -> Cost {
    (0..RUNS).map(|_| run()).min_by(|one, other| one.seconds.total_cmp(&other.seconds)).expect("a run")
}

fn search_seconds(result: &Path, orders: usize) -> f64 {
    let report: Value = serde_json::from_slice(&fs::read(result.join("report.json")).expect("a report")).expect("JSON");
    assert_eq!(report["orders"].as_array().map(Vec::len), Some(orders));
    report["stages"].as_array().into_iter().flatten().filter_map(|stage| stage["seconds"].as_f64()).sum()
}
