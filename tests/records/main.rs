//! The layouts in `benches/records`, which are denser than the best published ones.

mod exact;

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use self::exact::{Fault, Instance, Placement, density};

#[derive(Deserialize)]
struct Record {
    density: f64,
    length: f64,
    placements: Vec<Placement>,
}

fn read<T: DeserializeOwned>(path: &Path) -> T {
    serde_json::from_slice(&fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))).unwrap()
}

/// Each with the name of its instance.
fn records() -> Vec<(String, Record)> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/records")).unwrap();
    let named = |path: PathBuf| Some((path.file_name()?.to_str()?.strip_suffix(".json")?.to_owned(), read(&path)));
    let records: Vec<_> = files.filter_map(|file| named(file.unwrap().path())).collect();
    assert!(!records.is_empty());
    records
}

#[test]
#[ignore = "needs the public instances, in the folder that NESTD_INSTANCES names"]
fn every_record_passes_the_exact_test_on_its_instance() {
    let folder = PathBuf::from(std::env::var_os("NESTD_INSTANCES").expect("NESTD_INSTANCES names a folder"));
    for (name, record) in records() {
        let found = density(&read(&folder.join(format!("{name}.json"))), &record.placements, record.length);
        assert!(found.as_ref().is_ok_and(|found| (found - record.density).abs() <= 0.0005), "{name}: {found:?}");
    }
}

#[test]
fn the_exact_test_allows_a_touch_and_nothing_more() {
    let item = |data| json!({ "demand": 1, "allowed_orientations": [0, 180], "shape": { "data": data } });
    let items = [item([[0, 0], [8, 0], [0, 8]]), item([[0, 0], [2, 0], [0, 2]])];
    let instance: Instance = serde_json::from_value(json!({ "strip_height": 8, "items": items })).unwrap();
    let beside_large = |small: Placement| density(&instance, &[(0, 0.0, 0.0, 0.0), small], 8.0);
    // The long sides touch at x = 5, and are one bit of a number apart on either side of that.
    assert_eq!(beside_large((1, 180.0, 5.0_f64.next_up(), 5.0)), Ok(53.125));
    assert_eq!(beside_large((1, 180.0, 5.0, 5.0)), Ok(53.125));
    // Inside the large one, and along two of its sides.
    assert_eq!(beside_large((1, 0.0, 0.0, 0.0)), Err(Fault::Overlap));
    assert_eq!(beside_large((1, 180.0, 5.0_f64.next_down(), 5.0)), Err(Fault::Overlap));
    assert_eq!(beside_large((1, 0.0, 1.0, 1.0)), Err(Fault::Overlap));
    assert_eq!(beside_large((1, 180.0, 8.0, 8.0)), Ok(53.125));
    assert_eq!(beside_large((1, 180.0, 8.0_f64.next_up(), 8.0)), Err(Fault::Outside));
    assert_eq!(beside_large((1, 180.0, 8.0, 8.0_f64.next_up())), Err(Fault::Outside));
    assert_eq!(beside_large((1, 90.0, 8.0, 5.0)), Err(Fault::Angle));
    assert_eq!(beside_large((0, 180.0, 8.0, 8.0)), Err(Fault::Count));
}
