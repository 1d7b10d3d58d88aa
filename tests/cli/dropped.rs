//! Files that are dropped on the program.

use crate::common::{Shop, open_outline, rectangle};

fn names_in(shop: &Shop, folder: &str) -> Vec<String> {
    let entries = shop.path(folder).read_dir().unwrap();
    let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn dropped_files_are_nested_beside_them_and_over_nothing() {
    let shop = Shop::new();
    shop.put("desk/lid.dxf", rectangle(80.0, 40.0)).put("desk/tab_x2.dxf", rectangle(20.0, 10.0));
    shop.put("desk/lid-nested", "a file of the user's");
    let drop = format!("{} desk/tab_x2.dxf", shop.path("desk/lid.dxf").display());
    let printed = shop.run(&drop).exits(0).stdout;
    assert!(printed.starts_with("Placed 3 of 3 parts") && printed.contains("desk/lid-nested-2"), "{printed}");

    shop.put("desk/lid-nested-2/lid-01.dxf", "touched up by hand").run(&drop).exits(0);
    assert_eq!(shop.text("desk/lid-nested"), "a file of the user's");
    assert_eq!(shop.text("desk/lid-nested-2/lid-01.dxf"), "touched up by hand");
    assert!(shop.text("desk/lid-nested-3/lid-01.dxf").contains("ENTITIES"));
    assert_eq!(names_in(&shop, "."), ["desk"]);
}

#[test]
fn a_shortcut_puts_its_flags_before_a_dropped_folder() {
    let shop = Shop::new();
    shop.put("desk/order/lid.dxf", rectangle(80.0, 40.0));
    shop.run("--sheet 20x12in desk/order/").exits(0);
    let report: serde_json::Value = serde_json::from_str(&shop.text("desk/order-nested/report.json")).unwrap();
    assert_eq!(report["sheets"][0]["size"], serde_json::json!([508.0, 304.8]));

    assert!(shop.command(".").current_dir(shop.path("desk/order")).output().unwrap().status.success());
    assert_eq!(names_in(&shop, "desk"), ["order", "order-nested", "order-nested-2"]);
}

#[test]
fn a_failed_drop_leaves_a_folder_only_if_that_shows_the_fault() {
    let shop = Shop::new();
    shop.put("open.dxf", open_outline()).put("job.toml", "[nest]\nspacing = -1");
    shop.run("missing.dxf").exits(1).says("missing.dxf: cannot be read");
    shop.run("open.dxf job.toml").exits(1).finds("bad-setting");
    assert_eq!(names_in(&shop, "."), ["job.toml", "open.dxf"]);
    shop.run("open.dxf").exits(1);
    assert!(shop.path("open-nested/review.html").is_file());
}

#[test]
fn a_command_is_never_taken_for_a_file() {
    let shop = Shop::new();
    shop.put("lid.dxf", rectangle(80.0, 40.0)).put("config/lid.dxf", rectangle(80.0, 40.0));
    shop.run("inspcet lid.dxf").exits(2).says("similar subcommand exists: 'inspect'");
    shop.run("--strict nest lid.dxf").exits(2);
    shop.run("").exits(2).says("Usage:");
    assert!(shop.run("config").exits(0).stdout.contains("[nest]"));
    assert_eq!(names_in(&shop, "."), ["config", "lid.dxf"]);
}
