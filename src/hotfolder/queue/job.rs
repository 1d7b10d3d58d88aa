//! A claimed job in memory, and how it moves on from whatever stage its ticket is at.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::mpsc::SyncSender;
use std::time::Instant;

use super::answered::{self, Uptake};
use super::attempt::{self, AttemptEnd, RunningJob};
use super::files::JobCommand;
use super::returned;
use super::schedule::{SHORT_WAIT, ScheduledJob};
use crate::decision::ContentId;
use crate::hotfolder::background::Background;
use crate::hotfolder::claim::claim;
use crate::hotfolder::config::ServiceConfig;
use crate::hotfolder::error::{IoContext, MachineFault};
use crate::hotfolder::publish::publish;
use crate::hotfolder::rack::{Book, RackIndex};
use crate::hotfolder::remnant::RackPath;
use crate::hotfolder::share::Share;
use crate::hotfolder::status::{History, JobRow};
use crate::hotfolder::task::BarredOffcut;
use crate::hotfolder::ticket::{Ticket, TicketStage};
use crate::job::csv_form::CsvForm;

pub struct QueuedJob {
    pub name: String,
    /// The profile of the inbox that it was dropped in, and the one that it is nested with.
    pub inbox: Option<String>,
    pub profile: Option<String>,
    is_quote: bool,
    /// Some of its files may still be in the inbox.
    pub claiming: bool,
    pub state: JobState,
    pub command: JobCommand,
    /// What stopped it last time, and when to try again.
    pub fault: Option<(MachineFault, Instant)>,
    /// Its time limit, as an attempt has found it.
    limit: Option<f64>,
    /// It has lost a remnant of these shelves to another job. While it runs again, later jobs are not offered them.
    pub reserved_shelves: Vec<String>,
    /// The result that it takes the place of lay on these, so no other job is offered them until it has ended.
    own_remnants: Vec<RackPath>,
    pub barred: Vec<BarredOffcut>,
    /// The name of its result, from its start until that is published.
    pub result_name: Option<String>,
}

pub enum JobState {
    /// The ticket has to be read to know what is next.
    Unread,
    /// It is a file of answers about these, for a job that may still be in the queue.
    Behind(BTreeSet<ContentId>),
    Waiting,
    /// If on trial, with the seconds that it would have had to wait.
    Running(Box<RunningJob>, Option<f64>),
    Answered,
    Publishing(Background),
    Done,
}

impl QueuedJob {
    pub fn new(name: &str, inbox: Option<&str>) -> Self {
        Self {
            name: name.into(),
            inbox: inbox.map(String::from),
            profile: inbox.map(String::from),
            is_quote: false,
            claiming: false,
            state: JobState::Unread,
            command: JobCommand::None,
            fault: None,
            limit: None,
            reserved_shelves: Vec::new(),
            own_remnants: Vec::new(),
            barred: Vec::new(),
            result_name: None,
        }
    }

    pub fn of(ticket: &Ticket) -> Self {
        let record = &ticket.record;
        Self {
            profile: record.profile().map(String::from),
            is_quote: record.is_quote,
            claiming: matches!(record.stage, TicketStage::Claiming { .. }),
            state: if record.stage.answer().is_some() { JobState::Answered } else { JobState::Unread },
            ..Self::new(&record.name, record.inbox.as_deref())
        }
    }

    pub fn is_due(&self) -> bool {
        self.fault.as_ref().is_none_or(|(_, retry)| *retry <= Instant::now())
    }

    pub fn is_answered(&self) -> bool {
        matches!(self.state, JobState::Answered | JobState::Publishing(_) | JobState::Done)
    }

    pub fn running(&self) -> Option<&RunningJob> {
        if let JobState::Running(running, _) = &self.state { Some(running) } else { None }
    }

    /// The remnants that it would miss if another job took them.
    pub fn needed_remnants(&self) -> impl Iterator<Item = &RackPath> {
        let own = self.own_remnants.iter().filter(|_| !self.is_answered());
        own.chain(self.running().into_iter().flat_map(|running| &running.in_layout))
    }

