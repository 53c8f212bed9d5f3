//! A model's fields, for storing them as columns.

use specus_common::Json;
use specus_common::declaration::Role;
use specus_common::describe::Scalar;

use super::declaration::Plan;
use super::{Describe, Type};
use specus_common::declaration::ModelKind;

/// A named field of a struct.
#[derive(Clone, Copy)]
pub struct Property {
    /// Its name on the wire.
    pub name: &'static str,
    /// Whether its schema requires it.
    pub required: bool,
    /// Whether its Rust type can be absent.
    pub optional: bool,
    /// The schema keywords of its attribute.
    pub keywords: &'static Json,
    /// The type of its value, where it is not absent.
    pub describe: Describe,
}

impl Type {
    /// Its properties, in the order of its fields, if it is a struct with named fields.
    pub fn properties(self) -> Vec<Property> {
        let members =
            self.plan().filter(|plan| plan.kind == ModelKind::Record).into_iter().flat_map(|it| &it.members);
        let properties = members.filter(|member| member.is_property()).map(|member| Property {
            name: &member.name,
            required: member.role == Role::Required,
            optional: member.optional,
            keywords: &member.keywords,
            describe: member.describe,
        });
        properties.collect()
    }

    /// The schema keywords of its attribute, if it is derived.
    pub fn keywords(self) -> Option<&'static Json> {
        self.plan().map(|plan| &plan.keywords)
    }

    /// The scalar that all of its values but null are, once wrappers, newtypes and enums are seen through.
    pub fn scalar(self) -> Option<Scalar> {
        let is_wrapper =
            |ty: &Self| matches!(ty, Self::Nullable(_) | Self::Maybe(_) | Self::Scalar(Scalar::Null));
        let scalars = self.alternatives().into_iter().filter(|ty| !is_wrapper(ty)).map(|ty| match ty {
            Self::Scalar(scalar) => Some(scalar),
            _ => ty.plan().filter(|plan| plan.kind == ModelKind::Enumeration)?.scalar(),
        });
        shared(scalars)
    }
}

impl Plan {
    fn scalar(&self) -> Option<Scalar> {
        let values = self.members.iter().filter_map(|member| member.value.as_ref());
        shared(values.filter(|value| !value.is_null()).map(|value| match value {
            Json::String(_) => Some(Scalar::TEXT),
            Json::Bool(_) => Some(Scalar::Boolean),
            _ => value.as_number()?.as_integer().map(|_| Scalar::I64),
        }))
    }
}

fn shared(mut all: impl Iterator<Item = Option<Scalar>>) -> Option<Scalar> {
    let first = all.next()??;
    all.all(|other| other == Some(first)).then_some(first)
}
