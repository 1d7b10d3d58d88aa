//! The commands, their output and their exit codes.

use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::common::{Shop, lines, open_outline, rectangle};

#[test]
fn a_drawing_nests_with_no_settings() {
    let shop = Shop::new();
    let run = shop.put("lid.dxf", rectangle(80.0, 40.0)).run("nest lid.dxf").exits(0);
    assert!(run.stdout.starts_with("Placed 1 of 1 part on 1 sheet"), "{run:?}");
    assert_eq!(run.stderr, "");
    let report = shop.report();
    assert_eq!((&report["job"], &report["status"]), (&json!("lid"), &json!("complete")));
    assert_eq!(report["sheets"][0]["size"], json!([2500.0, 1250.0]));
    assert!(["lid-01.dxf", "lid-01.svg", "report.html"].iter().all(|file| shop.path("out").join(file).is_file()));
}

#[test]
fn wrong_usage_exits_with_2() {
    let flags = "--sheet 100|--strip 0|--strip 9 --sheet 9x9|--spacing -1|--margin nan|--rotations up|--pipeline ff+magic|\
                 --time 1 --work 1|--set mirror|--frobnicate";
    for flags in flags.split('|') {
        Shop::new().run(&format!("nest lid.dxf {flags}")).exits(2);
    }
    Shop::new().run("nest").exits(2);
}

#[test]
fn stages_run_in_any_order_and_a_work_budget_repeats_exactly() {
    let shop = Shop::new();
    shop.put("wedge_x6.dxf", lines(&[(0.0, 0.0), (90.0, 0.0), (20.0, 50.0), (0.0, 0.0)]));
    let layout = || {
        shop.run("nest wedge_x6.dxf --strip 150 --work 0.002 --seed 7 --threads 2 --pipeline ta+ga+squeeze").exits(0);
        shop.text("out/wedge_x6-01.dxf")
    };
    assert_eq!(layout(), layout());
}

#[test]
fn ctrl_c_writes_the_best_layout_so_far() {
    let shop = Shop::new();
    shop.put("wedge_x9.dxf", lines(&[(0.0, 0.0), (90.0, 0.0), (70.0, 30.0), (20.0, 50.0), (0.0, 0.0)]));
    let mut command = shop.command("nest wedge_x9.dxf --strip 200 --time 600 --threads 1");
    let mut child = command.stdout(std::process::Stdio::null()).spawn().unwrap();
    // The folder is made just before the search starts.
    while !shop.path("out").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(5));
    }
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(shop.placed(), "wedge_x9.dxf=9");
}

#[test]
fn inspect_tells_and_draws_the_parts() {
    let shop = Shop::new();
    shop.put("lid.dxf", rectangle(254.0, 127.0));
    let seen: Value = serde_json::from_str(&shop.run("inspect lid.dxf --json").exits(0).stdout).unwrap();
    let part = json!({"name": "lid", "quantity": 1, "area": 32258.0, "holes": 0, "slits": 0, "size": [254.0, 127.0], "marks": 0});
    assert_eq!(seen, json!({"units": "mm", "parts": [part], "warnings": []}));

    let table = shop.run("inspect lid.dxf --set nest.units=inch --draw seen.svg").exits(0).stdout;
    assert!(table.contains("10.000 x 5.000"), "{table}");
    assert!(shop.text("seen.svg").contains("<svg"));
}

#[test]
fn inspect_names_a_refused_file_and_rings_the_place() {
    let shop = Shop::new();
    let run = shop.put("open.dxf", open_outline()).run("inspect open.dxf --json --draw at.svg").exits(1);
    let printed: serde_json::Value = serde_json::from_str(&run.says("open.dxf: ").says("see at.svg").stdout).unwrap();
    assert_eq!(printed["parts"], serde_json::json!([]));
    assert!(shop.text("at.svg").contains("<circle"));
}

#[test]
fn convert_keeps_the_part_and_never_replaces_its_source() {
    let shop = Shop::new();
    shop.put("lid.dxf", rectangle(80.0, 40.0));
    for target in ["lid.svg", "lid.lp", "lid.sp", "copy.dxf"] {
        shop.run(&format!("convert lid.dxf {target}")).exits(0);
        assert!(shop.run(&format!("inspect {target}")).exits(0).stdout.contains("80.00 x 40.00"), "{target}");
    }
    shop.run("convert lid.dxf ./lid.dxf").exits(1).finds("cannot-write");
    shop.run("convert lid.dxf lid.pdf").exits(1).says("lid.pdf").finds("cannot-write");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let shop = Shop::new();
    shop.put("lid.dxf", rectangle(80.0, 40.0));
    for arguments in ["config", "inspect lid.dxf", "nest lid.dxf --pipeline ff", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = shop.command(arguments).stderr(writer.try_clone().unwrap()).stdout(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "{arguments}");
    }
}
