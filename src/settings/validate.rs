//! The range of every value.

use super::{NestSettings, Settings, StockSettings, Zone};
use crate::geometry::Vec2;
use crate::nest::ranges::{GAPS, MOST_SECONDS, MOST_THREADS, PRICES, SIZES};
use crate::nest::{MOST_COPIES, stage_names};

const SIZE_RULE: &str = "a length from 0.001 to 10000000";
const GAP_RULE: &str = "a length from 0 to 100000";
const MOST_PLIES: usize = 1000;
const MOST_STAGES: usize = 16;
const MOST_ZONES: usize = 64;
const MOST_STOCKS: usize = 1000;

/// A dotted key, with the index of a list's entry as a step, and what its value must be.
type BrokenRule = (String, String);

fn require(holds: bool, key: impl Into<String>, rule: impl Into<String>) -> Result<(), BrokenRule> {
    if holds { Ok(()) } else { Err((key.into(), rule.into())) }
}

impl Settings {
    pub(super) fn validate(&self) -> Result<(), BrokenRule> {
        self.validate_nest()?;
        self.validate_stock()?;
        self.validate_saw()?;
        for (index, part) in self.part.iter().enumerate() {
            for (key, count) in [("quantity", part.count()), ("filler", part.filler)] {
                let holds = count.is_none_or(|count| count <= MOST_COPIES);
                require(holds, format!("part.{index}.{key}"), format!("at most {MOST_COPIES}"))?;
            }
            if part.input.is_some() && self.input.validate().is_ok() {
                self.input_for(part).validate().map_err(|(key, rule)| (format!("part.{index}.{key}"), rule.into()))?;
            }
        }
        for (extension, converter) in &self.converter {
            converter.validate().map_err(|fault| (format!("converter.{extension}"), format!("corrected: {fault}")))?;
        }
        let others = self
            .input
            .validate()
            .and(self.output.validate())
            .and(self.cut.validate())
            .and(self.stages().validate())
            .and(self.watch.validate());
        others.map_err(|(key, rule)| (key.into(), rule.into()))
    }

    fn validate_nest(&self) -> Result<(), BrokenRule> {
        let nest = &self.nest;
        require(GAPS.contains(&nest.spacing), "nest.spacing", GAP_RULE)?;
        require(nest.margin.0.edges().iter().all(|margin| GAPS.contains(margin)), "nest.margin", GAP_RULE)?;
        require(nest.keep_out.len() <= MOST_ZONES, "nest.keep_out", format!("at most {MOST_ZONES} zones"))?;
        for &Zone([x, y, width, height]) in &nest.keep_out {
            let is_placed = [x, y].iter().all(|place| (0.0..=*SIZES.end()).contains(place));
            let rule = "zones as [x, y, width, height], with x and y from 0 and sizes from 0.001 to 10000000";
            require(is_placed && SIZES.contains(&width) && SIZES.contains(&height), "nest.keep_out", rule)?;
        }
        for (key, budget) in [("nest.time", Some(nest.time)), ("nest.work", nest.work)] {
            let holds = budget.is_none_or(|budget| budget > 0.0 && budget <= MOST_SECONDS);
            require(holds, key, format!("more than 0 and at most {MOST_SECONDS}"))?;
        }
        require((0.0..=100.0).contains(&nest.overcut), "nest.overcut", "a percentage from 0 to 100")?;
        require(nest.threads <= MOST_THREADS, "nest.threads", format!("1 to {MOST_THREADS}, or 0 for every core"))?;
        let stages: Vec<_> = stage_names().collect();
        let holds = (1..=MOST_STAGES).contains(&nest.pipeline.len())
            && nest.pipeline.iter().all(|name| stages.contains(&name.as_str()));
        require(holds, "nest.pipeline", format!("1 to {MOST_STAGES} stages out of {}", stages.join(", ")))
    }

