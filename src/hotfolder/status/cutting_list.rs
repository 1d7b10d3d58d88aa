//! The list of what is to be cut, by material and due date, and which of its jobs could share a sheet.

use std::collections::BTreeMap;

use serde::Serialize;

use super::uncut::Work;
use crate::hotfolder::remnant::shelf_key;

#[derive(Debug, PartialEq, Serialize)]
pub struct MaterialToCut {
    /// As the rack calls it. It is empty for the jobs that name none.
    pub material: String,
    /// The earliest due date comes first.
    pub jobs: Vec<JobToCut>,
    pub pooling: Option<Pooling>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct JobToCut {
    pub folder: String,
    pub profile: Option<String>,
    pub orders: Vec<String>,
    pub due: Option<String>,
    pub parts: usize,
    /// Zero for the parts in `rest/`.
    pub sheets: usize,
    pub doubts: usize,
}

/// Jobs whose thinnest sheets are used so little that they would take fewer together.
#[derive(Debug, PartialEq, Serialize)]
pub struct Pooling {
    pub folders: Vec<String>,
    pub sheets_saved: usize,
}

/// The material with the earliest due date comes first.
pub fn cutting_list(mut work: Vec<Work>) -> Vec<MaterialToCut> {
    let urgency = |work: &Work| (work.due.is_none(), work.due);
    work.sort_by_key(urgency);
    let mut by_material = BTreeMap::<_, Vec<_>>::new();
    for own in work {
        by_material.entry(shelf_key(&own.material)).or_default().push(own);
    }
    let mut materials = Vec::from_iter(by_material.into_values());
    materials.sort_by_key(|jobs| urgency(&jobs[0]));
    let material = |jobs: Vec<Work>| MaterialToCut {
        material: jobs[0].material.clone(),
        pooling: pooling(&jobs),
        jobs: jobs.into_iter().map(job).collect(),
    };
    materials.into_iter().map(material).collect()
}

fn job(Work { folder, profile, orders, due, parts, sheets, doubts, .. }: Work) -> JobToCut {
    JobToCut {
        folder,
        profile,
        orders: Vec::from_iter(orders),
        due: due.map(|due| due.to_string()),
        parts,
        sheets,
        doubts,
    }
}

/// The fewest jobs that save the most sheets if the layouts of their thinnest sheets are laid end to end.
fn pooling(jobs: &[Work]) -> Option<Pooling> {
    let mut thin_sheets: Vec<_> = jobs.iter().filter_map(|job| Some((job.thinnest_sheet_used?, &job.folder))).collect();
    thin_sheets.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut used, mut pooled, mut sheets_saved) = (0.0, 0, 0);
    for (count, (share, _)) in (1_usize..).zip(&thin_sheets) {
        used += share;
        let saved = count.saturating_sub((used.ceil() as usize).max(1));
        if saved > sheets_saved {
            (pooled, sheets_saved) = (count, saved);
        }
    }
    let mut folders: Vec<_> = thin_sheets[..pooled].iter().map(|(_, folder)| (*folder).clone()).collect();
    folders.sort();
    (sheets_saved > 0).then_some(Pooling { folders, sheets_saved })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn work(folder: &str, material: &str, due: &str, thinnest_sheet_used: Option<f64>) -> Work {
        Work {
            folder: folder.into(),
            material: material.into(),
            due: due.parse().ok(),
            thinnest_sheet_used,
            ..Work::default()
        }
    }

    #[test]
    fn what_is_due_first_comes_first() {
        let list = cutting_list(vec![
            work("a", "Brass 2 mm", "", None),
            work("b", "Steel 3 mm", "", None),
            work("c", "steel-3mm", "2031-03-20", None),
            work("d", "Steel 3 mm", "2031-03-02", None),
        ]);
        let folders =
            |material: &MaterialToCut| material.jobs.iter().map(|job| job.folder.as_str()).collect::<String>();
        assert_eq!(Vec::from_iter(list.iter().map(folders)), ["dcb", "a"]);
    }

    #[test]
    fn only_jobs_that_save_a_sheet_are_to_be_pooled() {
        let of = |shares: &[Option<f64>]| {
            let jobs = shares.iter().zip('a'..).map(|(share, name)| work(&name.to_string(), "", "", *share));
            pooling(&Vec::from_iter(jobs)).map(|pooling| (pooling.folders.concat(), pooling.sheets_saved))
        };
        assert_eq!(of(&[Some(0.9), Some(0.2), None, Some(0.3), Some(0.4)]), Some(("bde".into(), 2)));
        assert_eq!(of(&[Some(0.6), Some(0.6), Some(0.6)]), Some(("abc".into(), 1)));
        assert_eq!(of(&[Some(0.6), Some(0.6), None]), None);
    }
}