    /// A job that has lost its layout with a remnant gets a short search first, or it would end with its worst layout.
    fn pass_on_good_enough(&self) {
        let may_end = |running: &&RunningJob| {
            self.reserved_shelves.is_empty() || running.started.elapsed().as_secs_f64() > SHORT_WAIT
        };
        if let Some(running) = self.running().filter(may_end).filter(|_| self.command == JobCommand::GoodEnough) {
            // If it cannot be told now, it is told at the next turn.
            let _ = running.process.ask_to_stop();
        }
    }

    /// Whether it runs with shelves reserved, and will end soon.
    pub fn reserves_briefly(&self) -> bool {
        let is_brief = |running: &RunningJob| running.started.elapsed().as_secs_f64() <= 2.0 * SHORT_WAIT;
        !self.reserved_shelves.is_empty() && self.running().is_some_and(is_brief) && self.limit <= Some(SHORT_WAIT)
    }

    /// A short wait for shelves that `other` has reserved is better than new stock.
    pub fn waits_for(&self, other: &Self) -> bool {
        self.running().is_none() && self.command == JobCommand::None && self.profile == other.profile
    }

    /// `None` unless it runs or could start.
    pub fn scheduled(&self) -> Option<ScheduledJob> {
        let waiting =
            ScheduledJob { urgent: self.command != JobCommand::None, limit: self.limit, ..Default::default() };
        match &self.state {
            JobState::Waiting if self.command != JobCommand::Cancel => Some(waiting),
            JobState::Running(running, trial) => {
                Some(ScheduledJob { elapsed: Some(running.started.elapsed().as_secs_f64()), trial: *trial, ..waiting })
            }
            _ => None,
        }
    }

    /// Does all but start nesting or publishing. Returns whether the rack may have changed.
    ///
    /// `awaited` is what the answers before it in the queue are about.
    pub fn advance(
        &mut self,
        id: &str,
        share: &Share,
        config: &ServiceConfig,
        rack: &mut RackIndex,
        awaited: &BTreeSet<ContentId>,
    ) -> Result<bool, MachineFault> {
        self.pass_on_good_enough();
        match &mut self.state {
            JobState::Behind(_) | JobState::Waiting | JobState::Running(..) if self.command == JobCommand::Cancel => {}
            JobState::Unread => {}
            JobState::Behind(_) | JobState::Waiting | JobState::Answered | JobState::Done => return Ok(false),
            JobState::Running(running, _) => {
                let end = running.poll(share, rack)?;
                self.limit = running.progress.seconds.or(self.limit);
                match end {
                    None => return Ok(false),
                    Some(AttemptEnd::RemnantGone(shelves)) => self.reserved_shelves.extend(shelves),
                    Some(AttemptEnd::OffcutsGone(barred)) => self.barred.extend(barred),
                    Some(AttemptEnd::TakenBack(remnants)) => self.own_remnants = remnants,
                    Some(AttemptEnd::Recorded | AttemptEnd::SheetsGone) => self.fault = None,
                }
            }
            JobState::Publishing(work) => {
                if work.outcome().transpose()?.is_some() {
                    self.state = JobState::Done;
                }
                return Ok(false);
            }
        }
        // This kills the process of a job that is cancelled.
        self.state = JobState::Unread;
        self.state = self.read_ticket(id, share, config, &mut rack.book, awaited)?;
        Ok(true)
    }

