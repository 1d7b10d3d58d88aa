//! The claimed jobs: one runs at a time, and each is moved on from whatever stage its ticket is at.

use std::collections::BTreeMap;
use std::io::Write;
use std::time::Instant;

use super::child::Order;
use super::claim::claim;
use super::config::Config;
use super::error::{Doing, JobFailure, Setback, Trouble};
use super::folder::Folder;
use super::names;
use super::publish::publish;
use super::site::{Site, Tray};
use super::status::{History, Row};
use super::ticket::{self, RESULT, Stage, Ticket};
use super::tree::{self, Stamp};
use super::wording::{self, ERROR_FILE};
use super::worker::{self, Exit, Worker};
use crate::job::Summary;

/// A job that has crashed this often goes to `failed/`.
const TRIES: u32 = 3;

pub struct Queue {
    /// By ticket id, which is the order of claiming. The running job is among them.
    jobs: BTreeMap<String, Job>,
    running: Option<Attempt>,
    last_number: u64,
    pub history: History,
}

struct Job {
    name: String,
    profile: Option<String>,
    /// Some of its files may still be in the inbox.
    claiming: bool,
    /// What stopped it last time, and when to try again.
    setback: Option<(Setback, Instant)>,
}

struct Attempt {
    worker: Worker,
    ticket: Ticket,
    /// Each attempt writes to a folder of its own, so a child that outlived its daemon can spoil nothing.
    folder_name: String,
    /// The dropped files as they were at the start.
    stamps: Vec<Stamp>,
}

impl Queue {
    /// Picks up the jobs that an earlier run left.
    pub fn load(site: &Site) -> Result<Self, Setback> {
        let mut queue = Self { jobs: BTreeMap::new(), running: None, last_number: 0, history: History::load(site) };
        for id in site.work.names().doing("read the work folder")?.iter().filter_map(|name| name.to_str()) {
            let Some(number) = ticket::number(id) else { continue };
            queue.last_number = queue.last_number.max(number);
            match Ticket::open(site, id) {
                Ok(Some(ticket)) => queue.add(&ticket),
                Ok(None) => {}
                // Its turn will come, and bring the reason to the log and the status page.
                Err(_) => {
                    let job = Job { name: format!(".nestd/{id}"), profile: None, claiming: false, setback: None };
                    queue.jobs.insert(id.to_owned(), job);
                }
            }
        }
        if !queue.is_empty() {
            log::info!("unfinished jobs to resume: {}", queue.jobs.len());
            if let Err(error) = worker::sweep(queue.jobs.keys().map(String::as_str)) {
                log::warn!("cannot remove old temporary files: {error}");
            }
        }
        Ok(queue)
    }

    /// Enters a job before its ticket is written, and gives the ticket's id. If the claim is then cut short, the queue
    /// finishes it or sweeps it away.
    pub fn reserve(&mut self, name: &str, profile: Option<&str>) -> String {
        self.last_number = self.last_number.wrapping_add(1);
        let id = ticket::new_id(self.last_number);
        let job = Job { name: name.to_owned(), profile: profile.map(str::to_owned), claiming: true, setback: None };
        self.jobs.insert(id.clone(), job);
        id
    }

    pub fn add(&mut self, ticket: &Ticket) {
        let record = &ticket.record;
        let claiming = matches!(record.stage, Stage::Claiming { .. });
        let job = Job { name: record.name.clone(), profile: record.profile.clone(), claiming, setback: None };
        self.jobs.insert(ticket.id.clone(), job);
    }

    pub fn forget(&mut self, id: &str) {
        self.jobs.remove(id);
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Whether a claim from this inbox is half done. Nothing else may be taken from it until that is finished.
    pub fn is_claiming_from(&self, profile: Option<&str>) -> bool {
        self.jobs.values().any(|job| job.claiming && job.profile.as_deref() == profile)
    }

    /// Does one piece of work, if there is any.
    pub fn advance(&mut self, site: &Site, config: &Config) {
        let (id, outcome) = if let Some(mut attempt) = self.running.take() {
            let Some(exit) = attempt.worker.poll().doing("hear from the job's process").transpose() else {
                self.running = Some(attempt);
                return;
            };
            let id = attempt.ticket.id.clone();
            let outcome =
                exit.and_then(|exit| attempt.conclude(site, exit)).and_then(|()| self.resume(site, config, &id));
            (id, outcome)
        } else if let Some((id, _)) = self.next_job().filter(|(_, retry)| retry.is_none_or(|at| at <= Instant::now())) {
            let id = id.to_owned();
            let outcome = self.resume(site, config, &id);
            (id, outcome)
        } else {
            return;
        };
        if let (Err(setback), Some(job)) = (outcome, self.jobs.get_mut(&id)) {
            if job.setback.as_ref().is_none_or(|(earlier, _)| *earlier != setback) {
                log::warn!("{}: {setback}. Nothing is lost, and it will be tried again", job.name);
            }
            job.setback = Some((setback, Instant::now() + config.main.poll()));
        }
    }

    /// When [`Self::advance`] has work next, unless the child's end wakes the loop before.
    pub fn next_due(&self) -> Option<Instant> {
        match &self.running {
            Some(attempt) => Some(attempt.worker.deadline()),
            None => self.next_job().map(|(_, retry)| retry.unwrap_or_else(Instant::now)),
        }
    }

    /// Jobs with a setback go to the back, so that they hold nobody up.
    fn next_job(&self) -> Option<(&str, Option<Instant>)> {
        let jobs = self.jobs.iter().map(|(id, job)| (id.as_str(), job.setback.as_ref().map(|(_, retry)| *retry), job));
        jobs.min_by_key(|(_, retry, job)| (*retry, !job.claiming)).map(|(id, retry, _)| (id, retry))
    }

    fn resume(&mut self, site: &Site, config: &Config, id: &str) -> Result<(), Setback> {
        let Some(mut ticket) = Ticket::open(site, id).doing("read the job's record")? else {
            self.forget(id);
            return Ok(());
        };
        let profile = ticket.record.profile.clone();
        match ticket.record.stage.clone() {
            Stage::Claiming { entries } => match claim(site, ticket, &entries)?.ticket {
                Some(ticket) => self.add(&ticket),
                None => self.forget(id),
            },
            Stage::Queued if ticket.record.crashes >= TRIES => {
                let memory = config.watch_for(profile.as_deref()).max_memory;
                give_up(&mut ticket, JobFailure::KeptCrashing { tries: TRIES, memory })?;
                self.add(&ticket);
            }
            Stage::Queued => self.running = Some(Attempt::start(site, config, ticket)?),
            Stage::Answered(answer) | Stage::Packed(answer) | Stage::Copied(answer) | Stage::Published(answer) => {
                publish(site, ticket, &answer, |folder| self.history.add(site, folder, profile.clone(), &answer))?;
                self.forget(id);
            }
        }
        if let Some(job) = self.jobs.get_mut(id) {
            job.claiming = false;
        }
        Ok(())
    }

    pub fn running(&self) -> Option<Row<'_>> {
        self.jobs.get(&self.running.as_ref()?.ticket.id).map(|job| job.row("being nested"))
    }

