//! The claimed jobs, from their claim until they are published.

mod answered;
mod attempt;
mod files;
mod job;
mod matching;
mod returned;
mod schedule;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use self::attempt::RunningJob;
use self::files::QueueFiles;
use self::job::{JobState, QueuedJob};
use self::schedule::ScheduleStep;
use super::config::ServiceConfig;
use super::error::{FaultLog, IoContext, MachineFault};
use super::process;
use super::rack::RackIndex;
use super::remnant::{RackPath, shelf_key};
use super::share::{Share, Tray};
use super::status::{History, JobRow};
use super::ticket::{self, Ticket};
use crate::finding::Finding;

/// How often `queue/` and the running jobs' progress are read while there are jobs.
const TICK: Duration = Duration::from_millis(250);

/// More than one, so that a small result need not wait for a large one.
const MAX_PUBLISHING: usize = 4;

pub struct Queue {
    /// By ticket id, which is the order of claiming.
    jobs: BTreeMap<String, QueuedJob>,
    files: QueueFiles,
    next_tick: Instant,
    last_number: u64,
    wake: SyncSender<()>,
    pub history: Arc<History>,
    pub faults: FaultLog,
}

impl Queue {
    /// Picks up the jobs that an earlier run left.
    pub fn load(share: &Share, wake: SyncSender<()>) -> Result<Self, MachineFault> {
        let (mut jobs, mut last_number) = (BTreeMap::new(), 0);
        for id in share.work.names().doing("read the work folder")?.iter().filter_map(|name| name.to_str()) {
            let Some(number) = ticket::number(id) else { continue };
            last_number = last_number.max(number);
            let job = match Ticket::open(share, id) {
                Ok(Some(ticket)) => QueuedJob::of(&ticket),
                Ok(None) => continue,
                // The next try brings the reason to the log and the status page.
                Err(_) => QueuedJob::new(&format!(".nestd/{id}"), None),
            };
            jobs.insert(id.to_owned(), job);
        }
        if !jobs.is_empty() {
            log::info!("unfinished jobs to resume: {}", jobs.len());
            process::sweep(jobs.keys().map(String::as_str));
        }
        let (history, next_tick) = (Arc::new(History::load(share)), Instant::now());
        Ok(Self {
            jobs,
            files: QueueFiles::default(),
            next_tick,
            last_number,
            wake,
            history,
            faults: FaultLog::default(),
        })
    }

    /// Enters a job before its ticket is written, and gives the ticket's id. If the claim is then cut short, the queue
    /// finishes it or sweeps it away.
    pub fn reserve(&mut self, name: &str, inbox: Option<&str>) -> String {
        self.last_number = self.last_number.wrapping_add(1);
        let (id, mut job) = (ticket::new_id(self.last_number), QueuedJob::new(name, inbox));
        job.claiming = true;
        self.jobs.insert(id.clone(), job);
        id
    }

    pub fn add(&mut self, ticket: &Ticket) {
        self.jobs.insert(ticket.id.clone(), QueuedJob::of(ticket));
        self.next_tick = Instant::now();
    }

    pub fn forget(&mut self, id: &str) {
        self.jobs.remove(id);
    }

    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Whether a claim from this inbox is half done. Nothing else may be taken from it until that is finished.
    pub fn is_claiming_from(&self, inbox: Option<&str>) -> bool {
        self.jobs.values().any(|job| job.claiming && job.inbox.as_deref() == inbox)
    }

    pub fn uses_profile(&self, name: &str) -> bool {
        self.jobs.values().any(|job| job.profile.as_deref() == Some(name))
    }

    /// When [`Self::advance`] has work next, unless the end of a child or a thread wakes the loop before.
    pub fn next_due(&self) -> Instant {
        let retries = self.jobs.values().filter_map(|job| job.fault.as_ref().map(|(_, retry)| *retry));
        retries.filter(|retry| *retry > Instant::now()).fold(self.next_tick, Instant::min)
    }

    pub fn advance(&mut self, share: &Arc<Share>, config: &ServiceConfig, rack: &mut RackIndex) {
        if self.next_tick <= Instant::now() {
            self.update_files(share, config);
        }
        let (retry, mut any_answered) = (Instant::now() + config.main.poll(), false);
        let mut awaited = BTreeSet::new();
        for (id, job) in self.jobs.iter_mut().filter(|(_, job)| job.is_due()) {
            match job.advance(id, share, config, rack, &awaited) {
                Ok(false) => {}
                Ok(true) => {
                    rack.scan_soon();
                    any_answered |= job.is_answered();
                }
                Err(fault) => job.hold(fault, retry),
            }
            if let JobState::Behind(contents) = &job.state {
                awaited.extend(contents);
            }
        }
        if self.jobs.extract_if(.., |_, job| matches!(job.state, JobState::Done)).count() > 0 {
            for job in self.jobs.values_mut().filter(|job| matches!(job.state, JobState::Behind(_))) {
                job.state = JobState::Unread;
                self.next_tick = Instant::now();
            }
        }
        // A job's file is gone by the time its result appears.
        if any_answered {
            self.update_files(share, config);
        }
        let publishing = self.jobs.values().filter(|job| matches!(job.state, JobState::Publishing(_))).count();
        let answered = self.jobs.iter_mut().filter(|(_, job)| matches!(job.state, JobState::Answered) && job.is_due());
        for (id, job) in answered.take(MAX_PUBLISHING - publishing) {
            job.start_publishing(id, share, &self.history, config.csv_form, &self.wake)
                .unwrap_or_else(|fault| job.hold(fault, retry));
        }
        while self.schedule(share, config, rack) {}
    }

