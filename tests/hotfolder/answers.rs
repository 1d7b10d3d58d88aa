//! Files of answers: each nests its job again, and the share remembers it.

use std::fs;

use nestd::decision::ContentId;
use serde_json::Value;

use crate::shop::{Daemon, Shop, codes, plate, stock, zip};

pub const REMNANT: &str = "stock/brass/500x400.txt";
pub const BRASS: &str = "[profile.brass.nest]\nspacing = 6";

/// Says that one of the drawing's units is so many millimetres. `job` is the report of the page that it was saved from.
pub fn scale(drawing: &str, millimetres: f64, job: Option<&Value>) -> String {
    let id = ContentId::of_drawing(drawing.as_bytes());
    let job = job.map(|report| format!("job = {}\n", report["id"])).unwrap_or_default();
    format!("[[answer]]\nname = 'lid.dxf'\ndrawing = '{id}'\nquestion = 'scale'\nreading = '{millimetres}'\n{job}")
}

/// The length of each part.
pub fn lengths(report: &Value) -> Vec<f64> {
    report["parts"].as_array().unwrap().iter().map(|part| part["size"][0].as_f64().unwrap().round()).collect()
}

/// Drops a file alone, and waits until its ticket has ended.
#[track_caller]
fn answer(shop: &Shop, name: &str, text: impl AsRef<[u8]>) {
    shop.wait("the queue's end", || shop.is_idle());
    let jobs = shop.history().len();
    shop.drop_file(name, text);
    shop.wait(name, || shop.history().len() > jobs && shop.is_idle());
}

/// A shop whose result `outbox/a` has a lid 30 long on the remnant, with the profile `brass`.
fn with_result() -> (Shop, Daemon, Value) {
    let shop = Shop::new(BRASS);
    shop.put(REMNANT, "");
    let daemon = shop.start();
    shop.wait("the inbox", || shop.path("inbox/brass").exists());
    let report = shop.nest("brass/a", &[("lid.dxf", &plate(30))]);
    (shop, daemon, report)
}

#[test]
fn a_choice_from_the_report_settles_the_doubt_that_the_status_page_leads_to() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    let report = shop.nest("a", &[("lid.lp", "lid 4 0 0 4 0 4 2 0 2\n")]);
    assert_eq!(codes(&report, "doubt"), ["maybe-wrong-unit"]);
    shop.wait_for_status("doubts", "outbox/a/review.html");
    assert!(!shop.read("status.html").contains("input.units"));

    let choices = report["warnings"][0]["choices"].as_array().unwrap();
    let inches = choices.iter().find(|choice| choice["label"].as_str().unwrap().starts_with("101.6")).unwrap();
    answer(&shop, "download", inches["answer"].as_str().unwrap());
    let report = shop.result("a");
    assert_eq!((lengths(&report), codes(&report, "doubt")), (vec![102.0], vec![]));
    shop.wait_for_status("done", "Replaced");
    shop.wait("no doubt", || !shop.read("status.html").contains("id=\"doubts\""));
}

