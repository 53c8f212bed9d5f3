//! Models: types that decode with validation in one pass, encode, and know their schema.
//!
//! A derived model is a [`Declaration`] and three short functions. They call the one
//! [`Decoder`] and [`Encoder`], which are not generic, so a large API stays cheap to compile.
//!
//! It reads JSON text and trees of text, and knows nothing of media types or styles: those are the codec's.

mod any;
mod bridge;
mod budget;
mod canonical;
mod declaration;
mod decode;
mod describe;
#[cfg(feature = "dynamic")]
mod dynamic;
mod encode;
mod fields;
mod file;
mod names;
mod notes;
mod registry;
mod rules;
mod schema;
mod types;

pub(crate) use any::AnyModel;
pub use bridge::{
    Serialized, checked, deserialize, display, from_json, parse, parse_checked, serialize, to_json,
};
pub use budget::Budget;
pub(crate) use budget::{Lender, Overrun};
pub(crate) use canonical::canonical;
pub use declaration::{Declaration, declared, read_declaration};
pub use decode::{
    Decoded, Decoder, Direction, Invalid, Node, Reading, Rest, Slot, Strictness, decode_json, decode_node,
};
pub(crate) use decode::{decode_json_within, decode_node_within};
pub use describe::{Describe, Type};
#[cfg(feature = "dynamic")]
pub(crate) use dynamic::Instance;
pub use encode::{Encode, EncodeError, Encoder, encode_json, encode_tree, file_at};
pub(crate) use encode::{Placed, encode_json_proving};
pub use fields::Property;
pub use file::File;
pub(crate) use notes::Notes;
pub use notes::Origin;
pub use registry::Registry;
pub(crate) use rules::Narrowness;
pub use rules::{Definitions, Rules};
#[cfg(feature = "jsonschema")]
pub use rules::{Validator, Verdict};
pub use schema::Components;
pub(crate) use specus_common::Kinds;
#[cfg(feature = "schemars")]
pub use types::Serde;
pub use types::{
    Base64, Base64Url, DateTime, Decimal, IsoDuration, Loose, Map, Maybe, Never, Null, ParseError, Text,
    TimeOfDay,
};

/// A type that has a schema, and can be read from and written to the wire.
///
/// Derive it: `docs/reference/models.md` lists the options. Reading checks every constraint of the schema
/// in the same pass. The trait's methods are not stable, so it is never implemented by hand.
///
/// ```
/// # extern crate specus_core as specus;
/// #[derive(specus::Model)]
/// struct Arch {
///     #[model(minimum = 1)]
///     span: u32,
/// }
///
/// # fn main() {
/// assert!(specus::serde_json::from_str::<Arch>(r#"{"span": 24}"#).is_ok());
/// assert!(specus::serde_json::from_str::<Arch>(r#"{"span": 0}"#).is_err());
/// # }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    note = "derive `specus::Model`, or wrap a serde type in `specus::Serde<T>`, or one that parses in `specus::Text<T>`"
)]
pub trait Model: Sized + Send + Sync + 'static {
    #[doc(hidden)]
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self>;

    #[doc(hidden)]
    fn encode(&self, encoder: &mut Encoder);

    #[doc(hidden)]
    fn describe() -> Type;

    /// Whether, as an optional field, it is left out.
    #[doc(hidden)]
    fn is_absent(&self) -> bool {
        false
    }
}