    fn update_files(&mut self, share: &Share, config: &ServiceConfig) {
        let open = self.jobs.iter().filter(|(_, job)| !job.is_answered());
        let updated = self.files.update(share, &open.map(|(id, job)| (id.as_str(), job.name.as_str())).collect());
        for (id, job) in &mut self.jobs {
            let command = self.files.command(id);
            if std::mem::replace(&mut job.command, command) != command
                && let Some(folder) = command.folder()
            {
                log::info!("{}: dragged into queue/{folder}", job.name);
            }
        }
        self.faults.replace(updated.doing("keep the folder queue up to date").err().into_iter().collect());
        self.next_tick = Instant::now() + if self.jobs.is_empty() { config.main.poll() } else { TICK };
    }

    /// Starts or stops one job. Returns whether it did.
    fn schedule(&mut self, share: &Share, config: &ServiceConfig, rack: &mut RackIndex) -> bool {
        let reserving: Vec<_> = self.jobs.values().filter(|job| job.reserves_briefly()).collect();
        let yields = |job: &QueuedJob| reserving.iter().any(|other| job.waits_for(other));
        let (ids, jobs): (Vec<_>, Vec<_>) = self
            .jobs
            .iter()
            .filter(|(_, job)| !yields(job))
            .filter_map(|(id, job)| Some((id, job.scheduled()?)))
            .unzip();
        let Some(step) = schedule::next_step(&jobs, config.main.places()) else { return false };
        let (ScheduleStep::Start(index)
        | ScheduleStep::StartTrial(index, _)
        | ScheduleStep::Keep(index)
        | ScheduleStep::PutBack(index)) = step;
        let id = ids[index].clone();
        let started = match step {
            ScheduleStep::Start(_) | ScheduleStep::StartTrial(..) if !rack.is_ready(share, config) => return false,
            ScheduleStep::Start(_) => Some((self.start(&id, share, config, rack), None)),
            ScheduleStep::StartTrial(_, wait) => Some((self.start(&id, share, config, rack), Some(wait))),
            ScheduleStep::Keep(_) | ScheduleStep::PutBack(_) => None,
        };
        let Some(job) = self.jobs.get_mut(&id) else { return false };
        match (started, &mut job.state) {
            (Some((Ok(running), trial)), _) => job.begin(running, trial),
            (Some((Err(fault), _)), _) => job.hold(fault, Instant::now() + config.main.poll()),
            (None, JobState::Running(_, trial)) if step == ScheduleStep::Keep(index) => *trial = None,
            (None, _) => (job.state, job.result_name) = (JobState::Waiting, None),
        }
        true
    }

    fn start(
        &self,
        id: &str,
        share: &Share,
        config: &ServiceConfig,
        rack: &mut RackIndex,
    ) -> Result<RunningJob, MachineFault> {
        let ticket = job::open(share, id)?.ok_or_else(|| MachineFault("cannot find the job's record".into()))?;
        // The cut files take the name that their folder will have, so that a repeated order's differ from the first's.
        // A job whose ticket is closed has its folder, or has had it and been replaced since.
        let open = self.jobs.iter().filter(|(id, job)| !job.is_answered() || share.work.has(id).unwrap_or(true));
        let promised = open.filter_map(|(_, job)| job.result_name.as_deref());
        let name = share.free_result_name(Tray::Outbox, &ticket.record.name, promised)?;
        let running = self.jobs.values().filter(|job| job.running().is_some());
        let reserved: Vec<_> = running.flat_map(|job| &job.reserved_shelves).map(|shelf| shelf_key(shelf)).collect();
        let own: Vec<_> = self.jobs.get(id).into_iter().flat_map(QueuedJob::needed_remnants).collect();
        let others = self.jobs.iter().filter(|(other, _)| *other != id);
        let needed: BTreeSet<_> = others.flat_map(|(_, job)| job.needed_remnants()).collect();
        let is_reserved = |path: &RackPath| {
            let is_on_reserved_shelf = !reserved.is_empty() && reserved.contains(&shelf_key(&path.shelf));
            !own.contains(&path) && (needed.contains(path) || is_on_reserved_shelf)
        };
        let barred = self.jobs.get(id).map(|job| job.barred.clone()).unwrap_or_default();
        RunningJob::start(share, config, ticket, name, rack, barred, is_reserved)
    }

    /// The jobs that are being nested or saved, and those that wait, in the order in which they will start.
    pub fn rows(&self) -> (Vec<JobRow>, Vec<JobRow>) {
        let (mut running, mut waiting) = (Vec::new(), Vec::new());
        for (id, job) in &self.jobs {
            let is_active = job.running().is_some() || (job.is_answered() && job.fault.is_none());
            if is_active { &mut running } else { &mut waiting }.push(job.row(self.files.label(id)));
        }
        waiting.sort_by_key(|row| !row.urgent);
        (running, waiting)
    }

    pub fn findings(&self) -> &[Finding] {
        &self.files.strays
    }

    /// Kills the running jobs, which stay in the queue.
    pub fn interrupt(&mut self) {
        for job in self.jobs.values_mut().filter(|job| job.running().is_some()) {
            log::info!("{}: interrupted, and will run again", job.name);
            job.state = JobState::Waiting;
        }
    }
}
