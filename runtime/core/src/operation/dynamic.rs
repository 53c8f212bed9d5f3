//! An API that is declared at run time: the tables of types that have no Rust type.
//!
//! What is made here is never freed, since all that reads declarations takes them to be static.

use specus_common::declaration::{self, Literal};

use super::types::{Table, scratch};
use super::{Api, BodyType, ContentType, ControllerDeclaration, Representation, Schemes, ValueType};
use crate::body::{Body, IncomingBody, PayloadKind};
use crate::fault::BodyError;
use crate::model::{Declaration, Describe, Encode, Instance, Type, decode_node_within};

impl Api {
    /// An API whose skeleton is its whole `document`, so that it needs no notes and no list of models.
    pub fn made(document: String, controllers: Vec<ControllerDeclaration>, schemes: Option<Schemes>) -> Self {
        let controllers = Vec::from_iter(&*controllers.leak()).leak();
        let schemes = schemes.map(|schemes| &*Box::leak(Box::new(schemes)));
        Self { schemes, ..Self::new(document.leak(), controllers, &[]) }
    }

    /// Tells its controllers which API they belong to, now that it has its address.
    pub fn adopt_controllers(&'static self) {
        self.controllers.iter().for_each(|controller| controller.belongs_to(self));
    }

    /// Declares one of its models, with the types of its members.
    pub fn declare(&'static self, declared: &declaration::Model, types: Vec<Describe>) -> Type {
        Type::Declared(Box::leak(Box::new(Declaration::made(declared, types).within(self))))
    }
}

impl ValueType {
    pub(super) fn dynamic(describe: Describe) -> Self {
        Self {
            describe,
            fill: |describe, slot, node, rules, reading, budget| {
                let mut instance = Instance::of(describe);
                decode_node_within(node, &mut instance, rules, reading, budget)?;
                if let Some(slot) = slot.downcast_mut::<Option<Instance>>() {
                    *slot = instance.into_filled();
                }
                Ok(())
            },
            scratch: scratch::<Instance>,
            filled: |slot| Some(slot.downcast_ref::<Option<Instance>>()?.as_ref()? as &dyn Encode),
        }
    }
}

impl ContentType {
    /// A body with one payload for each of its `variants`, or with one payload and no variants.
    pub fn made(variants: Vec<declaration::Representation>, kinds: Vec<PayloadKind>) -> Self {
        Self { text: variants.to_text().leak(), kinds: Table::Made(kinds.leak()) }
    }
}

/// The index of a body's representation, and what was read by that.
type Read = (usize, Body);

impl BodyType {
    pub(super) fn dynamic(content: ContentType) -> Self {
        Self {
            content,
            read: |slot, reader| {
                let read = reader.representation.read_dynamic(reader.body);
                let body = read.map_err(|error| reader.error = Some(error)).ok()?;
                Some(slot.downcast_mut::<Option<Read>>()?.insert((reader.index, body)))
            },
            scratch: scratch::<Read>,
            take: |slot, writer| {
                if let Some((index, body)) = slot.downcast_mut::<Option<Read>>().and_then(Option::take) {
                    writer.written = writer.representations.get(index).map(|it| (it, body));
                }
            },
        }
    }
}

impl Representation {
    /// Reads a body by this declaration, without its Rust type. The body must have been prepared for the
    /// kind of payload. A stream is checked as it is read.
    pub fn read_dynamic(&'static self, body: &mut IncomingBody) -> Result<Body, BodyError> {
        self.kind.read(body, &self.format)
    }
}
