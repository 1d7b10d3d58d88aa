//! `status.html` in a browser, `status.json` and `history.csv`.

use std::process::{Command, Stdio};

use jiff::{SignedDuration, Timestamp};

use crate::shop::{Shop, plate};

/// The page as Chromium has it once its script has run. Needs `chromium` on the PATH.
fn in_browser(shop: &Shop) -> String {
    let mut command = Command::new("chromium");
    command.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]);
    command.args(["--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"]);
    // Chromium's sandbox does not work for root.
    command.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
    let profile = tempfile::tempdir().unwrap();
    command.arg(format!("--user-data-dir={}", profile.path().display()));
    command.arg("--dump-dom").arg(format!("file://{}", shop.path("status.html").display()));
    let output = command.stdin(Stdio::null()).output().expect("this test needs chromium on the PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn shows_alarm(page: &str) -> bool {
    !page.split_once("id=\"stale\"").unwrap().1.split_once('>').unwrap().0.contains("hidden")
}

#[test]
#[ignore = "needs chromium on the PATH"]
fn the_page_says_by_itself_that_the_service_is_dead() {
    let shop = Shop::new("");
    let daemon = shop.start();
    shop.put("stock/<img src=x onerror=alert(1)> 200x100.txt", "");
    shop.wait_for_status("rack", "<svg");
    let page = in_browser(&shop);
    assert!(!shows_alarm(&page) && page.contains("&lt;img src=x") && page.contains("<path d="), "{page}");
    drop(daemon);
    // In place of waiting for two minutes, the page that the dead service left is made that much older.
    let (page, renewed) = (shop.read("status.html"), shop.status()["alive_at"].as_str().unwrap().to_owned());
    let (before, after) = page.split_once("id=\"alive\"").unwrap();
    let earlier = renewed.parse::<Timestamp>().unwrap() - SignedDuration::from_secs(120);
    let after = after.replacen("datetime=", &format!("datetime=\"{earlier}\" data-was="), 1);
    shop.put("status.html", format!("{before}id=\"alive\"{after}"));
    assert!(shows_alarm(&in_browser(&shop)));
}

#[test]
fn an_idle_service_renews_its_status() {
    let shop = Shop::new("poll = 86400");
    let _daemon = shop.start();
    shop.wait_for_status("done", "Nothing");
    let first = shop.status()["alive_at"].as_str().unwrap().to_owned();
    shop.wait("the next version", || {
        shop.status()["alive_at"].as_str().unwrap() > first.as_str() && !shop.read("status.html").contains(&first)
    });
}

#[test]
fn results_with_doubts_come_first_until_they_are_cut() {
    let shop = Shop::new("patience = 0");
    shop.drop_folder("doubtful", &[("a.dxf", &plate(30)), ("b.dxf.part", "0")]);
    let daemon = shop.start();
    shop.wait_for_status("doubts", "b.dxf.part");
    drop(daemon);

    let _daemon = shop.start();
    shop.let_a_job_pass("clean");
    shop.wait_for_status("done", "clean");
    let page = shop.read("status.html");
    let first_section = page.split("<section").nth(1).unwrap();
    assert!(first_section.contains("outbox/doubtful/report.html") && !first_section.contains("clean"));
    assert_eq!(shop.wait_for_entry("done", "folder", "doubtful")["findings"][0]["code"], "unfinished-file");
    shop.drag("outbox/doubtful", "cut");
    shop.wait_for_status("done", "cut/doubtful/report.html");
    assert!(!shop.read("status.html").contains("id=\"doubts\""));
}

#[test]
fn the_history_has_a_row_for_each_job_and_is_never_rewritten() {
    let shop =
        Shop::new("[[profile.steel.stock]]\nlength = 1000\nwidth = 500\nprice = 40\nthickness = 10\ndensity = 8");
    let daemon = shop.start();
    shop.put("inbox/steel/=1+1, \"ü\"_x5.dxf", plate(100));
    let report = shop.result("=1+1, \"ü\"_x5");
    shop.wait("the queue's end", || shop.is_idle());
    drop(daemon);
    let before = shop.read("history.csv");

    let _daemon = shop.start();
    shop.drop_file("007.jpg", "picture");
    shop.failure("007");
    shop.wait("the queue's end", || shop.is_idle());
    assert!(before.starts_with('\u{feff}') && shop.read("history.csv").starts_with(&before));
    let rows = shop.history();
    let cells = |row: usize| {
        ["job", "status", "material", "parts", "sheets", "part_weight_kg", "doubts"]
            .map(|column| rows[row][column].as_str())
    };
    assert_eq!(cells(0), ["'=1+1, \"ü\"_x5", "complete", "steel", "5", "1", "0.8", "0"]);
    assert_eq!(cells(1), ["'007", "failed", "", "", "", "", "0"]);
    for column in ["density", "cost"] {
        assert!((rows[0][column].parse::<f64>().unwrap() - report[column].as_f64().unwrap()).abs() < 0.006);
    }
}

#[test]
fn the_history_suits_a_german_spreadsheet_and_one_that_was_saved_again_is_set_aside() {
    let shop = Shop::new("[output]\ndecimal_comma = true\n[[stock]]\nlength = 1000\nwidth = 500\nprice = 12.5");
    let resaved = b"time_utc;job;status\r\n01.05.2026 10:00;T\xfcr;complete\r\n";
    shop.put("history.csv", resaved);
    let _daemon = shop.start();
    for job in ["Mai 12", "Tür"] {
        shop.let_a_job_pass(job);
        shop.wait("the queue's end", || shop.is_idle());
    }
    let text = shop.read("history.csv");
    let cells = text.lines().map(|line| line.split(';').collect::<Vec<_>>()).map(|row| [row[1], row[9]]);
    assert_eq!(cells.collect::<Vec<_>>(), [["job", "cost"], ["'Mai 12", "12,5"], ["Tür", "12,5"]]);
    let old: Vec<_> = shop.list("").into_iter().filter(|name| name.starts_with("history-until-")).collect();
    assert_eq!(Vec::from_iter(old.iter().map(|name| std::fs::read(shop.path(name)).unwrap())), [resaved]);
}
