//! Lets a clap parser flatten the options for reading.
//!
//! `--spacing` fills three fields, which clap cannot derive. So it derives a private twin, which is then copied.

/// What follows `--spacing`.
#[derive(Clone, Copy)]
pub(super) enum Spacing {
    File,
    /// Between planes, if there are any, and between rows and columns.
    Lengths(Option<f64>, (f64, f64)),
}

impl Spacing {
    fn parse(text: &str) -> Result<Spacing, &'static str> {
        let positive = |text: &str| text.trim().parse().ok().filter(|&length: &f64| length > 0.0 && length.is_finite());
        match text.split(',').map(positive).collect::<Option<Vec<f64>>>().as_deref() {
            _ if text.eq_ignore_ascii_case("file") => Ok(Spacing::File),
            Some(&[y, x]) => Ok(Spacing::Lengths(None, (y, x))),
            Some(&[z, y, x]) => Ok(Spacing::Lengths(Some(z), (y, x))),
            _ => Err("expected two positive numbers, such as 30,20, three for a volume, or the word file"),
        }
    }

    /// What clap stores. Programs read it from the matches as a pair, so it stays one, even where there are no lengths.
    pub fn pair(text: &str) -> Result<(f64, f64), &'static str> {
        Ok(match Spacing::parse(text)? {
            Spacing::File => (f64::NAN, f64::NAN),
            Spacing::Lengths(_, sides) => sides,
        })
    }

    /// The flag as it was typed, which says more than the pair.
    pub fn typed(matches: &clap::ArgMatches) -> Option<Spacing> {
        Spacing::parse(matches.get_raw("spacing")?.next()?.to_str()?).ok()
    }

    /// Whether it comes from the file, the distance between planes, and those between rows and columns.
    pub fn fields(self) -> (bool, Option<f64>, Option<(f64, f64)>) {
        match self {
            Spacing::File => (true, None, None),
            Spacing::Lengths(planes, sides) => (false, planes, Some(sides)),
        }
    }
}

/// Implements clap's traits for `$options`, given its fields that have a flag each.
macro_rules! flags {
    ($options:ident: $($(#[$attribute:meta])* $name:ident: $type:ty,)*) => {
        #[derive(clap::Args)]
        #[command(about = None, long_about = None)]
        #[group(id = "ReadOptions")]
        struct Flags {
            /// The distances between any planes, rows and columns, or "file" for the file's own; implies euclidean steps
            #[arg(long, value_name = "[Z,]Y,X|file", value_parser = super::flags::Spacing::pair)]
            #[arg(help_heading = "Images")]
            spacing: Option<(f64, f64)>,

            $($(#[$attribute])* $name: $type,)*
        }

        impl clap::FromArgMatches for $options {
            fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
                let mut options = Self::default();
                options.update_from_arg_matches(matches).map(|()| options)
            }

            fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
                use super::flags::Spacing;

                let mut flags = Flags { spacing: None, $($name: Clone::clone(&self.$name),)* };
                flags.update_from_arg_matches(matches)?;
                $(self.$name = flags.$name;)*
                if let Some(sides) = flags.spacing {
                    let spacing = Spacing::typed(matches).unwrap_or(Spacing::Lengths(None, sides));
                    (self.spacing_from_file, self.plane_spacing, self.spacing) = spacing.fields();
                }
                Ok(())
            }
        }

        impl clap::Args for $options {
            fn group_id() -> Option<clap::Id> {
                Flags::group_id()
            }

            fn augment_args(command: clap::Command) -> clap::Command {
                Flags::augment_args(command)
            }

            fn augment_args_for_update(command: clap::Command) -> clap::Command {
                Flags::augment_args_for_update(command)
            }
        }
    };
}

pub(super) use flags;
