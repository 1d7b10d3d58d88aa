//! What every step of the assembly shares: its tolerances, its ledger, its notes and its limit on work.

use super::chain::{self, CurveSpan};
use crate::decision::{Case, Ledger, Rule, Subject, Verdict};
use crate::finding::{Code, Finding};
use crate::geometry::tolerance::{JOIN_MM, JOIN_SHARE, KERF_MM, KERF_SHARE, SAME_POINT_MM, SAME_POINT_SHARE};
use crate::geometry::{Point, Rect, Unit};
use crate::words::figure;

const TOO_TANGLED: Code = Code::error("too-tangled");

/// Comparisons of two boxes, or their worth in other work, that any drawing may take: about a second.
const BASE_EFFORT: usize = 60_000_000;
/// The further allowance for each vertex.
const EFFORT_PER_VERTEX: usize = 300;
/// One exact distance between two spans, in comparisons of boxes.
pub const APPROACH_EFFORT: usize = 12;
/// Up to this many findings of one kind are spelled out. More become the first and a count.
const EXAMPLES: usize = 3;
/// Of so many, the places are kept.
const PLACES: usize = 100;

/// A clone serves to try a reading whose findings may not be wanted.
#[derive(Clone)]
pub struct ReadContext {
    pub ledger: Ledger,
    unit: Unit,
    /// The length of one of the file's units, in the job's unit.
    file_unit: f64,
    /// Starts the name of each subject in the piece.
    piece_name: String,
    join_setting: Option<f64>,
    join: f64,
    fine: f64,
    kerf: f64,
    /// Leads each message about a named piece.
    prefix: String,
    effort_left: usize,
    findings: Vec<LikeFindings>,
}

/// The findings that share a code and a setting.
#[derive(Clone)]
struct LikeFindings {
    examples: Vec<Finding>,
    /// Of all but the first.
    places: Vec<Point>,
    count: usize,
}

impl ReadContext {
    /// `join_setting` is `input.join_tolerance`. The tolerances are 0 until they are fitted to a piece.
    pub fn new(ledger: Ledger, unit: Unit, file_unit: f64, join_setting: Option<f64>, vertices: usize) -> Self {
        Self {
            ledger,
            unit,
            file_unit,
            piece_name: String::new(),
            join_setting,
            join: 0.0,
            fine: 0.0,
            kerf: 0.0,
            prefix: String::new(),
            effort_left: BASE_EFFORT + EFFORT_PER_VERTEX * vertices,
            findings: Vec::new(),
        }
    }

    /// Turns to a piece. `name` is for findings, and `piece_name` for subjects.
    pub fn start_piece(&mut self, name: Option<&str>, piece_name: String) {
        self.prefix = name.map(|name| format!("{name}: ")).unwrap_or_default();
        self.piece_name = piece_name;
    }

    /// Sets the tolerances for a piece whose cut lines lie within `bounds`.
    pub fn fit_tolerances(&mut self, bounds: Rect) {
        let diagonal = bounds.size().to_vec2().length();
        let rounding = 1e-13 * (bounds.center().to_vec2().length() + diagonal).max(1e-3);
        self.fine = self.millimetres(SAME_POINT_MM).min(SAME_POINT_SHARE * diagonal).max(rounding);
        self.join = self.join_setting.unwrap_or(self.millimetres(JOIN_MM)).min(JOIN_SHARE * diagonal).max(self.fine);
        self.kerf = self.millimetres(KERF_MM).min(KERF_SHARE * diagonal).max(self.fine);
    }

    pub fn file_unit(&self) -> f64 {
        self.file_unit
    }

    pub fn piece_name(&self) -> &str {
        &self.piece_name
    }

    /// Has the ledger decide. Most verdicts are plain and have no answer, and then no `case` is made.
    pub fn decide<R: Copy + PartialEq>(
        &mut self,
        rule: &Rule<R>,
        verdict: Verdict<R>,
        case: impl FnOnce(&Self) -> Case,
    ) -> R {
        if verdict.code.is_none() && !self.ledger.has_answers(rule.name) {
            return verdict.reading;
        }
        let case = case(self);
        self.ledger.decide(rule, verdict, case)
    }

    /// A person's answer, for a step that must know it before the rule's turn comes.
    pub fn answered<R: Copy>(&mut self, rule: &Rule<R>, subject: impl FnOnce(&Self) -> Subject) -> Option<R> {
        let subject = self.ledger.has_answers(rule.name).then(|| subject(self))?;
        self.ledger.answered(rule, &subject)
    }

    /// The subject that is a line or a contour with these bounds and this length.
    pub fn subject(&self, bounds: Rect, length: f64) -> Subject {
        Subject::shape(&self.piece_name, bounds, &[length], self.file_unit)
    }

