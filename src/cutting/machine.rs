//! What a sheet asks of the machine, and how long that takes.

/// Lengths are in the job's unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MachineWork {
    /// Outlines, holes, slits and the cut that parts the offcut.
    pub cut_length: f64,
    pub pierces: usize,
    /// The contours whose start lacks the room for a lead-in. None where the files hold tool paths, which take none.
    pub crowded_starts: Option<usize>,
    /// Marks, without text.
    pub mark_length: f64,
    /// Labels and text, as single-stroke lines.
    pub text_length: f64,
    /// Rapid moves from the sheet's corner to the first cut, and from each cut to the next.
    pub travel: f64,
    /// The rapid moves that marks, labels and text add to that.
    pub mark_travel: f64,
    /// What common lines spare of the cut length.
    pub saved_length: f64,
}

/// Speeds are in the job's unit for each minute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speeds {
    pub cut: f64,
    pub rapid: f64,
    pub mark: f64,
    pub pierce_seconds: f64,
}

impl MachineWork {
    /// An estimate that leaves out acceleration and lead-ins.
    pub fn seconds(&self, speeds: &Speeds) -> f64 {
        let minutes = self.cut_length / speeds.cut
            + (self.mark_length + self.text_length) / speeds.mark
            + (self.travel + self.mark_travel) / speeds.rapid;
        60.0 * minutes + self.pierces as f64 * speeds.pierce_seconds
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_length_goes_at_its_own_speed() {
        let cuts =
            MachineWork { cut_length: 2000.0, pierces: 4, travel: 900.0, saved_length: 77.0, ..Default::default() };
        let work = MachineWork { mark_length: 300.0, text_length: 200.0, mark_travel: 100.0, ..cuts };
        let speeds = Speeds { cut: 1000.0, rapid: 4000.0, mark: 500.0, pierce_seconds: 0.5 };
        assert_eq!(work.seconds(&speeds), 120.0 + 60.0 + 15.0 + 2.0);
    }
}
