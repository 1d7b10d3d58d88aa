//! `materials.csv` on the share: when it is read, and what is left of its counts.

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use crate::answers::scale;
use crate::crashes::fault_tests;
use crate::rack_crashes::{SETTINGS, at_every_step_until, is_recorded};
use crate::shop::{Shop, codes, placed, plate, stock};

const TABLE: &str = "materials.csv";

/// A sheet holds one plate of 200.
fn table(steel: &str, brass: &str) -> String {
    format!("Material,Also called,Thickness,Length,Width,Count\nSteel,S235,3,220,40,{steel}\nBrass,,2,220,40,{brass}\n")
}

/// What is left of each row.
fn left(shop: &Shop) -> Value {
    shop.status()["materials"].as_array().into_iter().flatten().map(|row| row["left"].clone()).collect()
}

#[track_caller]
fn wait_until_left(shop: &Shop, expected: Value) {
    shop.wait(&format!("{expected} sheets left"), || left(shop) == expected);
}

fn nest(shop: &Shop, job: &str, material: &str, copies: usize) -> Value {
    let list = format!("File,Qty,Material\nlid,{copies},{material}\n");
    shop.nest(job, &[("lid.dxf", &plate(200)), ("list.csv", &list)])
}

#[test]
fn a_count_is_as_last_typed_less_what_jobs_have_taken_since() {
    let shop = Shop::new("");
    shop.put(TABLE, table("5", "4"));
    let daemon = shop.start();
    assert_eq!(codes(&nest(&shop, "a", "S235 3mm", 2), "doubt"), [""; 0]);
    nest(&shop, "b", "Brass", 1);
    wait_until_left(&shop, json!([3, 3]));
    shop.wait_for_status("materials", "3 sheets left</b> of 5");
    assert_eq!(shop.read(TABLE), table("5", "4"));

    // Another name and another order of rows are no new count.
    shop.put(
        TABLE,
        "Material;Also called;Thickness;Length;Width;Count\r\nBrass;;2;220;40;9\r\nMild steel;Steel;3;220;40;5\r\n",
    );
    wait_until_left(&shop, json!([9, 3]));
    drop(daemon);
    let _daemon = shop.start();
    shop.cut("a");
    assert_eq!(placed(&nest(&shop, "c", "Steel 3mm", 4)), [3]);
    wait_until_left(&shop, json!([9, 0]));
    shop.put(TABLE, table("", "9"));
    wait_until_left(&shop, json!([null, 9]));
    shop.put(TABLE, table("5", "9"));
    wait_until_left(&shop, json!([5, 9]));
}

#[test]
fn a_job_that_is_nested_again_or_answered_gives_its_sheets_back_and_a_quote_takes_none() {
    let shop = Shop::new("");
    shop.put(TABLE, table("2", "4"));
    let _daemon = shop.start();
    nest(&shop, "a", "Steel", 2);
    shop.drag_back("outbox/a", "inbox");
    let again = shop.result("a");
    assert_eq!(placed(&again), [2]);
    shop.drop_folder("../quote/b", &[("Steel 3mm/lid_x3.dxf", &plate(200))]);
    assert_eq!(placed(&shop.quote("b")), [3]);
    wait_until_left(&shop, json!([0, 4]));
    shop.drop_file("answers.toml", scale(&plate(200), 0.5, Some(&again)));
    wait_until_left(&shop, json!([1, 4]));
}

#[test]
fn two_jobs_side_by_side_do_not_both_take_the_last_sheet() {
    let shop = Shop::new("");
    shop.configure(&format!("max_jobs = 2\n{}", shop.gated_converter()));
    shop.put(TABLE, table("1", ""));
    let _daemon = shop.start();
    ["a", "b"].iter().for_each(|job| shop.drop_folder(job, &[("Steel 3mm/lid.slow", &plate(200))]));
    shop.wait_for_converters(2);
    shop.open_gate();
    shop.wait("both jobs", || shop.list("outbox").len() + shop.list("failed").len() == 2);
    let [loser] = &shop.list("failed")[..] else { panic!("{}", shop.log()) };
    assert!(shop.failure(loser).contains("no sheet of Steel 3 mm left"), "{}", shop.failure(loser));
    wait_until_left(&shop, json!([0, null]));
}

