//! A generated API as a whole.

use std::any::{Any, TypeId};
use std::fmt;

use specus_common::Json;
use specus_common::json::Reader;

use super::{ControllerDeclaration, OperationRef, Schemes};
use crate::model::{Declaration, Model, Notes, Origin, Type};

/// The declarations of one generated API. Only generated code makes one.
pub struct Api {
    /// What the document says beyond the declarations, with `null` in the place of each of them.
    #[doc(hidden)]
    pub skeleton: &'static str,
    #[doc(hidden)]
    pub controllers: &'static [&'static ControllerDeclaration],
    #[doc(hidden)]
    pub models: &'static [fn() -> Type],
    #[doc(hidden)]
    pub schemes: Option<&'static Schemes>,
}

impl Api {
    /// `skeleton` is the document as JSON, with `null` in the place of all that is declared.
    pub const fn new(
        skeleton: &'static str,
        controllers: &'static [&'static ControllerDeclaration],
        models: &'static [fn() -> Type],
    ) -> Self {
        Self { skeleton, controllers, models, schemes: None }
    }

    /// An entry of the list of models.
    pub fn model<T: Model>() -> Type {
        T::describe()
    }
}

#[doc(hidden)]
impl Api {
    /// The API that a model comes from.
    pub fn of(origin: &'static dyn Origin) -> Option<&'static Self> {
        (origin as &dyn Any).downcast_ref()
    }

    /// The operations of all its controllers.
    pub fn operations(&self) -> impl Iterator<Item = OperationRef> + use<> {
        self.controllers.iter().flat_map(|controller| controller.operations())
    }

    /// Whether it is the same API. Each is a static, so its address tells.
    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    /// The document's `openapi` field.
    pub fn openapi_field(&self) -> String {
        let number = self.field("openapi");
        number
            .as_str()
            .map_or_else(|| if number.is_null() { String::new() } else { number.to_string() }, str::to_owned)
    }

    /// A field at the top of the document, or null. No other is built, since a large skeleton has megabytes.
    pub fn field(&self, name: &str) -> Json {
        let mut found = Json::Null;
        let _ = Reader::new(self.skeleton).members(|key, reader| {
            let value = reader.skip()?;
            if key == name {
                found = Json::parse(value).unwrap_or_default();
            }
            Ok(())
        });
        found
    }
}

impl Origin for Api {
    fn models(&self) -> &'static [fn() -> Type] {
        self.models
    }

    fn version(&self) -> (u32, u32) {
        let field = self.openapi_field();
        let mut numbers = field.split('.').flat_map(str::parse);
        numbers.next().zip(numbers.next()).unwrap_or_default()
    }
}

impl fmt::Debug for Api {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Api").field("controllers", &self.controllers).finish_non_exhaustive()
    }
}

/// The type of a generated model that has notes.
#[inline]
pub fn noted<T: 'static>(
    text: &'static str,
    types: &'static [fn() -> Type],
    notes: &'static str,
    api: &'static Api,
) -> Type {
    Declaration::noted(TypeId::of::<T>(), text, types, Notes { text: notes, origin: Some(api) })
}
