//! From a document to the API that is generated.

use crate::load::Document;
use crate::options::Options;
use crate::report::Report;

pub(crate) struct Api;

impl Api {
    pub fn operation_count(&self) -> usize {
        0
    }
    pub fn model_count(&self) -> usize {
        0
    }
    pub fn controller_count(&self) -> usize {
        0
    }
    pub fn features(&self) -> Vec<&'static str> {
        Vec::new()
    }
}

pub(crate) fn lower(_: &Document, _: &Options, _: &mut Report) -> Api {
    Api
}
