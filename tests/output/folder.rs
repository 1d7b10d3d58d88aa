//! Running again into a folder that holds a result.

use std::fs;

use nestd::finding::{Code, Finding};
use nestd::job::Delivery;
use nestd::job::deliver::{DeliverError, deliver, deliver_failure};
use nestd::parts::Drawing;
use nestd::pictures::finding_picture;

use crate::order::*;

const OFFCUT: &str = "offcut/stock-left-by-job_sheet1.dxf";

fn sheets(count: usize) -> Delivery {
    delivery([batch(&[square(100.0)], &vec![&[at(0, 5.0, 5.0)][..]; count])])
}

fn refused() -> Vec<Finding> {
    let finding = Finding::new(Code::error("open"), "is open").in_file("a.dxf");
    vec![finding.clone().with_svg(finding_picture(&Drawing::default(), &finding))]
}

#[test]
fn the_earlier_result_goes_and_other_files_stay() {
    let written = Written::of(&Delivery { findings: refused(), ..sheets(3) });
    fs::write(written.path("notes.dxf"), "mine").unwrap();
    deliver(&sheets(1), written.0.path()).unwrap();
    assert_eq!(
        written.files(),
        [
            "job-01.dxf",
            "job-01.svg",
            "labels.html",
            "notes.dxf",
            OFFCUT,
            "parts.csv",
            "report.html",
            "report.json",
            "review.html"
        ]
    );
    assert!(!written.path("refused").exists());
}

#[test]
fn another_job_takes_the_sheets_away_but_not_the_offcut() {
    let written = Written::of(&sheets(1));
    deliver(&Delivery { job: "next".into(), ..sheets(1) }, written.0.path()).unwrap();
    let next = OFFCUT.replace("job", "next");
    assert_eq!(
        written.files(),
        [
            "labels.html",
            "next-01.dxf",
            "next-01.svg",
            OFFCUT,
            &next,
            "parts.csv",
            "report.html",
            "report.json",
            "review.html"
        ]
    );
}

#[test]
fn sheets_go_even_if_their_report_is_lost() {
    let written = Written::of(&sheets(2));
    fs::remove_file(written.path("report.json")).unwrap();
    deliver(&sheets(1), written.0.path()).unwrap();
    assert!(!written.path("job-02.dxf").exists());
}

#[test]
fn a_sheet_that_another_program_saved_stays_with_a_warning() {
    let written = Written::of(&sheets(2));
    fs::write(written.path("job-02.dxf"), "edited").unwrap();
    let report = deliver(&sheets(1), written.0.path()).unwrap();
    assert_eq!(written.text("job-02.dxf"), "edited");
    assert_eq!(
        Vec::from_iter(report.findings.iter().map(|finding| (finding.file(), finding.code()))),
        [("job-02.dxf", "stray-sheet")]
    );
}

#[test]
fn a_file_in_the_way_stops_the_writing_and_nothing_changes() {
    for name in ["job-01.svg", "report.json", "report.html"] {
        let written = Written::of(&sheets(2));
        fs::write(written.path(name), "mine").unwrap();
        let before = written.files();
        let error = deliver(&sheets(1), written.0.path()).unwrap_err();
        assert!(matches!(error, DeliverError::Refused { path, .. } if path.ends_with(name)));
        assert_eq!((written.files(), written.text(name).as_str()), (before, "mine"));
    }
}

#[test]
fn an_offcut_that_is_this_job_s_stock_is_kept() {
    let written = Written::of(&sheets(1));
    let report = deliver(&Delivery { inputs: vec![written.path(OFFCUT)], ..sheets(1) }, written.0.path()).unwrap();
    assert_eq!(report.sheets[0].offcut.as_ref().unwrap().file, "offcut/stock-left-by-job_sheet1_2.dxf");
    assert!(written.path(OFFCUT).exists());
}

#[test]
fn a_report_cannot_have_files_elsewhere_removed() {
    let (written, elsewhere) = (Written::of(&sheets(1)), Written::of(&sheets(1)));
    let mut report = written.report();
    report["sheets"][0]["dxf"] = elsewhere.path("job-01.dxf").display().to_string().into();
    report["sheets"][0]["svg"] = format!("../{}/job-01.svg", elsewhere.0.path().file_name().unwrap().display()).into();
    fs::write(written.path("report.json"), report.to_string()).unwrap();
    deliver(&sheets(1), written.0.path()).unwrap();
    assert_eq!(elsewhere.files(), written.files());
}

#[test]
fn a_failed_job_writes_only_pictures_and_says_whose_result_is_there() {
    let written = Written::of(&sheets(1));
    deliver_failure(&delivery([]), &written.path("new")).unwrap();
    assert!(!written.path("new").exists());
    let report = deliver_failure(&Delivery { findings: refused(), ..delivery([]) }, written.0.path()).unwrap();
    assert!(written.path("refused/1-a.dxf.svg").exists());
    assert_eq!(written.report()["status"], "complete");
    assert_eq!(report.findings[1].code(), "stale-result");
}
