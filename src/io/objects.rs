//! Reading an input as objects: the options that do not apply, and the notes on what was found.

use super::options::{Meaning, first_given};
use super::{Input, ReadOptions};
use crate::base::wording::{CONNECTIVITY, CONTRAST, COSTS, METRIC, NO_CORNER_CUTTING, SLOPE, STEP_LENGTH};
use crate::base::wording::{NODATA, Setting, THRESHOLD};
use crate::graph::Field;
use crate::{Error, Metric, Object, ObjectOptions, Objects, Result, Watch};

impl ReadOptions {
    /// The same options for an input whose objects are wanted. It refuses those that would have no effect.
    #[doc(hidden)]
    pub fn for_objects(self, wanted: &ObjectOptions) -> Result<ReadOptions> {
        wanted.check()?;
        if self.connectivity.is_some() {
            let remedy = format!("{NO_CORNER_CUTTING} parts the cells that share no side");
            return Err(Error::Argument(format!("objects have no {CONNECTIVITY} to choose; {remedy}")));
        }
        let refused = [
            (METRIC, self.metric.is_some_and(|metric| metric != Metric::Length)),
            (CONTRAST, self.contrast.is_some()),
            (STEP_LENGTH, self.step_length.is_some()),
            (COSTS, self.costs.is_some()),
            (SLOPE, self.slope.is_some()),
        ];
        if let Some(flag) = first_given(refused) {
            return Err(Error::Argument(format!("objects are measured by their lengths alone; leave out {flag}")));
        }
        let are_labels = wanted.level().is_none();
        Ok(ReadOptions { meaning: if are_labels { Meaning::Labels } else { Meaning::Greys }, ..self })
    }
}

impl Input {
    /// For an input that was read [for objects](ReadOptions::for_objects). `note` hears what the user should know.
    #[doc(hidden)]
    pub fn objects(&self, options: &ObjectOptions, note: &dyn Fn(&str), watch: Watch) -> Result<Objects> {
        let objects = Objects::of_graph(&self.graph, options, watch)?;
        let table = &objects.table;
        if self.volume.is_some() && self.shape().contains(&1) {
            note("the volume is one cell thick, so it is measured as an image");
        } else if self.volume.is_some() {
            note("lengths in a volume are those of the 26 neighbours, which are up to 13% too long in cubic voxels");
        }
        if table.is_empty() && options.min_area > 0.0 {
            note(&format!(
                "no object has the area that {} asks for, so the table is empty",
                Setting::named("min-area")
            ));
        } else if table.is_empty() {
            note("there is no object, so the table is empty");
        }

        let broken = table.iter().filter(|object| object.pieces > 1).count();
        if broken > 0 {
            let fact = format!(
                "{broken} of the {} labels lie in several pieces, and are measured on the largest",
                table.len()
            );
            let looks_grey = 2 * broken > table.len() && table.len() > 2;
            note(&if looks_grey { format!("{fact}; if this is a grey picture, it needs a {THRESHOLD}") } else { fact });
        }

        self.doubt_background(&objects, options, note);
        Ok(objects)
    }

    fn doubt_background(&self, objects: &Objects, options: &ObjectOptions, note: &dyn Fn(&str)) {
        let Some(Field { cells, .. }) = self.graph.field().filter(|_| !options.dark) else { return };
        let whole_area = cells.cell_area() * self.graph.vertex_count() as f64;
        let is_background =
            |object: &&Object| object.touches_frame && whole_area / 2.0 < object.area && object.area < whole_area;
        let Some(object) = objects.table.iter().find(is_background) else { return };

        let dark = Setting::switch("dark");
        let remedy = match options.threshold {
            Some(_) => dark.to_string(),
            None => {
                format!("{}, or for a mask whose objects are 0, {dark}", NODATA.at(cells.image.values()[object.centre]))
            }
        };
        note(&format!("object {} covers most of the input; if it is the background, give {remedy}", object.label));
    }
}