    fn validate_saw(&self) -> Result<(), BrokenRule> {
        require(self.saw.kerf.is_none_or(|kerf| GAPS.contains(&kerf)), "saw.kerf", GAP_RULE)?;
        let mut trims = self.saw.trim.into_iter().flat_map(|trim| trim.0.edges());
        require(trims.all(|trim| GAPS.contains(&trim)), "saw.trim", GAP_RULE)?;
        let Some(saw) = self.saw.rule(&self.nest) else { return Ok(()) };
        require(self.nest.keep_out.is_empty(), "nest.keep_out", "[] for a saw, whose cuts run from edge to edge")?;
        require(!self.cut.common_lines, "cut.common_lines", "false for a saw, on which neighbours share every cut")?;
        for (index, stock) in self.stock.iter().enumerate() {
            let Some(width) = stock.width else { continue };
            require(stock.length.is_some(), format!("stock.{index}"), "a sheet for a saw; give it a length")?;
            let size = self.nest.direction.arrange(Vec2::new(stock.length.unwrap_or_default(), width));
            require(saw.trim.leaves_some_of(size), "saw.trim", "narrow enough to leave some of every sheet")?;
        }
        Ok(())
    }

    fn validate_stock(&self) -> Result<(), BrokenRule> {
        require((1..=MOST_STOCKS).contains(&self.stock.len()), "stock", format!("1 to {MOST_STOCKS} entries"))?;
        let has_sheets = self.stock.iter().any(|stock| stock.length.is_some());
        for (index, stock) in self.stock.iter().enumerate() {
            stock.validate(&self.nest, has_sheets).map_err(|(key, rule)| (format!("stock.{index}{key}"), rule))?;
        }
        Ok(())
    }
}

impl StockSettings {
    fn validate(&self, nest: &NestSettings, has_sheets: bool) -> Result<(), BrokenRule> {
        let has_one_form = match self.file {
            Some(_) => self.length.is_none() && self.width.is_none(),
            None => self.width.is_some(),
        };
        require(has_one_form, "", "a sheet (length and width), a strip (width only) or a remnant (file only)")?;
        let margins = nest.margin.0;
        let both = nest.direction.arrange(Vec2::new(margins.left + margins.right, margins.bottom + margins.top));
        for (key, size, both) in
            [(".length", self.length, both.x), (".width", self.width, both.y), (".max_length", self.max_length, both.x)]
        {
            require(size.is_none_or(|size| SIZES.contains(&size)), key, SIZE_RULE)?;
            let rule = match margins.is_all_round() {
                true => format!("more than twice the margin of {}", margins.left),
                false => format!("more than the margins at its two ends, which come to {both}"),
            };
            require(size.is_none_or(|size| size > both), key, rule)?;
        }
        for (key, is_set) in [(".max_length", self.max_length.is_some()), (".max_plies", self.max_plies.is_some())] {
            require(!is_set || self.is_strip(), key, "set only on a strip, which has a width and no length")?;
        }
        let holds = self.max_plies.is_none_or(|plies| (1..=MOST_PLIES).contains(&plies));
        require(holds, ".max_plies", format!("1 to {MOST_PLIES}"))?;
        if self.is_strip() {
            require(
                !has_sheets,
                "",
                "a sheet like the others, since strips and sheets cannot be mixed; give it a length",
            )?;
            require(self.quantity.is_none(), ".quantity", "left out for a strip, which has no end")?;
        }
        require(self.quantity.is_none_or(|count| count <= MOST_COPIES), ".quantity", format!("at most {MOST_COPIES}"))?;
        require(self.price.is_none_or(|price| PRICES.contains(&price)), ".price", "a number, 0 or more")?;
        require(self.thickness.is_none_or(|size| SIZES.contains(&size)), ".thickness", SIZE_RULE)?;
        for (key, speed) in
            [(".cut_speed", self.cut_speed), (".rapid_speed", self.rapid_speed), (".mark_speed", self.mark_speed)]
        {
            require(
                speed.is_none_or(|speed| SIZES.contains(&speed)),
                key,
                "a length for each minute, from 0.001 to 10000000",
            )?;
        }
        require(
            self.pierce_time.is_none_or(|seconds| (0.0..=3600.0).contains(&seconds)),
            ".pierce_time",
            "0 to 3600 seconds",
        )?;
        // Osmium has 22.6. The bound catches a density given in kg/m³.
        let holds = self.density.is_none_or(|density| density > 0.0 && density <= 25.0);
        require(holds, ".density", "in g/cm³, more than 0 and at most 25; steel has 7.85")
    }
}
