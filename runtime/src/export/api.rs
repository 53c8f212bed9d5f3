//! A generated API as a whole.

use crate::model::{Describe, Type};
use crate::security::Schemes;
use crate::{ControllerDeclaration, Model};

/// The declarations of one generated API. Only generated code makes one.
pub struct Api {
    /// What the document says beyond the declarations, with `null` in the place of each of them.
    pub(super) head: &'static str,
    pub(crate) controllers: &'static [&'static ControllerDeclaration],
    pub(super) models: &'static [Describe],
    schemes: Option<&'static Schemes>,
}

impl Api {
    #[doc(hidden)]
    pub const fn new(
        head: &'static str,
        controllers: &'static [&'static ControllerDeclaration],
        models: &'static [Describe],
    ) -> Self {
        Self { head, controllers, models, schemes: None }
    }

    #[doc(hidden)]
    pub const fn secured(self, schemes: &'static Schemes) -> Self {
        Self { schemes: Some(schemes), ..self }
    }

    #[doc(hidden)]
    pub fn model<T: Model>() -> Type {
        T::describe()
    }
}
