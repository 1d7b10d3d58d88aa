//! One attempt at a job: from the start of its process until its ticket holds what came of it.

use std::collections::BTreeMap;
use std::io::Write;
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::returned;
use crate::finding::{Code, Finding};
use crate::hotfolder::answer;
use crate::hotfolder::answers::memory::Memory;
use crate::hotfolder::card::JobCard;
use crate::hotfolder::config::ServiceConfig;
use crate::hotfolder::error::{AttemptError, IoContext, MachineFault};
use crate::hotfolder::folder::Folder;
use crate::hotfolder::process::{ChildProcess, ProcessExit};
use crate::hotfolder::rack::{Book, FreeRemnant, PieceUser, RackIndex, settings_uses, transfer};
use crate::hotfolder::remnant::RackPath;
use crate::hotfolder::result::ERROR_FILE;
use crate::hotfolder::share::Share;
use crate::hotfolder::task::{
    ACCOUNT_FILE, AnswerAccount, BarredOffcut, ChildTask, IN_LAYOUT_FILE, JobOutcome, JobProgress, JobSpec, NestedJob,
    OUTCOME_FILE, OfferedRemnant, PROGRESS_FILE, SettingsRemnantUse, StockSpec, UsedRemnants,
};
use crate::hotfolder::ticket::{Answer, RESULT, Ticket, TicketStage};
use crate::hotfolder::tree::{self, Stamp};
use crate::job::names::REVIEW_HTML;

const KEPT_CRASHING: Code = Code::error("job-crashed");
const OUT_OF_TIME: Code = Code::error("job-out-of-time");
const CANCELLED: Code = Code::error("job-cancelled");

/// A job that has crashed this often goes to `failed/`.
const TRIES: u32 = 3;

pub struct RunningJob {
    pub process: ChildProcess,
    /// The name of its result folder and its cut files.
    pub name: String,
    pub progress: JobProgress,
    /// The remnants that its best layout so far uses.
    pub in_layout: Vec<RackPath>,
    pub started: Instant,
    allowed: Duration,
    ticket: Ticket,
    /// Each attempt writes to a folder of its own, so a child that outlived its daemon can spoil nothing.
    folder_name: String,
    /// The dropped files, the offered remnants and the uses of the settings' remnants, as they were at the start.
    stamps: Vec<Stamp>,
    offered: BTreeMap<RackPath, Stamp>,
    earlier_uses: Vec<SettingsRemnantUse>,
}

pub enum AttemptEnd {
    /// The ticket says what is next.
    Recorded,
    /// A remnant in its layout was gone when it ended. It is to be nested again, and wants these shelves.
    RemnantGone(Vec<String>),
    /// Offcuts that came with the order are not to be had. It is to be nested again without them.
    OffcutsGone(Vec<BarredOffcut>),
    /// New sheets in its layout were gone when it ended. It is to be nested again on what is left.
    SheetsGone,
    /// It was a result in a zip, which has now given back these remnants.
    TakenBack(Vec<RackPath>),
}

impl RunningJob {
    /// Offers it the rack, but for each remnant that `is_reserved` for another job.
    pub fn start(
        share: &Share,
        config: &ServiceConfig,
        ticket: Ticket,
        name: String,
        rack: &mut RackIndex,
        barred: Vec<BarredOffcut>,
        is_reserved: impl Fn(&RackPath) -> bool,
    ) -> Result<Self, MachineFault> {
        const ACTION: &str = "start the job";

        let (profile, earlier_uses) = (ticket.record.profile(), settings_uses::by_others(share, &ticket.id));
        let offcut_label = rack.book.reserve_label(share).doing(ACTION)?;
        let remnants: Vec<_> = rack.remnants().filter(|free| !is_reserved(free.path)).collect();
        let offered = |free: &FreeRemnant| OfferedRemnant {
            path: free.path.clone(),
            label: free.standing.label.clone(),
            offcut: free.standing.offcut.clone(),
            remnant: free.remnant.clone(),
        };
        let task = ChildTask::Nest(JobSpec {
            id: ticket.id.clone(),
            name: name.clone(),
            sources: config.sources_for(profile),
            findings: ticket
                .record
                .findings
                .iter()
                .cloned()
                .chain(profile.and_then(|name| config.removal_of(name)))
                .chain(rack.table_file.doubt_for_job(&rack.book))
                .collect(),
            is_quote: ticket.record.is_quote,
            stock: StockSpec {
                rack: remnants.iter().map(offered).collect(),
                earlier_uses: earlier_uses.clone(),
                barred,
                offcut_label,
                materials: rack.book.sheets().for_job(ticket.record.is_quote),
            },
            share: share.paths.root.clone(),
            learnt: ticket.record.learnt.clone(),
            looks_into_zip: !ticket.record.is_taken_back,
        });
        let (limits, originals) = (config.watch_for(profile), ticket.originals(share)?);
        let stamps = stamps(&originals)?;
        ticket.clear_attempts().doing(ACTION)?;
        let folder_name = format!("attempt-{:08x}", rand::random::<u32>());
        let result = ticket.folder.ensure_folder(&folder_name).doing(ACTION)?;
        let process = ChildProcess::start(&ticket.id, task, limits, &originals, Some(&result));
        Ok(Self {
            process: process.doing("start the job in the temporary folder")?,
            name,
            progress: JobProgress::default(),
            in_layout: Vec::new(),
            started: Instant::now(),
            allowed: limits.time_to_kill(),
            ticket,
            folder_name,
            stamps,
            offered: remnants.into_iter().map(|free| (free.path.clone(), free.stamp)).collect(),
            earlier_uses,
        })
    }

