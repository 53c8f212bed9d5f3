//! The values of a write, and the bodies that give them.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use specus::__private::store::{Decoded, Decoder, Encode, Encoder, Rules, Slot, Type, decode_json};
use specus::Model;

use super::Managed;
use super::partial::Shown;
use crate::entity::cell::{self, READING};
use crate::entity::declaration::Reason;
use crate::entity::{Cell, Shape, Table};
use crate::{Error, Result};

/// By column. A value that cannot be stored is kept as its reason, to be reported with all others.
#[derive(Clone, Default)]
pub(crate) struct Values(BTreeMap<usize, Result<Cell, Reason>>);

impl Values {
    pub(crate) fn get(&self, column: usize) -> Option<&Result<Cell, Reason>> {
        self.0.get(&column)
    }

    pub(crate) fn set(&mut self, column: usize, cell: Result<Cell, Reason>) {
        self.0.insert(column, cell);
    }

    pub(crate) fn remove(&mut self, column: usize) {
        self.0.remove(&column);
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Those that can be stored, which after validation are all.
    pub(crate) fn into_cells(self) -> BTreeMap<usize, Cell> {
        self.0.into_iter().filter_map(|(column, cell)| Some((column, cell.ok()?))).collect()
    }

    /// The properties of another model, by their names.
    pub(crate) fn of_model<E: Managed>(model: &dyn Encode, ty: Type) -> Result<Self> {
        let table = E::table();
        let is_field = |name: &&str| table.columns.iter().any(|column| column.wire_name() == Some(name));
        if let Some(name) = ty.property_names().into_iter().find(|name| !is_field(name)) {
            let entity = &table.entity;
            return Err(Error::misuse(format!("`{entity}` has no public field for the property `{name}`")));
        }
        let json = cell::encode(model).map_err(|reason| Error::misuse(format!("a model {reason}")))?;
        let mut slot = None::<Submitted<E>>;
        decode_json(&json, &mut slot, Rules::none(), READING).map_err(Error::invalid)?;
        let mut values = slot.map(|body| body.values).unwrap_or_default();
        values.0.retain(|column, _| !table.columns[*column].is_guarded);
        Ok(values)
    }

    fn decode(table: &Table, shape: Shape, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        let record = table.read_as(shape);
        let columns = || record.columns.iter().map(|index| (*index, &table.columns[*index]));
        let mut slots: Vec<_> = columns().map(|(_, column)| (column.declared.slot)()).collect();
        let mut lent: Vec<&mut dyn Slot> = slots.iter_mut().map(|slot| &mut **slot as _).collect();
        decoder.record(record.declaration, rules, &mut lent)?;
        let given = columns()
            .zip(&slots)
            .filter_map(|((index, column), slot)| Some((index, column.cell(slot.filled()?))));
        Ok(Self(given.collect()))
    }

    fn encode(&self, table: &Table, shape: Shape, encoder: &mut Encoder) {
        let record = table.read_as(shape);
        let slot = |index: &usize| {
            let column = &table.columns[*index];
            let json = column.kind.json(self.get(*index)?.as_ref().ok()?).ok()?;
            let mut slot = (column.declared.slot)();
            decode_json(&json, &mut *slot, Rules::none(), READING).ok().map(|()| slot)
        };
        let slots: Vec<_> = record.columns.iter().map(slot).collect();
        let shown = slots.iter().map(|slot| Shown(slot.as_ref().and_then(|slot| slot.filled())));
        Shown::record(record.declaration, shown, encoder);
    }
}

macro_rules! body {
    ($(#[$doc:meta])* $name:ident, $shape:expr) => {
        $(#[$doc])*
        pub(crate) struct $name<E> {
            pub(crate) values: Values,
            entity: PhantomData<fn() -> E>,
        }

        impl<E: Managed> Model for $name<E> {
            fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
                Ok(Self { values: Values::decode(E::table(), $shape, decoder, rules)?, entity: PhantomData })
            }

            fn encode(&self, encoder: &mut Encoder) {
                self.values.encode(E::table(), $shape, encoder);
            }

            fn describe() -> Type {
                Type::Declared(E::table().described_as($shape))
            }
        }
    };
}

body! {
    /// The body of an insert.
    Insertion, Shape::Insertion
}
body! {
    /// The body of an update.
    Patch, Shape::Patch
}
body! {
    /// A body that a prepared query takes its values from.
    Submitted, Shape::Values
}
