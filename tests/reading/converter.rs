//! Outside converters, played by programs that every system has.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Command;

use nestd::finding::Finding;
use nestd::formats::{self, Converters, ReadOptions};
use nestd::geometry::Unit;
use nestd::parts::{Drawing, InputSettings};

use crate::support::*;

fn convert(name: &str, settings: &str) -> Result<Drawing, Finding> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, dxf("", "", PLATE)).unwrap();
    let converters: Converters = toml::from_str(&format!("[plate]\n{settings}")).unwrap();
    assert!(formats::is_drawing(&path, &converters));
    formats::read_or_convert(&path, &converters, &ReadOptions::new(Unit::Mm, &InputSettings::default()))
}

#[test]
fn the_drawing_comes_from_the_output_file_or_from_standard_output() {
    for command in ["command = ['cp', '{input}', '{output}']", "command = ['cat', '{input}']"] {
        assert_eq!(area(&convert("-a b;{output}.PLATE", command).unwrap()), 800.0);
    }
}

#[test]
fn each_failure_says_what_happened() {
    for (settings, words) in [
        ("command = ['cat', '{input}', 'absent; true']", "absent; true"),
        ("command = ['true', '{input}']", "wrote no drawing"),
        ("command = ['./absent', '{input}']", "could not be started"),
        ("command = ['tail', '-f', '{input}']\ntime = 0.05", "was stopped"),
        ("command = []", "set up wrongly"),
        ("command = ['cat', '{input}']\noutput = 'step'", "set up wrongly"),
    ] {
        let refusal = convert("a.plate", settings).unwrap_err();
        assert!(refusal.code() == "converter-failed" && refusal.message().contains(words), "{refusal}");
    }
}

#[test]
fn a_converter_and_its_folder_do_not_outlive_a_killed_job() {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, config, pipe] = ["a.plate", "nestd.toml", "pipe"].map(|name| folder.path().join(name));
    // The converter holds a named pipe open, so the pipe's end is the converter's.
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let script = r#"exec >"$0"; pwd; sleep 120; echo survived"#;
    fs::write(
        &config,
        format!(
            "[converter.plate]\ncommand = ['sh', '-c', '{script}', {pipe:?}, '{{input}}', '{{output}}']\ntime = 600"
        ),
    )
    .unwrap();
    fs::write(&drawing, "plate").unwrap();
    let mut job = Command::new(env!("CARGO_BIN_EXE_nestd"))
        .arg("inspect")
        .arg(&drawing)
        .arg("--config")
        .arg(&config)
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(fs::File::open(&pipe).unwrap()).lines().map(Result::unwrap);
    let scratch = lines.next().unwrap();
    job.kill().unwrap();
    job.wait().unwrap();
    assert_eq!(lines.next(), None);
    assert!(!fs::exists(scratch).unwrap());
}