    /// `None` while it runs and has time left. After anything else the attempt is over.
    pub fn poll(&mut self, share: &Share, rack: &mut RackIndex) -> Result<Option<AttemptEnd>, MachineFault> {
        const ACTION: &str = "hear from the job's process";

        let outcome = match self.process.poll().doing(ACTION)? {
            None if self.started.elapsed() < self.allowed => {
                self.progress = self.process.read(PROGRESS_FILE).unwrap_or(self.progress);
                self.in_layout = self.process.read(IN_LAYOUT_FILE).unwrap_or_default();
                return Ok(None);
            }
            None => {
                let message = format!("the job was stopped after {} seconds without a layout", self.allowed.as_secs());
                let cure = "split it into smaller jobs, or ask your admin to raise watch.max_time";
                self.process.kill();
                fail(share, &mut rack.book, &mut self.ticket, Finding::new(OUT_OF_TIME, message).with_cure(cure))?;
                return Ok(Some(AttemptEnd::Recorded));
            }
            Some(ProcessExit::Crashed(status)) => {
                log::error!("{}: try {} of {TRIES} crashed ({status})", self.name, self.ticket.record.crashes + 1);
                self.ticket.update(|record| record.crashes += 1)?;
                return Ok(Some(AttemptEnd::Recorded));
            }
            Some(ProcessExit::Finished) => match self.process.read::<JobOutcome>(OUTCOME_FILE).doing(ACTION)? {
                JobOutcome::ZippedResult => {
                    let records = self.ticket.folder.folder(&self.folder_name).doing(ACTION)?;
                    let remnants = returned::take_back_unpacked(share, &mut self.ticket, &mut rack.book, records)?;
                    return Ok(Some(AttemptEnd::TakenBack(remnants)));
                }
                JobOutcome::Ended(Ok(nested)) => Ok(nested),
                JobOutcome::Ended(Err(AttemptError::Refused(findings))) => Err(findings),
                JobOutcome::Ended(Err(AttemptError::Machine(fault))) => {
                    // On a full disk, half a result would take the room that other jobs need.
                    let _ = self.ticket.clear_attempts();
                    return Err(fault);
                }
            },
        };
        self.conclude(share, rack, outcome).map(Some)
    }

    fn conclude(
        &mut self,
        share: &Share,
        rack: &mut RackIndex,
        mut outcome: Result<NestedJob, Vec<Finding>>,
    ) -> Result<AttemptEnd, MachineFault> {
        // A writer that kept its file open can change it even after the claim.
        if stamps(&self.ticket.originals(share)?)? != self.stamps {
            return Err(MachineFault("its files changed while it was being nested".into()));
        }
        if let Ok(NestedJob { remnants, .. }) = &mut outcome
            && let Some(setback) = self.take(share, rack, remnants).doing("take the job's remnants from the rack")?
        {
            log::info!("{}: stock in its layout has gone, so it is nested again", self.name);
            return Ok(setback);
        }
        // A drop that is refused as a whole has no account.
        let account: AnswerAccount = self.process.read(ACCOUNT_FILE).unwrap_or_default();
        if !account.answers.is_empty() {
            share
                .answers()
                .and_then(|folder| Memory::open(folder)?.remember(&account.answers))
                .doing("store the answers")?;
        }
        self.ticket.folder.rename(&self.folder_name, &self.ticket.folder, RESULT).doing("store the result")?;
        let folder = outcome.is_ok().then(|| self.name.clone());
        record_answer(share, &mut self.ticket, &outcome, account, folder).map(|()| AttemptEnd::Recorded)
    }