    pub fn waiting(&self) -> impl Iterator<Item = Row<'_>> {
        let running = self.running.as_ref().map(|attempt| &attempt.ticket.id);
        self.jobs.iter().filter(move |(id, _)| Some(*id) != running).map(|(_, job)| job.row("in the queue"))
    }

    /// Kills the running job, which stays in the queue.
    pub fn interrupt(&mut self) {
        if let Some(attempt) = self.running.take() {
            log::info!("{}: interrupted, and will run again", attempt.ticket.record.name);
        }
    }
}

impl Job {
    fn row<'a>(&'a self, state: &'a str) -> Row<'a> {
        let state = self.setback.as_ref().map_or(state, |(setback, _)| &setback.0);
        Row { name: self.name.as_str().into(), profile: self.profile.as_deref(), state, stuck: self.setback.is_some() }
    }
}

impl Attempt {
    fn start(site: &Site, config: &Config, ticket: Ticket) -> Result<Self, Setback> {
        const ACTION: &str = "start the job";

        let profile = ticket.record.profile.as_deref();
        // The cut files take the name that their folder will have, so that a repeated order's differ from the first's.
        let name = names::free_in(&site.tray(Tray::Outbox)?, &ticket.record.name).doing(ACTION)?;
        let limits = config.watch_for(profile).clone();
        let order = Order { daemon: std::process::id(), name, sources: config.sources_for(profile), limits };

        let originals = ticket.originals(site)?;
        let stamps = stamps(&originals)?;
        ticket.clear_attempts().doing(ACTION)?;
        let folder_name = format!("attempt-{:08x}", rand::random::<u32>());
        let result = ticket.folder.ensure_folder(&folder_name).doing(ACTION)?;
        let worker =
            Worker::start(&ticket.id, &order, &originals, &result).doing("start the job in the temporary folder")?;
        Ok(Self { worker, ticket, folder_name, stamps })
    }

    /// Records what came of it.
    fn conclude(self, site: &Site, exit: Exit) -> Result<(), Setback> {
        let Self { worker, mut ticket, folder_name, stamps: at_start } = self;
        drop(worker);
        let outcome = match exit {
            Exit::Crashed(status) => {
                log::error!("{}: try {} of {TRIES} crashed ({status})", ticket.record.name, ticket.record.crashes + 1);
                return ticket.update(|record| record.crashes += 1);
            }
            Exit::OutOfTime(allowed) => return give_up(&mut ticket, JobFailure::OutOfTime(allowed.as_secs_f64())),
            Exit::Finished(Err(Trouble::Setback(setback))) => {
                // On a full disk, half a result would take the room that other jobs need.
                let _ = ticket.clear_attempts();
                return Err(setback);
            }
            Exit::Finished(Err(Trouble::Failure(failure))) => Err(failure),
            Exit::Finished(Ok(summary)) => Ok(summary),
        };
        // A writer that still had its file open has followed it here.
        if stamps(&ticket.originals(site)?)? != at_start {
            return Err(Setback("its files changed while it was being nested".into()));
        }
        ticket.folder.rename(&folder_name, &ticket.folder, RESULT).doing("store the result")?;
        answer(&mut ticket, &outcome)
    }
}

fn stamps(originals: &Folder) -> Result<Vec<Stamp>, Setback> {
    Ok(originals.names().doing("read the drop")?.iter().map(|name| tree::stamp(originals, name)).collect())
}

fn give_up(ticket: &mut Ticket, failure: JobFailure) -> Result<(), Setback> {
    ticket.clear_attempts().doing("remove an unfinished result")?;
    answer(ticket, &Err(failure))
}

/// Completes `result/`, and enters [`Stage::Answered`].
fn answer(ticket: &mut Ticket, outcome: &Result<Summary, JobFailure>) -> Result<(), Setback> {
    let (answer, note) = wording::answer(&ticket.record.name, outcome);
    if let Some(note) = note {
        let write = || {
            let result = ticket.folder.ensure_folder(RESULT)?;
            let mut file = result.create(ERROR_FILE)?;
            file.write_all(note.as_bytes())?;
            file.sync_all()?;
            result.sync()
        };
        write().doing("write error.txt")?;
    }
    ticket.enter(Stage::Answered(answer))
}