    pub fn subject_of(&self, strokes: &[CurveSpan]) -> Subject {
        self.subject(chain::bounds(strokes), chain::length(strokes))
    }

    pub fn case(&self, subject: Subject, words: String, place: Point) -> Case {
        let piece = self.prefix.strip_suffix(": ").map(|name| format!(" in {name}")).unwrap_or_default();
        let whereabouts = format!(" at {}{piece}", self.place(place));
        Case { subject, words, whereabouts, places: vec![place], setting: None }
    }

    /// The case of a contour, which is called "the 30 x 20 mm" and then `noun`.
    pub fn contour_case(&self, strokes: &[CurveSpan], noun: &str, place: Point) -> Case {
        self.case(self.subject_of(strokes), format!("the {} {noun}", self.size(chain::bounds(strokes))), place)
    }

    /// Takes over the notes and the effort of a trial that is wanted after all, and keeps its own ledger.
    pub fn adopt(&mut self, trial: Self) {
        self.findings = trial.findings;
        self.effort_left = trial.effort_left;
    }

    /// The widest gap that is closed.
    pub fn join(&self) -> f64 {
        self.join
    }

    /// The distance within which two points are the same. It is never more than [`Self::join`].
    pub fn fine(&self) -> f64 {
        self.fine
    }

    /// The size of the loops and overlaps that an applied kerf leaves.
    pub fn kerf(&self) -> f64 {
        self.kerf
    }

    /// The widest gap that is closed between long lines: a kerf, unless the settings name a tolerance.
    pub fn kerf_gap(&self) -> f64 {
        if self.join_setting.is_some() { self.join } else { self.kerf.max(self.join) }
    }

    /// So many millimetres, in the job's unit.
    pub fn millimetres(&self, length: f64) -> f64 {
        length / self.unit.millimetres()
    }

    /// Accounts for work that can grow with the square of a drawing's size.
    pub fn spend(&mut self, effort: usize) -> Result<(), Finding> {
        self.effort_left = self.effort_left.saturating_sub(effort);
        if self.effort_left > 0 {
            return Ok(());
        }
        let cure = "delete hatching and stacked copies";
        Err(self.named(Finding::new(TOO_TANGLED, "too many lines lie across each other to sort them").with_cure(cure)))
    }

    /// Leads a finding with the name of the piece, if that has one.
    pub fn named(&self, finding: Finding) -> Finding {
        finding.reworded(|message| format!("{}{message}", self.prefix))
    }

    /// A finding about a place, whose coordinates end the message.
    pub fn finding(&self, code: Code, place: Point, message: impl AsRef<str>) -> Finding {
        let message = format!("{} at {}", message.as_ref(), self.place(place));
        self.named(Finding::new(code, message).with_place(place))
    }

    /// Adds a finding that needs no cure.
    pub fn report(&mut self, code: Code, place: Point, message: impl AsRef<str>) {
        self.add(self.finding(code, place, message));
    }

    pub fn add(&mut self, finding: Finding) {
        let is_like = |first: &Finding| (first.code(), first.setting()) == (finding.code(), finding.setting());
        let Some(like) = self.findings.iter_mut().find(|like| is_like(&like.examples[0])) else {
            return self.findings.push(LikeFindings { examples: vec![finding], places: Vec::new(), count: 1 });
        };
        like.count += 1;
        like.places.extend(finding.places().filter(|_| like.count <= PLACES));
        like.examples.extend((like.count <= EXAMPLES).then_some(finding));
    }

    /// The findings that no rule made.
    pub fn take_findings(&mut self) -> impl Iterator<Item = Finding> + use<> {
        std::mem::take(&mut self.findings).into_iter().flat_map(|LikeFindings { mut examples, places, count }| {
            if count <= EXAMPLES {
                return examples;
            }
            let first = examples.swap_remove(0).with_places(places);
            vec![first.reworded(|message| format!("{message}, and {} more like it", count - 1))]
        })
    }

    pub fn place(&self, point: Point) -> String {
        let decimals = if self.unit == Unit::Mm { 1 } else { 3 };
        // Adding zero turns a negative zero into a plain one.
        let rounded = |value: f64| (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0;
        format!("({:.2$}, {:.2$})", rounded(point.x), rounded(point.y), decimals as usize)
    }

    pub fn length(&self, length: f64) -> String {
        format!("{} {}", figure(length), self.unit.symbol())
    }

    pub fn size(&self, bounds: Rect) -> String {
        format!("{} x {}", figure(bounds.width()), self.length(bounds.height()))
    }
}

/// The line of settings that gives an `[input]` key a word.
pub fn input_setting(key: &str, word: &str) -> Option<String> {
    Some(format!("input.{key} = \"{word}\""))
}

/// The square that reaches `distance` from `point`.
pub fn around(point: Point, distance: f64) -> Rect {
    Rect::from_points(point, point).inflate(distance, distance)
}
