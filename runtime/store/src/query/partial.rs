//! An object with fields left out.

use specus::__private::store::{Declaration, Decoded, Decoder, Encode, Encoder, Rules, Type};
use specus::Model;

use super::{Field, Managed};

/// An object that is sent without some of its fields. [`Managed::without`] makes one.
///
/// In the export it is the entity's schema with no property required.
#[derive(Debug, Clone)]
#[must_use]
pub struct Partial<E> {
    object: E,
    left_out: Vec<usize>,
}

impl<E: Managed> Partial<E> {
    /// Leaves out one more field.
    pub fn without<T>(mut self, field: Field<E, T>) -> Self {
        self.left_out.push(field.index());
        self
    }
}

impl<E: Managed> From<E> for Partial<E> {
    fn from(object: E) -> Self {
        Self { object, left_out: Vec::new() }
    }
}

impl<E: Managed> Model for Partial<E> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        E::decode(decoder, rules).map(Self::from)
    }

    fn encode(&self, encoder: &mut Encoder) {
        let (table, fields) = (E::table(), self.object.__fields());
        let record = table.partial_record();
        let shown = record.columns.iter().map(|index| {
            let optional = table.columns[*index].property.is_some_and(|property| property.optional);
            let field = fields.get(*index).copied().filter(|field| !(optional && field.absent()));
            Shown(field.filter(|_| !self.left_out.contains(index)))
        });
        Shown::record(record.declaration, shown, encoder);
    }

    fn describe() -> Type {
        Type::Declared(E::table().partial_record().declaration)
    }
}

/// A property that is written if it is there, even as null.
pub(super) struct Shown<'a>(pub(super) Option<&'a dyn Encode>);

impl Shown<'_> {
    pub(super) fn record(
        declaration: &'static Declaration,
        all: impl Iterator<Item = Self>,
        encoder: &mut Encoder,
    ) {
        let all: Vec<_> = all.collect();
        encoder.record(declaration, &all.iter().map(|shown| shown as &dyn Encode).collect::<Vec<_>>());
    }
}

impl Encode for Shown<'_> {
    fn write(&self, encoder: &mut Encoder) {
        if let Some(value) = self.0 {
            value.write(encoder);
        }
    }

    fn absent(&self) -> bool {
        self.0.is_none()
    }
}
