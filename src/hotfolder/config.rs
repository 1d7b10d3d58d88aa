//! The daemon's settings, as they were when last loaded.

use std::collections::BTreeMap;

use super::share::{Share, Tray};
use crate::finding::{Code, Finding};
use crate::geometry::Unit;
use crate::geometry::tolerance::SAME_THICKNESS_SHARE;
use crate::job::csv_form::CsvForm;
use crate::settings::{Settings, Sources, WatchSettings};

const PROFILE_REMOVED: Code = Code::note("profile-removed");
const SETTINGS_REJECTED: Code = Code::error("settings-rejected");

/// In the work folder: the sources of each profile, for when the settings no longer have it.
const PROFILES_FILE: &str = "profiles.json";

pub struct ServiceConfig {
    /// With the config file's text, so that an edit reaches no job before it is reloaded.
    sources: Sources,
    pub main: WatchSettings,
    pub csv_form: CsvForm,
    /// That of the lengths in the table of materials which name none.
    pub unit: Unit,
    profiles: BTreeMap<String, WatchSettings>,
    /// Profiles that were renamed or removed, with their last settings. Their jobs were dropped for that material, and
    /// their inbox is no dropped folder.
    removed: BTreeMap<String, (Sources, WatchSettings)>,
    /// Why the last reload changed nothing.
    rejection: Option<Finding>,
}

impl ServiceConfig {
    pub fn load(sources: &Sources) -> Result<Self, Finding> {
        let sources = sources.snapshot()?;
        let settings = Settings::load(&sources)?;
        let (profiles, removed) = Default::default();
        let csv_form = if settings.output.decimal_comma { CsvForm::DecimalComma } else { CsvForm::DecimalPoint };
        let unit = Settings::load(&Sources { profile: None, ..sources.clone() })?.nest.units;
        let mut config =
            Self { sources, main: settings.watch.clone(), csv_form, unit, profiles, removed, rejection: None };
        for name in settings.profile_names() {
            config.profiles.insert(name.to_owned(), Settings::load(&config.sources_for(Some(name)))?.watch);
        }
        Ok(config)
    }

    /// Keeps the old settings if the new ones are invalid, and then returns false.
    /// New ones need [`Self::recall_removed`].
    pub fn reload(&mut self, sources: &Sources) -> bool {
        match Self::load(sources) {
            Ok(loaded) => {
                *self = loaded;
                log::info!("settings reloaded");
            }
            Err(error) => {
                let message = format!("the old settings stay in force, because the new ones are invalid: {error}");
                log::error!("{message}");
                self.rejection = Some(Finding::new(SETTINGS_REJECTED, message));
            }
        }
        self.rejection.is_none()
    }

    /// Takes up the profiles that are gone from the settings but still have an inbox or a job, and stores all.
    pub fn recall_removed(&mut self, share: &Share, has_job: impl Fn(&str) -> bool) {
        let stored: BTreeMap<String, Sources> = share.work.read_json(PROFILES_FILE).unwrap_or_default();
        let had_any = !stored.is_empty();
        // An inbox that cannot be looked at just now may well be there.
        let is_in_use = |name: &str| has_job(name) || !matches!(share.has_inbox(Tray::Inbox, name), Ok(false));
        let gone = stored.into_iter().filter(|(name, _)| !self.profiles.contains_key(name) && is_in_use(name));
        let loaded = |(name, sources)| Settings::load(&sources).ok().map(|settings| (name, (sources, settings.watch)));
        self.removed = gone.filter_map(loaded).collect();

        let all: BTreeMap<_, _> = self.inboxes().flatten().map(|name| (name, self.sources_for(Some(name)))).collect();
        if (had_any || !all.is_empty())
            && let Err(error) = share.work.store_json(PROFILES_FILE, &all)
        {
            log::warn!("cannot store the profiles, so do not rename one that has jobs waiting: {error}");
        }
    }

    /// Those in the settings.
    pub fn profiles(&self) -> impl Iterator<Item = &str> {
        self.profiles.keys().map(String::as_str)
    }

    /// The profile of each inbox, starting with the one that has none.
    pub fn inboxes(&self) -> impl Iterator<Item = Option<&str>> {
        std::iter::once(None).chain(self.profiles().chain(self.removed.keys().map(String::as_str)).map(Some))
    }

    pub fn is_inbox(&self, name: &str) -> bool {
        self.profiles.contains_key(name) || self.removed.contains_key(name)
    }

    /// A finding, if the profile is gone from the settings.
    pub fn removal_of(&self, name: &str) -> Option<Finding> {
        let message =
            format!("the profile {name} is no longer in the settings, so its jobs get the settings that it had last");
        self.removed.contains_key(name).then(|| Finding::new(PROFILE_REMOVED, message))
    }

    /// What the admin should see to.
    pub fn findings(&self, share: &Share) -> Vec<Finding> {
        let with_inbox = self.removed.keys().filter(|name| share.has_inbox(Tray::Inbox, name).unwrap_or(false));
        let removals =
            with_inbox.filter_map(|name| Some(self.removal_of(name)?.with_cure(format!("delete inbox/{name}"))));
        self.rejection.iter().cloned().chain(removals).collect()
    }

    /// Whether no stock of the profile states another thickness.
    pub fn stocks_only(&self, profile: Option<&str>, millimetres: f64) -> bool {
        let Ok(settings) = Settings::load(&self.sources_for(profile)) else { return false };
        let mut stated = settings.stock.iter().filter_map(|stock| stock.thickness);
        stated.all(|own| {
            (own * settings.nest.units.millimetres() - millimetres).abs() <= SAME_THICKNESS_SHARE * millimetres
        })
    }

    pub fn watch_for(&self, profile: Option<&str>) -> &WatchSettings {
        let own = |name| self.profiles.get(name).or(self.removed.get(name).map(|(_, watch)| watch));
        profile.and_then(own).unwrap_or(&self.main)
    }

    pub fn sources_for(&self, profile: Option<&str>) -> Sources {
        let mut sources =
            profile.and_then(|name| self.removed.get(name)).map_or(&self.sources, |(last, _)| last).clone();
        sources.profile = profile.map(str::to_owned).or(sources.profile);
        sources
    }
}