#[test]
fn the_last_good_table_outlasts_a_bad_row_a_half_save_a_link_and_a_restart() {
    let shop = Shop::new("");
    let daemon = shop.start();
    shop.put(TABLE, table("many", "4"));
    shop.wait_for_entry("notices", "code", "bad-materials");
    assert_eq!(codes(&nest(&shop, "early", "Steel", 1), "doubt"), ["material-not-stocked"]);
    shop.put(".~lock.materials.csv#", "somebody");
    shop.put(TABLE, table("5", "14"));
    nest(&shop, "a", "Brass", 1);

    shop.put(TABLE, table("5", "14").strip_suffix("4\n").unwrap());
    shop.wait_for_status("materials", "Last good table");
    shop.put(TABLE, table("1.200", "14"));
    let fault = shop.wait_for_entry("notices", "code", "bad-materials");
    assert!(fault["message"].as_str().unwrap().starts_with("row 2: \"1.200\" under Count"), "{fault}");
    drop(daemon);
    let _daemon = shop.start();
    assert_eq!(nest(&shop, "b", "Steel", 1)["sheets"][0]["size"], json!([220.0, 40.0]));

    fs::write(shop.outside("secret.csv"), table("77", "77")).unwrap();
    symlink(shop.outside("secret.csv"), shop.path("link")).unwrap();
    fs::rename(shop.path("link"), shop.path(TABLE)).unwrap();
    shop.wait("the refusal", || shop.read("status.html").contains("it is a link"));
    assert_eq!(left(&shop), json!([4, 13]));

    fs::remove_file(shop.path(TABLE)).unwrap();
    wait_until_left(&shop, json!([]));
    shop.put("Materials.CSV", table("5", "14"));
    wait_until_left(&shop, json!([4, 13]));
}

#[test]
fn a_remnant_is_found_under_any_name_of_its_material_and_no_other() {
    let shop = Shop::new("");
    shop.put(TABLE, table("5", "4"));
    for shelf in ["3mm S235", "steel-3mm", "S235", "S235 4mm", "Brass 2mm"] {
        shop.put(&format!("stock/{shelf}/230x40.txt"), "");
    }
    let _daemon = shop.start();
    let report = nest(&shop, "a", "Steel", 3);
    let mut used = stock(&report);
    used.sort_unstable();
    assert_eq!(used, ["new", "stock/3mm S235/230x40.txt", "stock/steel-3mm/230x40.txt"]);
    wait_until_left(&shop, json!([4, 4]));
}

#[test]
fn an_answer_about_a_material_is_remembered_for_a_repeat_order() {
    let shop = Shop::new("");
    shop.put(TABLE, table("5", "4"));
    let _daemon = shop.start();
    let first = nest(&shop, "a", "St37 3mm", 1);
    let choice = &first["warnings"][0]["choices"][1];
    assert_eq!(choice["label"], "Cut them from Steel 3 mm");
    shop.drop_file("answers.toml", choice["answer"].as_str().unwrap());
    wait_until_left(&shop, json!([4, 4]));
    let repeat = nest(&shop, "b", "St37 3mm", 2);
    wait_until_left(&shop, json!([2, 4]));
    assert_eq!((codes(&repeat, "doubt"), stock(&repeat)), (vec![], vec!["new"; 2]));
}

fn drop_beside_a_table(shop: &Shop) {
    shop.put(TABLE, table("1", "4"));
    shop.drop_folder("lid", &[("Steel 3mm/lid.dxf", &plate(200))]);
}

fn has_result(shop: &Shop) -> bool {
    shop.path("outbox/lid").exists()
}

/// A sheet that was taken twice would leave none for the second try, and one that was never taken would still be there.
fn check_sheet_is_taken(shop: &Shop) {
    assert_eq!(stock(&shop.result("lid")), ["new"]);
    wait_until_left(shop, json!([0, 4]));
}

fault_tests! {
    fn kill_and_full_disk_at_every_step_of_reading_the_table_and_taking_a_sheet() {
        for action in ["kill", "full"] {
            at_every_step_until(|shop| is_recorded(shop, "answered"), action, drop_beside_a_table, has_result, check_sheet_is_taken);
        }
    }

    fn kill_at_every_step_of_giving_a_sheet_back_and_of_a_new_count() {
        let earlier = Shop::new(SETTINGS);
        drop_beside_a_table(&earlier);
        earlier.put(TABLE, table("1", "9"));
        let daemon = earlier.start();
        earlier.wait("the result", || has_result(&earlier) && earlier.is_idle());
        drop(daemon);
        let dragged_back = |shop: &Shop| {
            shop.put(".nestd/book.json", earlier.read(".nestd/book.json"));
            shop.put(TABLE, table("1", "4"));
            shop.copy_in(&earlier.path("outbox/lid"), "inbox/lid");
        };
        let is_taken_back = |shop: &Shop| is_recorded(shop, r#""is_taken_back":true"#);
        at_every_step_until(is_taken_back, "kill", dragged_back, has_result, check_sheet_is_taken);
    }
}
