//! Each trade's page works as it is written, on a copy of the samples outside the source tree.

use std::fs;
use std::path::Path;

use crate::common::Shop;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn copy_folder(shop: &Shop, folder: &str) {
    for entry in Path::new(ROOT).join(folder).read_dir().unwrap() {
        let entry = entry.unwrap();
        let name = format!("{folder}/{}", entry.file_name().to_str().unwrap());
        if entry.path().is_dir() {
            copy_folder(shop, &name);
        } else {
            shop.put(&name, fs::read(entry.path()).unwrap());
        }
    }
}

/// Runs the page's commands on a small budget. None may raise a doubt, and each file in `out` that the page names must
/// be written.
fn follow(page: &str) -> Shop {
    let text = fs::read_to_string(format!("{ROOT}/docs/{page}.md")).unwrap();
    let shop = Shop::new();
    copy_folder(&shop, "samples");
    let commands: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("nestd nest samples/")).collect();
    assert!(!commands.is_empty(), "{page} has no command");
    for arguments in commands {
        shop.run(&format!("nest samples/{arguments} --strict --work 0.01 --threads 1")).exits(0);
    }
    for name in text.split('`').filter(|code| code.starts_with("out/")) {
        assert!(shop.path(name).exists(), "{page} names {name}");
    }
    shop
}

fn sheets(shop: &Shop) -> usize {
    shop.report()["sheets"].as_array().unwrap().len()
}

#[test]
fn the_stools_keep_their_layers_and_pockets() {
    let shop = follow("router");
    assert_eq!(shop.placed(), "leg-lower-slot_x5.dxf=5 leg-upper-slot_x5.dxf=5 seat_x5.dxf=5");
    assert_eq!(sheets(&shop), 1);
    let dxf = shop.text("out/router-01.dxf");
    let groups: Vec<_> = dxf.lines().map(str::trim).collect();
    let count = |entity: &str, layer: &str| groups.windows(3).filter(|group| *group == [entity, "8", layer]).count();
    assert_eq!(count("CIRCLE", "CUT_OUTSIDE_18MM"), 5);
    assert_eq!(count("POLYLINE", "CUT_INSIDE_18MM"), 5);
    assert_eq!(count("POLYLINE", "POCKET_10MM"), 20);
}

#[test]
fn the_kitchen_is_sawn_from_boards_of_two_materials() {
    let shop = follow("saw");
    let report = shop.report();
    let placed: Vec<_> = report["parts"].as_array().unwrap().iter().map(|part| part["placed"].clone()).collect();
    assert_eq!(placed, [8, 3, 1, 3, 1, 6, 2, 3, 1, 3, 2, 2, 1]);
    let boards: Vec<_> = report["sheets"].as_array().unwrap().iter().map(|sheet| &sheet["material"]).collect();
    assert_eq!(boards, ["White MFC", "White MFC", "Oak MFC"]);
    assert!(shop.text("out/cuts.csv").contains("Plinth"));
}

#[test]
fn the_craft_fair_fits_one_sheet_with_its_engraving() {
    let shop = follow("laser-art");
    assert_eq!(shop.placed(), "coaster_x4.svg=4 photo-frame_x2.svg=2 star_x10.svg=10 tree_x8.svg=8");
    assert_eq!(sheets(&shop), 1);
    assert_eq!(shop.text("out/laser-art-01.svg").matches(">Summer<").count(), 2);
}

#[test]
fn three_orders_share_their_sheets_and_their_cost() {
    let shop = follow("job-shop");
    let report = shop.report();
    let orders = report["orders"].as_array().unwrap();
    let mut placed: Vec<_> =
        orders.iter().map(|order| format!("{}={}", order["name"].as_str().unwrap(), order["placed"])).collect();
    placed.sort();
    assert_eq!(placed, ["1041=40", "1042=38", "1043=60"]);
    assert_eq!(sheets(&shop), 3);
    let shares: f64 = orders.iter().map(|order| order["cost"].as_f64().unwrap()).sum();
    assert!((shares - report["costs"]["total"].as_f64().unwrap()).abs() < 1e-6, "{shares}");
    assert!(shop.text("out/labels.html").contains("Galvanised"));
}

#[test]
fn the_shirts_are_cut_as_ordered_from_lays_that_fit_the_table() {
    let report = follow("cutting-room").report();
    let garments = report["garments"].as_array().unwrap();
    let cut = |colour: &str, size: &str| {
        let garment = garments.iter().find(|garment| garment["material"] == colour && garment["size"] == size);
        garment.map_or(0, |garment| garment["cut"].as_u64().unwrap())
    };
    let sizes = ["XS", "S", "M", "L", "XL"];
    assert_eq!(sizes.map(|size| cut("Navy", size)), [20, 45, 70, 50, 25]);
    assert_eq!(sizes.map(|size| cut("White", size)), [0, 12, 24, 12, 0]);
    for lay in report["lays"].as_array().unwrap() {
        assert!(lay["length"].as_f64().unwrap() <= 5000.0 && lay["plies"].as_u64().unwrap() <= 40, "{lay}");
    }
}