#[test]
fn answers_nest_their_job_again_with_its_profile_and_remnant_and_mark_the_old_result() {
    let (shop, _daemon, first) = with_result();
    let text = scale(&plate(30), 2.0, Some(&first));
    answer(&shop, "x (1).toml", &text);
    let report = shop.result("a");
    assert_eq!((lengths(&report), stock(&report), codes(&report, "doubt")), (vec![60.0], vec![REMNANT], vec![]));
    assert_eq!(report["spacing"], 6.0);
    assert_eq!(shop.list("outbox"), ["a", "a (replaced)"]);
    assert!(shop.read("outbox/a (replaced)/replaced.txt").starts_with("DO NOT CUT"));
    assert_eq!(shop.tree("").iter().filter(|file| file.ends_with("500x400.txt")).count(), 1);
    assert_eq!(
        (shop.tree("outbox/a/input"), shop.read("outbox/a/set-aside/x (1).toml")),
        (vec!["lid.dxf".into()], text)
    );

    // The old page is still open in the browser, and Notepad has saved this one.
    let changed = scale(&plate(30), 3.0, Some(&first)).replace('\n', "\r\n");
    let utf16: Vec<_> = "\u{feff}".encode_utf16().chain(changed.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    answer(&shop, "x.toml.txt", utf16);
    assert_eq!((lengths(&shop.result("a")), stock(&shop.result("a"))), (vec![90.0], vec![REMNANT]));
    assert_eq!((shop.list("outbox").len(), shop.list("answers").len()), (3, 1));

    shop.drag("outbox/a (replaced)", "cut");
    assert_eq!(shop.wait_for_entry("notices", "file", "cut/a (replaced)")["code"], "cut-after-return");
    assert!(shop.tree("stock").is_empty());
}

#[test]
fn the_share_remembers_a_drawing_under_any_name_until_its_file_is_deleted() {
    let (shop, daemon, _) = with_result();
    answer(&shop, "x.toml", scale(&plate(30), 2.0, None));
    drop(daemon);
    shop.put("answers/old answers.toml", "[[answer");
    let _daemon = shop.start();
    let report = shop.nest("next week", &[("cover.dxf", &plate(30)), ("lid.dxf", &plate(31))]);
    assert_eq!(lengths(&report), [60.0, 31.0]);
    assert!(shop.read("outbox/next week/report.html").contains("read as answered"));

    let stored = format!("answers/lid.dxf {}.toml", ContentId::of_drawing(plate(30).as_bytes()));
    shop.put(&stored, &shop.read(&stored)[..90]);
    let damaged = shop.nest("damaged", &[("cover.dxf", &plate(30)), ("lid.dxf", &plate(31))]);
    assert_eq!((lengths(&damaged), codes(&damaged, "error")), (vec![31.0], vec!["bad-answers"]));
    fs::remove_file(shop.path(stored)).unwrap();
    shop.drag_back("outbox/a", "inbox");
    assert_eq!(lengths(&shop.result("a")), [30.0]);
}

#[test]
fn a_damaged_or_unmatched_file_gets_an_error_and_changes_nothing() {
    let (shop, _daemon, first) = with_result();
    let whole = scale(&plate(30), 2.0, Some(&first));
    for (name, text, reason) in [
        ("torn", &whole[..50], "damaged"),
        ("other", &scale(&plate(31), 2.0, Some(&first)), "lid.dxf, which no job here has had"),
        ("none", "# nestd answers\n", "holds no answer"),
    ] {
        answer(&shop, &format!("{name}.toml"), text);
        let error = shop.failure(name);
        assert!(error.contains(reason) && error.contains("[bad-answers]"), "{error}");
        assert_eq!(shop.read(&format!("failed/{name}/{name}.toml")), text);
    }
    assert_eq!((shop.list("outbox"), shop.list("answers").len()), (vec!["a".into()], 0));

    // Mended and dragged back, it does its work.
    shop.put("failed/torn/torn.toml", whole);
    shop.drag("failed/torn", "inbox");
    shop.wait("the new result", || shop.list("outbox").len() == 2);
    assert_eq!(lengths(&shop.result("a")), [60.0]);
}

#[test]
fn answers_for_a_failed_job_nest_it_with_its_profile() {
    let shop = Shop::new(&format!("{BRASS}\n[profile.steel.nest]\nspacing = 4"));
    let _daemon = shop.start();
    shop.wait("the inbox", || shop.path("inbox/steel").exists());
    shop.drop_folder("brass/a", &[("lid.dxf", &plate(9000))]);
    assert!(shop.failure("a").contains("Open review.html"));
    shop.wait_for_status("done", "failed/a/review.html");
    answer(&shop, "steel/x.toml", scale(&plate(9000), 0.1, None));
    let report = shop.result("a");
    assert_eq!(
        (lengths(&report), report["spacing"].as_f64(), codes(&report, "doubt")),
        (vec![900.0], Some(6.0), vec![])
    );
    assert_eq!(
        (shop.list("failed"), shop.tree("outbox/a/input")),
        (vec!["a (replaced)".into()], vec!["lid.dxf".into()])
    );
}

#[test]
fn answers_for_a_job_that_is_cut_give_one_second_set_with_a_doubt() {
    let (shop, _daemon, first) = with_result();
    shop.cut("a");
    answer(&shop, "x.toml", scale(&plate(30), 2.0, Some(&first)));
    let report = shop.result("a-2");
    assert_eq!((lengths(&report), codes(&report, "doubt")), (vec![60.0], vec!["answered-after-cut"]));
    assert_eq!(stock(&report), ["stock/brass/stock-left-by-a_sheet1.dxf"]);
    answer(&shop, "x.toml", scale(&plate(30), 3.0, Some(&first)));
    assert_eq!([shop.list("outbox"), shop.list("cut")], [vec!["a-2", "a-2 (replaced)"], vec!["a"]]);
    assert_eq!(shop.list("cut/a/stock-used"), ["500x400.txt"]);
}

#[test]
fn answers_go_to_the_job_that_they_name_whatever_has_become_of_it() {
    let (shop, _daemon, first) = with_result();
    shop.wait("the queue's end", || shop.is_idle());
    shop.drag("outbox/a/stock-used/500x400.txt", "stock/brass");
    let later = shop.nest("brass/b", &[("lid.dxf", &plate(30))]);
    assert_eq!(stock(&later), [REMNANT]);
    fs::rename(shop.path("outbox/a"), shop.path("outbox/Joe")).unwrap();
    answer(&shop, "x.toml", scale(&plate(30), 2.0, Some(&first)));
    assert_eq!(shop.list("outbox"), ["Joe", "Joe (replaced)", "b"]);
    assert_eq!(stock(&shop.result("Joe")), ["new"]);

    fs::remove_dir_all(shop.path("outbox/b")).unwrap();
    answer(&shop, "late.toml", scale(&plate(30), 3.0, Some(&later)));
    assert!(shop.failure("late").contains("the job b, whose folder has gone"));
    assert_eq!(lengths(&shop.nest("c", &[("lid.dxf", &plate(30))])), [90.0]);
}

#[test]
fn answers_that_come_with_the_drawings_are_remembered_and_can_be_changed() {
    let shop = Shop::new("");
    let (drawing, doubled) = (plate(30), scale(&plate(30), 2.0, None));
    shop.drop_file("lid.dxf", &drawing);
    shop.drop_file("x (1).toml", &doubled);
    let _daemon = shop.start();
    assert_eq!(lengths(&shop.result("lid")), [60.0]);
    assert_eq!(lengths(&shop.nest("plain", &[("lid.dxf", &drawing)])), [60.0]);

    shop.drop_file("zipped.zip", zip(&[("lid.dxf", drawing.as_bytes()), ("x.toml", doubled.as_bytes())]));
    let zipped = shop.result("zipped");
    answer(&shop, "y.toml", scale(&drawing, 3.0, Some(&zipped)));
    assert_eq!(lengths(&shop.result("zipped")), [90.0]);
    shop.drag_back("outbox/lid", "inbox");
    assert_eq!(lengths(&shop.result("lid")), [90.0]);

    // The browser may have saved them into the result's own folder.
    shop.put("outbox/lid/z.toml", scale(&drawing, 4.0, None));
    shop.drag_back("outbox/lid", "inbox");
    assert_eq!(lengths(&shop.result("lid")), [120.0]);
}

#[test]
fn files_that_are_dropped_at_once_each_reach_their_job_and_the_later_answer_counts() {
    let shop = Shop::new("loose_files = 'apart'");
    let saved = |minute, text: String| format!("{text}saved = '2026-01-05T10:0{minute}:00Z'\n");
    shop.drop_file("lid.dxf", plate(30));
    shop.drop_file("bar.dxf", plate(31));
    shop.drop_file("a (1).toml", saved(2, scale(&plate(30), 3.0, None)));
    shop.drop_file("a.toml", saved(1, scale(&plate(30), 2.0, None)));
    shop.drop_file("b.toml", scale(&plate(31), 2.0, None));
    let _daemon = shop.start();
    shop.wait("all five", || shop.history().len() == 5);
    assert_eq!(["lid", "bar"].map(|job| lengths(&shop.result(job))), [[90.0], [62.0]], "{}", shop.log());
    assert!(shop.list("failed").is_empty());
}

#[test]
fn answers_join_loose_drawings_only_if_they_are_about_one() {
    let (shop, daemon, first) = with_result();
    shop.wait("the queue's end", || shop.is_idle());
    drop(daemon);
    for (drawing, results) in [("other", 3), ("lid", 4)] {
        shop.drop_file(format!("{drawing}.dxf"), plate(30));
        shop.drop_file("x.toml", scale(&plate(30), 2.0, Some(&first)));
        let _daemon = shop.start();
        shop.result(drawing);
        shop.wait("the queue's end", || shop.is_idle());
        assert_eq!(
            (shop.list("outbox").len(), shop.path("outbox/lid/input/x.toml").exists()),
            (results, drawing == "lid")
        );
    }
    assert_eq!(lengths(&shop.result("a")), [60.0]);
}
