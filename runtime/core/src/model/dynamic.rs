//! One model for all types: it follows a [`Type`] where a derived model has code of its own.
//!
//! It makes the calls to the decoder and the encoder that a derive writes, and reads each scalar as that
//! scalar's Rust type. So it has a derived model's verdicts, and writes what that would write.

use std::net::{Ipv4Addr, Ipv6Addr};

use specus_common::declaration::ModelKind;
use specus_common::describe::Scalar;

use super::declaration::Member;
use super::{
    AnyModel, Base64, Base64Url, DateTime, Decimal, Declaration, Decoded, Decoder, Describe, Encode, Encoder,
    File, Invalid, IsoDuration, Map, Model, Never, Null, Rules, Slot, TimeOfDay, Type,
};

/// A value together with its type, or else the place for one.
pub(crate) struct Instance {
    describe: Describe,
    value: Value,
}

#[derive(Default)]
enum Value {
    #[default]
    Absent,
    Null,
    Scalar(Box<dyn Encode>),
    List(Vec<Value>),
    Map(Box<Map<Value>>),
    /// The members of a struct of any kind.
    Fields(&'static Declaration, Vec<Value>),
    Constant(&'static Declaration, usize),
    Variant(&'static Declaration, usize, Box<Value>),
}

impl Instance {
    /// The place for a value of that type.
    pub(crate) fn of(describe: Describe) -> Self {
        Self { describe, value: Value::Absent }
    }

    /// Itself, if it has been filled.
    pub(crate) fn into_filled(self) -> Option<Self> {
        (!self.absent()).then_some(self)
    }
}

impl Slot for Instance {
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        self.value = decode((self.describe)(), decoder, rules)?;
        Ok(())
    }

    fn filled(&self) -> Option<&dyn Encode> {
        (!self.absent()).then_some(&self.value)
    }

    fn clear(&mut self) {
        self.value = Value::Absent;
    }
}

impl Encode for Instance {
    fn write(&self, encoder: &mut Encoder) {
        self.value.write(encoder);
    }

    fn absent(&self) -> bool {
        self.value.absent()
    }
}

impl AnyModel for Instance {
    fn describer(&self) -> Describe {
        self.describe
    }

    fn with_slot(&self, work: &mut dyn FnMut(&mut dyn Slot)) {
        work(&mut Self::of(self.describe));
    }
}

/// The place of a member: for one value, or for the items or entries of a list or a map.
enum Place {
    One(Instance),
    Items(Describe, Vec<Value>),
    Entries(Describe, Box<Map<Value>>),
}

impl Place {
    fn of(member: &Member) -> Self {
        match (!member.is_property()).then(|| member.ty()) {
            Some(Type::List(item)) => Self::Items(item, Vec::new()),
            Some(Type::Map(value)) => Self::Entries(value, Box::default()),
            _ => Self::One(Instance::of(member.describe)),
        }
    }

    fn into_value(self) -> Value {
        match self {
            Self::One(one) => one.value,
            Self::Items(_, items) => Value::List(items),
            Self::Entries(_, entries) => Value::Map(entries),
        }
    }
}

impl Slot for Place {
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        self.fill_named("", decoder, rules)
    }

    fn fill_named(&mut self, name: &str, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        const SIZE: usize = size_of::<Value>();
        match self {
            Self::One(one) => one.fill(decoder, rules)?,
            Self::Items(item, items) => {
                if items.len() == items.capacity() {
                    items.reserve_exact(decoder.grow(items.len(), SIZE)?);
                }
                items.push(decode(item(), decoder, rules)?);
            }
            Self::Entries(value, entries) => {
                decoder.take_entry(name, entries.len() == entries.capacity(), entries.len(), SIZE)?;
                entries.insert(name.to_owned(), decode(value(), decoder, rules)?);
            }
        }
        Ok(())
    }

    fn filled(&self) -> Option<&dyn Encode> {
        match self {
            Self::One(one) => one.filled(),
            Self::Items(_, items) => Some(items.last()?),
            Self::Entries(_, entries) => Some(entries.last()?.1),
        }
    }

    fn clear(&mut self) {
        if let Self::One(one) = self {
            one.clear();
        }
    }

    fn holds(&self, name: &str) -> Option<bool> {
        if let Self::Entries(_, entries) = self { Some(entries.contains_key(name)) } else { None }
    }
}

fn decode(ty: Type, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Value> {
    match ty {
        Type::Scalar(scalar) => reader_of(scalar)(decoder, rules),
        Type::List(item) => {
            let mut place = Place::Items(item, Vec::new());
            decoder.list(&mut place, rules).map(|()| place.into_value())
        }
        Type::Map(value) => {
            decoder.take(size_of::<Map<Value>>())?;
            let mut place = Place::Entries(value, Box::default());
            decoder.map(&mut place, rules).map(|()| place.into_value())
        }
        Type::Nullable(inner) | Type::Maybe(inner) if decoder.null(inner) => Ok(Value::Null),
        Type::Nullable(inner) | Type::Maybe(inner) => {
            decode(inner(), decoder, rules).map_err(|_| decoder.or_null())
        }
        Type::Loose(inner) if decoder.is_meant_for(inner)? => decode(inner(), decoder, rules),
        // Only its own Rust type knows what a foreign one takes.
        Type::Loose(_) | Type::Foreign(..) => scalar::<serde_json::Value>(decoder, rules),
        Type::Declared(declaration) => decoder.checked(declaration, |it| declared(declaration, it, rules)),
    }
}

fn declared(declaration: &'static Declaration, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Value> {
    let plan = declaration.plan();
    let read = match plan.kind {
        ModelKind::Record => Decoder::record,
        ModelKind::Tuple => Decoder::tuple,
        ModelKind::Newtype => Decoder::newtype,
        ModelKind::Overlap => Decoder::overlap,
        ModelKind::Enumeration => {
            let index = decoder.enumeration(declaration, rules);
            return plan.members.get(index).map(|_| Value::Constant(declaration, index)).ok_or(Invalid);
        }
        ModelKind::OneOf | ModelKind::AnyOf => return variant(declaration, decoder, rules),
    };
    decoder.take(plan.members.len() * size_of::<Value>())?;
    let mut places = Vec::from_iter(plan.members.iter().map(Place::of));
    read(decoder, declaration, rules, &mut Vec::from_iter(places.iter_mut().map(|it| it as &mut dyn Slot)))?;
    let mut fields = Vec::with_capacity(places.len());
    fields.extend(places.into_iter().map(Place::into_value));
    let is_whole = plan.members.iter().zip(&fields).all(|(member, field)| member.optional || !field.absent());
    is_whole.then(|| Value::Fields(declaration, fields)).ok_or(Invalid)
}

fn variant(declaration: &'static Declaration, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Value> {
    let mut chosen = None;
    decoder.take(size_of::<Value>())?;
    decoder.choose(declaration, rules, &mut |decoder, index, rules| {
        let mut held = Instance::of(declaration.plan().members.get(index).ok_or(Invalid)?.describe);
        decoder.fill(&mut held, rules)?;
        chosen = Some(Value::Variant(declaration, index, Box::new(held.value)));
        Ok(())
    })?;
    chosen.ok_or(Invalid)
}

fn scalar<T: Model>(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Value> {
    decoder.take(size_of::<T>())?;
    Ok(Value::Scalar(Box::new(T::decode(decoder, rules)?)))
}

fn reader_of(kind: Scalar) -> fn(&mut Decoder<'_>, &Rules) -> Decoded<Value> {
    match kind {
        Scalar::Any => scalar::<serde_json::Value>,
        Scalar::Never => scalar::<Never>,
        Scalar::Null => scalar::<Null>,
        Scalar::Boolean => scalar::<bool>,
        Scalar::I8 => scalar::<i8>,
        Scalar::I16 => scalar::<i16>,
        Scalar::I32 => scalar::<i32>,
        Scalar::I128 => scalar::<i128>,
        Scalar::U8 => scalar::<u8>,
        Scalar::U16 => scalar::<u16>,
        Scalar::U32 => scalar::<u32>,
        Scalar::U64 => scalar::<u64>,
        Scalar::Integer(..) => scalar::<i64>,
        Scalar::DECIMAL => scalar::<Decimal>,
        Scalar::Number(_) => scalar::<f64>,
        Scalar::BASE64 => scalar::<Base64>,
        Scalar::BASE64_URL => scalar::<Base64Url>,
        Scalar::DATE => scalar::<jiff::civil::Date>,
        Scalar::DATE_TIME => scalar::<DateTime>,
        Scalar::DURATION => scalar::<IsoDuration>,
        Scalar::FILE => scalar::<File>,
        Scalar::IPV4 => scalar::<Ipv4Addr>,
        Scalar::IPV6 => scalar::<Ipv6Addr>,
        Scalar::TIME => scalar::<TimeOfDay>,
        Scalar::UUID => scalar::<uuid::Uuid>,
        Scalar::String(_) => scalar::<String>,
    }
}

impl Encode for Value {
    fn write(&self, encoder: &mut Encoder) {
        match self {
            Self::Absent | Self::Null => encoder.raw("null"),
            Self::Scalar(scalar) => scalar.write(encoder),
            Self::List(items) => encoder.list(items.iter()),
            Self::Map(entries) => encoder.map(entries.iter()),
            Self::Constant(declaration, index) => encoder.constant(declaration, *index),
            Self::Fields(declaration, fields) => {
                let write = match declaration.plan().kind {
                    ModelKind::Tuple => Encoder::tuple,
                    ModelKind::Newtype => Encoder::newtype,
                    ModelKind::Overlap => Encoder::overlap,
                    _ => Encoder::record,
                };
                write(encoder, declaration, &Vec::from_iter(fields.iter().map(|it| it as &dyn Encode)));
            }
            Self::Variant(declaration, index, held) => match declaration.plan().members.get(*index) {
                Some(member) if !member.tags.is_empty() => encoder.tagged(declaration, *index, &**held),
                Some(member) if member.keywords.members().any(|(keyword, _)| keyword != "description") => {
                    encoder.member(declaration, *index, &**held);
                }
                _ => encoder.variant(&**held),
            },
        }
    }

    fn absent(&self) -> bool {
        matches!(self, Self::Absent)
    }
}
