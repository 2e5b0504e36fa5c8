//! The flag `--and`, whose uses must be kept apart, which clap's derive cannot do.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, Error, FromArgMatches};

use super::symbol::SymbolText;

/// Each file after the first, with its functions.
pub struct MoreExports(pub Vec<(PathBuf, Vec<SymbolText>)>);

impl Args for MoreExports {
    fn augment_args(command: Command) -> Command {
        let flag = Arg::new("and").long("and").action(ArgAction::Append);
        let help = "Also write FILE, with these functions, without loading the book again";
        command.arg(flag.num_args(2..).value_names(["FILE", "FUNCTION"]).help(help))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for MoreExports {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let function = |name: &String| {
            let invalid = |why| format!("invalid function {name:?} after --and: {why}");
            name.parse().map_err(|why| Error::raw(ErrorKind::ValueValidation, invalid(why)))
        };
        let uses = matches.get_occurrences::<String>("and").into_iter().flatten();
        let exports = uses.map(|mut words| {
            let file = words.next().map(PathBuf::from).unwrap_or_default();
            Ok((file, words.map(function).collect::<Result<_, _>>()?))
        });
        exports.collect::<Result<_, _>>().map(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