    /// `None` if it has them all. Adds the rack's file of each offcut that came with the order to those that are `used`.
    fn take(
        &mut self,
        share: &Share,
        rack: &mut RackIndex,
        used: &mut UsedRemnants,
    ) -> std::io::Result<Option<AttemptEnd>> {
        if !rack.book.sheets().still_has(&used.new_sheets) {
            return Ok(Some(AttemptEnd::SheetsGone));
        }
        let mut barred = Vec::new();
        for id in &used.with_order {
            if let Some(reason) = rack.book.objection(share, id)? {
                barred.push(BarredOffcut { id: id.clone(), reason });
            } else if let Some((path, stamp)) = rack.file_of(id) {
                self.offered.insert(path.clone(), stamp);
                used.from_rack.push(path);
            }
        }
        if !barred.is_empty() {
            return Ok(Some(AttemptEnd::OffcutsGone(barred)));
        }
        if !self.take_files(share, used)? {
            return Ok(Some(AttemptEnd::RemnantGone(used.from_rack.iter().map(|path| path.shelf.clone()).collect())));
        }
        rack.book.take(share, &PieceUser::new(&self.ticket.id, &self.name), &used.from_rack, &used.with_order)?;
        rack.book.take_sheets(share, &self.ticket.id, &used.new_sheets)?;
        settings_uses::record(share, &self.ticket.id, &used.from_settings).map(|()| None)
    }

    /// False if another job or a person was quicker.
    fn take_files(&self, share: &Share, used: &UsedRemnants) -> std::io::Result<bool> {
        let id = &self.ticket.id;
        let mut newer =
            settings_uses::by_others(share, id).into_iter().filter(|other| !self.earlier_uses.contains(other));
        let offered = used.from_rack.iter().map(|path| Some((path.clone(), *self.offered.get(path)?)));
        let Some(offered) = offered.collect::<Option<Vec<_>>>() else { return Ok(false) };
        Ok(!newer.any(|other| used.from_settings.iter().any(|own| own.file == other.file))
            && transfer::take(share, id, &offered)?)
    }
}

fn stamps(originals: &Folder) -> Result<Vec<Stamp>, MachineFault> {
    Ok(originals.names().doing("read the drop")?.iter().map(|name| tree::stamp(originals, name)).collect())
}

/// Undoes what an attempt that was cut short took.
pub fn release_remnants(share: &Share, book: &mut Book, id: &str) -> Result<(), MachineFault> {
    book.release(share, id)
        .and_then(|()| transfer::give_back(share, id))
        .and_then(|()| settings_uses::record(share, id, &[]))
        .doing("put the job's remnants back")
}

/// Why the job gets no further try, if so.
pub fn out_of_tries(ticket: &Ticket, config: &ServiceConfig) -> Option<Finding> {
    let memory = config.watch_for(ticket.record.profile()).max_memory;
    let message = format!("nestd crashed on this job {TRIES} times, perhaps at its limit of {memory} MB");
    let cure = "drop the files one at a time to find the cause, and ask your admin to read the log";
    (ticket.record.crashes >= TRIES).then(|| Finding::new(KEPT_CRASHING, message).with_cure(cure))
}

pub fn cancellation() -> Finding {
    Finding::new(CANCELLED, "the job was cancelled: its file was dragged into queue/cancel")
}

/// Answers a job that is not running with a failure.
pub fn fail(share: &Share, book: &mut Book, ticket: &mut Ticket, finding: Finding) -> Result<(), MachineFault> {
    release_remnants(share, book, &ticket.id)?;
    ticket.clear_attempts().doing("remove an unfinished result")?;
    record_answer(share, ticket, &Err(vec![finding]), AnswerAccount::default(), None)
}

/// Completes `result/`, and enters [`TicketStage::Answered`].
fn record_answer(
    share: &Share,
    ticket: &mut Ticket,
    outcome: &Result<NestedJob, Vec<Finding>>,
    account: AnswerAccount,
    folder: Option<String>,
) -> Result<(), MachineFault> {
    let has_review = ticket.folder.folder(RESULT).is_ok_and(|result| result.has(REVIEW_HTML).unwrap_or(false));
    let answer = Answer { has_review, ..answer::answer(outcome) };
    if let Some(text) = answer::error_text(ticket, &answer, outcome) {
        let write = || {
            let result = ticket.folder.ensure_folder(RESULT)?;
            let mut file = result.create(ERROR_FILE)?;
            file.write_all(text.as_bytes())?;
            file.sync_all()?;
            result.sync()
        };
        write().doing("write error.txt")?;
    }
    let card = JobCard {
        id: ticket.id.clone(),
        name: folder.clone().unwrap_or_else(|| ticket.record.name.clone()),
        profile: ticket.record.profile().map(String::from),
        is_quote: ticket.record.is_quote,
        status: answer.status,
        time: Timestamp::now().as_microsecond(),
        contents: account.contents,
        learnt: [ticket.record.learnt.clone(), account.files].concat(),
    };
    card.store(share).doing("note the job's facts")?;
    ticket.update(|record| (record.stage, record.folder) = (TicketStage::Answered(answer), folder))
}