    fn read_ticket(
        &mut self,
        id: &str,
        share: &Share,
        config: &ServiceConfig,
        book: &mut Book,
        awaited: &BTreeSet<ContentId>,
    ) -> Result<JobState, MachineFault> {
        let mut ticket = open(share, id)?;
        if let Some(TicketStage::Claiming { entries }) = ticket.as_ref().map(|ticket| ticket.record.stage.clone()) {
            ticket =
                ticket.map(|ticket| claim(share, ticket, &entries)).transpose()?.and_then(|claimed| claimed.ticket);
        }
        self.claiming = false;
        let Some(mut ticket) = ticket else { return Ok(JobState::Done) };
        if ticket.record.stage.answer().is_some() {
            return Ok(JobState::Answered);
        }
        self.result_name = None;
        attempt::release_remnants(share, book, id)?;
        let refusal = match answered::take_up(share, &mut ticket, awaited)? {
            Uptake::Later(contents) if self.command != JobCommand::Cancel => return Ok(JobState::Behind(contents)),
            Uptake::Later(_) | Uptake::Job => None,
            Uptake::Refused(finding) => Some(finding),
        };
        self.own_remnants.extend(returned::take_back(share, &mut ticket, book)?);
        (self.name, self.profile) = (ticket.record.name.clone(), ticket.record.profile().map(String::from));
        self.is_quote = ticket.record.is_quote;
        let cancellation = (self.command == JobCommand::Cancel).then(attempt::cancellation);
        match refusal.or(cancellation).or_else(|| attempt::out_of_tries(&ticket, config)) {
            Some(finding) => attempt::fail(share, book, &mut ticket, finding).map(|()| JobState::Answered),
            None => Ok(JobState::Waiting),
        }
    }

    pub fn begin(&mut self, running: RunningJob, trial: Option<f64>) {
        self.result_name = Some(running.name.clone());
        self.state = JobState::Running(Box::new(running), trial);
        self.pass_on_good_enough();
    }

    pub fn start_publishing(
        &mut self,
        id: &str,
        share: &Arc<Share>,
        history: &Arc<History>,
        form: CsvForm,
        wake: &SyncSender<()>,
    ) -> Result<(), MachineFault> {
        let (id, share, history) = (id.to_owned(), Arc::clone(share), Arc::clone(history));
        let work = move || open(&share, &id)?.map_or(Ok(()), |ticket| publish(&share, ticket, &history, form));
        self.state = JobState::Publishing(Background::start(wake, work)?);
        Ok(())
    }

    /// After a fault, the ticket alone says how far the job has come.
    pub fn hold(&mut self, fault: MachineFault, retry: Instant) {
        if self.fault.as_ref().is_none_or(|(earlier, _)| *earlier != fault) {
            log::warn!("{}: {fault}. Nothing is lost, and it will be tried again", self.name);
        }
        self.state = if self.is_answered() { JobState::Answered } else { JobState::Unread };
        self.fault = Some((fault, retry));
    }

    /// `label` is the name of its file in `queue/`.
    pub fn row(&self, label: Option<&str>) -> JobRow {
        let state = match (&self.state, &self.fault) {
            (JobState::Running(..), _) if !self.reserved_shelves.is_empty() => {
                "being nested again, as a remnant has gone"
            }
            (JobState::Running(..), _) if self.command == JobCommand::GoodEnough => "ending with its best layout",
            (JobState::Running(..), _) => "being nested",
            (JobState::Waiting, _) => "in the queue",
            (JobState::Behind(_), _) => "answers, waiting until their job is done",
            (_, Some((fault, _))) => &fault.0,
            (JobState::Answered | JobState::Publishing(_), None) => "being saved",
            _ => "in the queue",
        };
        let mut row = JobRow::new(label.unwrap_or(&self.name), self.profile.as_deref(), state);
        row.held_up = self.fault.is_some() && !matches!(self.state, JobState::Waiting | JobState::Running(..));
        row.is_quote = self.is_quote;
        row.urgent = self.command == JobCommand::First;
        if let Some(running) = self.running() {
            row.elapsed = Some(running.started.elapsed().as_secs());
            row.progress = running.progress;
        }
        row
    }
}

pub fn open(share: &Share, id: &str) -> Result<Option<Ticket>, MachineFault> {
    Ticket::open(share, id).doing("read the job's record")
}
