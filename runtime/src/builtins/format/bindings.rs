//! The values of a template's variables.

use std::iter::successors;

use super::{fault, is_true_list};
use crate::base::{Result, budget};
use crate::heap::Obj;

/// An alist from characters to values, in front of those of the outer templates.
#[derive(Clone, Copy)]
pub struct Bindings<'a> {
    alist: &'a Obj,
    outer: Option<&'a Bindings<'a>>,
}

impl<'a> Bindings<'a> {
    pub fn new(alist: &'a Obj) -> Self {
        Self { alist, outer: None }
    }

    pub fn with(&'a self, alist: &'a Obj) -> Self {
        Self { alist, outer: Some(self) }
    }

    pub fn get(&self, variable: u8) -> Result<&'a Obj> {
        let scopes = successors(Some(self), |scope| scope.outer);
        let mut pairs = scopes.flat_map(|scope| scope.alist.iter()).enumerate();
        let (passed, pair) = pairs
            .find(|(_, pair)| pair.car().as_character() == Some(variable))
            .ok_or_else(|| fault("a directive's variable has no value"))?;
        budget::work(passed);
        Ok(pair.cdr())
    }
}

pub fn is_well_formed(alist: &Obj) -> bool {
    is_true_list(alist) && alist.iter().all(|pair| pair.car().as_character().is_some())
}
